// The kernels' literals. Variables are numbered from 0 without gaps; 2v is v, and 2v + 1 is its negation.
#pragma once

namespace symbreak {

using Lit = int;
using Var = int;

inline Lit positive(Var v) { return 2 * v; }
inline Lit negative(Var v) { return 2 * v + 1; }
inline Var variable(Lit l) { return l >> 1; }
inline Lit negation(Lit l) { return l ^ 1; }
inline bool is_negative(Lit l) { return l & 1; }
// The positive literal of the same variable.
inline Lit unsigned_literal(Lit l) { return l & ~1; }
inline Lit negated_if(bool condition, Lit l) { return l ^ static_cast<int>(condition); }

}  // namespace symbreak
