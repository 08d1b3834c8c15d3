#include "opb_variables.hpp"

#include <algorithm>

#include "messages.hpp"
#include "scan.hpp"

namespace symbreak {

int32_t OpbVariables::named(std::string_view name, uint64_t line) {
  if (name.starts_with('x') && !name.starts_with("x0")) {
    if (const auto number = parse_natural(name.substr(1))) {
      if (*number > kMaxVariable) fail(line, "variable " + above_limit(name));
      return numbered(static_cast<int32_t>(*number));
    }
  }
  if (const auto known = by_name_.find(name); known != by_name_.end()) return known->second;
  return by_name_.emplace(name, provisional(false, line)).first->second;
}

bool OpbVariables::knows(std::string_view name) const {
  return (name.starts_with('x') && parse_natural(name.substr(1))) || by_name_.contains(name);
}

int32_t OpbVariables::product(std::vector<int32_t>& factors, uint64_t line) {
  std::ranges::sort(factors);
  factors.erase(std::unique(factors.begin(), factors.end()), factors.end());
  if (factors.size() == 1) return factors[0];
  const auto [entry, fresh] = by_factors_.try_emplace(factors);
  if (fresh) entry->second = provisional(true, line);
  return entry->second;
}

int32_t OpbVariables::provisional(bool is_product, uint64_t line) {
  constexpr size_t kMost = 100'000'000;
  if (is_product_.size() == kMost)
    fail(line, "the limit is " + std::to_string(kMost) + " names and products");
  is_product_.push_back(is_product);
  return kMaxVariable + static_cast<int32_t>(is_product_.size());
}

void OpbVariables::settle(Parsed& file, int32_t declared, uint64_t line) {
  // A header's count cannot tell what the unused variables are called, unless all are called xN.
  const int64_t own = by_name_.empty() ? std::max(highest_, declared) : count();
  if (own + std::ssize(by_factors_) > kMaxVariable) {
    fail(line, "names and products take the file above the limit of " + counted(kMaxVariable, "variable"));
  }
  Cnf& cnf = file.cnf;
  file.products = static_cast<int32_t>(by_factors_.size());
  cnf.variables = static_cast<int32_t>(own) + file.products;
  if (is_product_.empty()) return;

  for (const auto& [factors, product] : by_factors_) {
    for (int32_t factor : factors) {
      cnf.literals.insert(cnf.literals.end(), {-product, factor});
      cnf.end_clause();
    }
    cnf.literals.push_back(product);
    for (int32_t factor : factors) cnf.literals.push_back(-factor);
    cnf.end_clause();
  }

  std::vector<int32_t> numbers;
  int32_t last_name = highest_, last_product = static_cast<int32_t>(own);
  for (bool is_product : is_product_) numbers.push_back(is_product ? ++last_product : ++last_name);
  const auto final_number = [&](int32_t variable) { return numbers[variable - kMaxVariable - 1]; };
  const auto renumber = [&](Cnf& part) {
    for (int32_t& literal : part.literals) {
      if (std::abs(literal) > kMaxVariable)
        literal = literal < 0 ? -final_number(-literal) : final_number(literal);
    }
  };
  renumber(cnf);
  renumber(file.sums.rows);
  renumber(file.parities);
  if (file.costs) renumber(file.costs->clauses);

  file.names.first = highest_ + 1;
  file.names.others.resize(by_name_.size());
  for (const auto& [name, variable] : by_name_)
    file.names.others[final_number(variable) - file.names.first] = name;
}

}  // namespace symbreak
