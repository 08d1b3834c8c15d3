#include "lemmas.hpp"

#include <stdexcept>
#include <utility>

namespace symbreak {

std::string Lemmas::lines(std::string_view piece) {
  std::string text;
  for (const char byte : piece) {
    if (!kind_) {
      kind_ = byte;
      if (kind_ != 'a' && kind_ != 'd') throw std::runtime_error("the solver's proof is not in binary DRAT");
      continue;
    }
    literal_ |= static_cast<uint64_t>(byte & 0x7f) << shift_;
    shift_ = byte & 0x80 ? std::min(shift_ + 7, 56) : 0;
    if (shift_) continue;
    literal_ ? clause_.push_back(std::exchange(literal_, 0)) : end_step(text);
  }
  return text;
}

void Lemmas::end_step(std::string& text) {
  uint64_t hash = 0;
  for (uint64_t l : clause_) hash += mix(l);
  if (kind_ == 'a') {
    if (deleting_) live_.emplace(hash, count_++);
    text += "rup";
    for (uint64_t l : clause_) text.append(l % 2 ? " 1 ~" : " 1 ").append(names_.at(l / 2 - 1));
    text += " >= 1;\n";
  } else if (const auto found = live_.find(hash); found != live_.end() && clause_.size() > 1) {
    text.append("del id ").append(std::to_string(found->second - count_)).append(";\n");
    live_.erase(found);
  }
  clause_.clear();
  kind_ = 0;
}

}  // namespace symbreak
