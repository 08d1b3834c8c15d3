// Groups a formula's rows by the words that they relate, so that each group can become one table.
#pragma once

#include "words.hpp"

namespace symbreak {

// Rows, which are clauses and constraints, with the auxiliaries that only they mention.
struct Cluster {
  std::vector<int> rows, words;
  std::vector<Var> others, auxiliaries;
};

class Clusters {
 protected:
  struct Place {
    int word, bit;
  };

  Clusters(const Formula& formula, const std::vector<Word>& words);

  // It is -1 for a variable that is no bit.
  int word_of(const Term& term) const { return places_[variable(term.literal)].word; }
  bool fits_table(const Cluster& cluster) const;

  const Formula& formula_;
  std::vector<Place> places_;
  std::vector<Constraint> rows_;
  std::vector<Cluster> clusters_;

 private:
  std::vector<char> find_auxiliaries() const;
  Cluster cluster_of(std::vector<int> rows, const std::vector<char>& is_auxiliary) const;
  void find_clusters();
};

}  // namespace symbreak
