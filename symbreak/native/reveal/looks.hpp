// What a module looks like before it is worked out, which decides how much work it gets.
#pragma once

#include "guesses.hpp"
#include "verifier.hpp"

namespace symbreak {

// An adder and a counter are in a place where they could hide a symmetry. Only the counter is monotone.
enum class Looks { tree, plain, adder, counter };

// Of the module that the verifier has taken up.
Looks looks_of(const Verifier& verifier, const std::optional<Circuit>& circuit, int auxiliaries, int joints,
               bool has_copy);
// A piece of a larger module has few auxiliaries, or has some of the larger one's on its boundary.
bool looks_whole(const Verifier& verifier, const std::optional<Circuit>& circuit);
// The few variables of the boundary that have far fewer clauses than the others, or that are enclosed.
Auxiliaries missed_auxiliaries(const Verifier& verifier);
// With many inputs that nothing else mentions, a module is a circuit in its own right.
bool has_own_inputs(const Module& module, int auxiliaries);
// The steps in decision diagrams that an encoding of this size and these looks needs at most.
int64_t fair_steps(const Module& module, int auxiliaries, Looks looks, bool thorough);
// A few literals with different weights are an accident among gates.
bool is_accident(const Description& description);

}  // namespace symbreak
