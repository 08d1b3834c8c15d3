// A solver's proof in binary DRAT, as `rup` and `del` lines of VeriPB.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "symbreak/native/base/tools.hpp"

namespace symbreak {

class Lemmas {
 public:
  // The name of each of the solver's variables, from 1 on.
  Lemmas(std::vector<std::string> names, bool deleting) : names_(std::move(names)), deleting_(deleting) {}

  // The lines for a piece of the proof, which may be cut anywhere. No other constraint may be derived between
  // two pieces, since deletions count backwards. Only lemmas are ever deleted.
  std::string lines(std::string_view piece);

 private:
  void end_step(std::string& text);

  std::vector<std::string> names_;
  bool deleting_;
  std::unordered_multimap<uint64_t, int64_t> live_;  // the number of each lemma, by its hash
  int64_t count_ = 0;
  char kind_ = 0;  // of the step that is being read
  std::vector<uint64_t> clause_;
  uint64_t literal_ = 0;
  int shift_ = 0;
};

}  // namespace symbreak
