// Projects a module that adds up its inputs along a tree, as counters, totalizers and sorting networks do.
//
// A block is a set of inputs with the auxiliaries that are computed from them. Its state says which of its
// literals the remaining clauses find false. If auxiliaries leave a choice, as a carry of a modulo totalizer
// does, the state has a row for each outcome that no other one beats. Two blocks are joined by running all
// pairs of their rows through the clauses at once, a lane of bits for each. That gives a tree automaton, from
// which the diagram is read off. The result is exact whatever the module is. An encoding of a sum has about
// as many states as variables, while other circuits double theirs with each input and are given up at once.
#pragma once

#include "projection.hpp"

namespace symbreak {

// Nothing if some block has too many states, or if the steps that are allowed run out.
std::optional<Projection> project_along_tree(const Module& module, Diagrams& diagrams);

}  // namespace symbreak
