// Reading the solver's proof, and writing what is needed of it.
#include "lemmas.hpp"

#include <charconv>
#include <stdexcept>
#include <utility>

namespace symbreak {

constexpr size_t kPiece = 1 << 20;  // of text, in bytes

// PySAT's solver has one variable more, which is a unit and stands in no other clause.
Lemmas::Lemmas(std::vector<int32_t> variables, bool deleting)
    : variables_(std::move(variables)), deleting_(deleting) {
  const int count = length(variables_) + 1;
  for (Var v = 0; v + 1 < count; ++v) inner_[variables_[v]] = v;
  values_.resize(2 * count);
  reasons_.resize(count);
  positions_.resize(count);
  seen_.resize(count);
  unit_ids_.resize(count);
  names_.resize(count);
}

void Lemmas::add_clause(std::vector<Lit>& clause, Tier tier) {
  std::ranges::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  if (clauses_.size() + 1 >= kEndOfHints) throw std::length_error("the solver's proof has too many lemmas");
  clauses_.push_back({static_cast<int64_t>(literals_.size()), length(clause), 2, tier, tier});
  literals_.insert(literals_.end(), clause.begin(), clause.end());
}

void Lemmas::add_all(const Cnf& clauses, Tier tier) {
  std::vector<Lit> clause;
  for (size_t i = 0; i < clauses.size(); ++i) {
    clause.clear();
    for (int32_t l : clauses[i]) clause.push_back(negated_if(l < 0, positive(inner_.at(std::abs(l)))));
    if (tier == costly) costly_.push_back(length(clauses_));
    add_clause(clause, tier);
  }
}

void Lemmas::add_premises(const Cnf& clauses, bool verbatim, bool is_costly) {
  ASSERT(!kind_);
  const int first = length(clauses_);
  add_all(clauses, is_costly ? costly : plain);
  for (Clause& clause : std::span(clauses_).subspan(first)) {
    clause.is_premise = true;
    clause.is_verbatim = verbatim;
  }
}

void Lemmas::read(std::string_view piece) {
  for (const char byte : piece) {
    if (!kind_) {
      kind_ = byte;
      if (kind_ != 'a' && kind_ != 'd') throw std::runtime_error("the solver's proof is not in binary DRAT");
      continue;
    }
    code_ |= static_cast<uint64_t>(byte & 0x7f) << shift_;
    shift_ = byte & 0x80 ? std::min(shift_ + 7, 56) : 0;
    if (shift_) continue;
    if (code_ == 1 || code_ >= values_.size() + 2)
      throw std::runtime_error("the solver's proof has a variable that it was not given");
    code_ ? step_.push_back(negated_if(code_ % 2, positive(static_cast<Var>(code_ / 2 - 1)))) : end_step();
    code_ = 0;
  }
}

// Only lemmas are ever deleted.
void Lemmas::end_step() {
  uint64_t hash = 0;
  for (Lit l : step_) hash += mix(l + 1);
  if (kind_ == 'a') {
    if (deleting_) live_.emplace(hash, length(clauses_));
    add_clause(step_, plain);
  } else if (const auto found = live_.find(hash); found != live_.end()) {
    deletions_.emplace_back(length(clauses_), found->second);
    clauses_[found->second].is_deleted = true;
    live_.erase(found);
  }
  step_.clear();
  kind_ = 0;
}

void Lemmas::write_clause(std::span<const Lit> clause, const std::function<std::string(int32_t)>& name) {
  for (Lit l : clause) {
    std::string& known = names_[variable(l)];
    if (known.empty()) known = name(variables_.at(variable(l)));
    text_.append(is_negative(l) ? " 1 ~" : " 1 ").append(known);
  }
  text_ += " >= 1";
}

void Lemmas::write_label(int c) { text_.append(label_).append(std::to_string(c)); }

void Lemmas::write_hint(int hint) {
  if (hint >= 0 && clauses_[hint].is_kept) {
    text_ += ' ';
    return write_label(hint);
  }
  char digits[24] = " ";
  const int64_t id = hint < 0 ? unit_ids_[~hint] : clauses_[hint].id;
  ASSERT(id > 0);
  text_.append(digits, std::to_chars(digits + 1, digits + sizeof digits, id - next_id_).ptr);
}

// Each needed unit gets a line of its own, so that a lemma can cite it in the place of all its reasons.
void Lemmas::write_units(int end, const std::function<std::string(int32_t)>& name) {
  for (; next_unit_ < end; ++next_unit_) {
    const auto [unit, reason] = units_[next_unit_];
    if (!unit_ids_[variable(unit)]) continue;
    text_ += "rup";
    write_clause(std::span(&unit, 1), name);
    text_ += " : ~";
    for (Lit l : literals(reason)) {
      if (l != unit) write_hint(~variable(l));
    }
    write_hint(reason);
    text_ += ";\n";
    unit_ids_[variable(unit)] = next_id_++;
  }
}

std::string Lemmas::lines(const std::function<std::string(int32_t)>& name) {
  for (; next_clause_ < length(clauses_) && text_.size() < kPiece; ++next_clause_) {
    const int c = next_clause_;
    if (!clauses_[c].is_needed || clauses_[c].is_kept) continue;
    const bool is_derived = !clauses_[c].is_premise;
    if (is_derived) write_units(clauses_[c].trail, name);
    text_ += clauses_[c].is_verbatim ? "@found e" : "rup";
    write_clause(literals(c), name);
    if (clauses_[c].is_verbatim) text_ += ";\npol @found";
    std::vector<int> spent;
    if (is_derived) text_ += " : ~";
    for (int64_t i = clauses_[c].hints; is_derived && hints_[i] != kEndOfHints; ++i) {
      const int hint = hints_[i];
      write_hint(hint);
      if (hint >= 0 && c < first_goal_ && is_spent(hint, c)) spent.push_back(hint);
    }
    text_ += ";\n";
    clauses_[c].id = next_id_++;
    if (spent.empty()) continue;
    text_ += "del id";
    for (int each : spent) write_hint(each);
    text_ += ";\n";
  }
  return std::exchange(text_, {});
}

void Lemmas::write_drat(std::span<const Lit> clause) {
  for (Lit l : clause)
    text_.append(is_negative(l) ? "-" : "").append(std::to_string(variables_.at(variable(l)))) += ' ';
  text_ += "0\n";
}

// A lemma that a unit rests on is needed to the end, so no deletion takes a unit's reason away.
std::string Lemmas::drat_lines() {
  for (; next_clause_ < length(clauses_) && text_.size() < kPiece; ++next_clause_) {
    const int c = next_clause_;
    if (clauses_[c].is_premise || clauses_[c].is_kept || !clauses_[c].is_needed) continue;
    write_drat(literals(c));
    for (int64_t i = clauses_[c].hints; c < first_goal_ && hints_[i] != kEndOfHints; ++i) {
      const int hint = hints_[i];
      if (hint < 0 || clauses_[hint].is_premise || clauses_[hint].is_reason || !is_spent(hint, c)) continue;
      text_ += "d ";
      write_drat(literals(hint));
    }
  }
  return std::exchange(text_, {});
}

std::string Lemmas::end_round(bool is_drat) {
  auto copy = [&](int c) {
    text_ += "pol";
    write_hint(c);
    text_ += ";\n";
    ++next_id_;
  };
  for (int c = first_goal_; c < length(clauses_) && !is_drat; ++c) copy(c);
  for (int c = 0; c < first_goal_; ++c) {
    Clause& clause = clauses_[c];
    const bool is_kept = (clause.is_kept || clause.is_needed) && stays(c);
    if (is_kept && !clause.is_kept && !is_drat) {
      write_label(c);
      text_ += ' ';
      copy(c);
    } else if (clause.is_kept && !is_kept && !is_drat) {
      text_ += "del id";
      write_hint(c);
      text_ += ";\n";
    } else if (clause.is_kept && !is_kept && !clause.is_reason) {
      text_ += "d ";
      write_drat(literals(c));
    }
    clause.is_kept = is_kept;
  }
  if (first_goal_ < length(clauses_)) literals_.resize(clauses_[first_goal_].start);
  clauses_.resize(first_goal_);
  return std::exchange(text_, {});
}

}  // namespace symbreak
