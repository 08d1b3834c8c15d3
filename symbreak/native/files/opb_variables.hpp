// Numbers for the variables of an OPB file. xN is N. Other names follow the highest such N in the order in
// which they first appear, and then come the products. Until the file ends, those two kinds have provisional
// numbers.
#pragma once

#include <map>
#include <string_view>
#include <unordered_map>

#include "parsed.hpp"

namespace symbreak {

class OpbVariables {
 public:
  int32_t numbered(int32_t variable) {
    highest_ = std::max(highest_, variable);
    return variable;
  }
  int32_t named(std::string_view name, uint64_t line);
  // Whether it has the form xN, or has been seen.
  bool knows(std::string_view name) const;
  // A literal that is true exactly if all the factors are.
  int32_t product(std::vector<int32_t>& factors, uint64_t line);

  // How many variables the file has so far, without the products.
  int64_t count() const { return int64_t{highest_} + std::ssize(by_name_); }

  // Gives the final numbers, and adds the clauses that define the products.
  void settle(Parsed& file, int32_t declared, uint64_t line);

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  int32_t provisional(bool is_product, uint64_t line);

  int32_t highest_ = 0;
  std::unordered_map<std::string, int32_t, Hash, std::equal_to<>> by_name_;
  std::map<std::vector<int32_t>, int32_t> by_factors_;
  std::vector<bool> is_product_;  // entry i is about the provisional number kMaxVariable + 1 + i
};

}  // namespace symbreak
