// The groups of quantified clauses: the members of each sort are permuted in the arguments of all predicates.
#pragma once

#include "group.hpp"

namespace zap {

class Layout {
 public:
  // A predicate is its first variable and the sorts of its arguments, of which the last changes fastest.
  using Predicates = std::vector<std::pair<Var, std::vector<int>>>;

  Layout(const std::vector<int>& sorts, const Predicates& predicates);

  // The subgroup that fixes some members, each given by its sort and its index.
  GroupPtr group(const std::vector<std::pair<int, int>>& fixed) const;

 private:
  std::shared_ptr<const Tuples> tuples_;
  std::vector<int> first_point_;  // of each sort, or -1 if permuting it moves nothing
};

}  // namespace zap
