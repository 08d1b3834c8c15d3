// Every tuning constant of revealing. None bears on soundness: a poor value costs time or a find.
#pragma once

#include <cstddef>
#include <cstdint>

namespace symbreak::policy {

// The first look.
constexpr int kSamples = 500;
constexpr size_t kUsualClauses = 32;        // nearly all auxiliaries have fewer, even those of adders
constexpr double kFewAuxiliaries = 0.01;    // a smaller share of the variables is not worth a new graph
constexpr int64_t kLargeFormula = 100'000;  // below this size, trying costs less than starting the program
constexpr double kNearlyAll = 0.9;          // of the occurrences of literals
// Encoders repeat themselves. One large totalizer leaves a third of the variables as loners, and gates hardly
// any.
constexpr double kManyLoners = 0.5, kFewLoners = 0.02;

// The budget. Its unit is a visit of a literal in a clause.
constexpr int64_t kStepCost = 8;         // a step in a decision diagram, which misses the cache
constexpr int64_t kPasses = 6;           // what it takes to read clauses as a circuit
constexpr int64_t kReserve = 1'000'000;  // what cutting one guess leaves to the others
constexpr int64_t kRefund = 300;  // for each literal of a replaced count: what finding its like may cost
constexpr int kSmallShare = 30;   // any circuit has small modules, so they refund only this part
constexpr int kAdderShare = 8;    // many circuits look like adders, so one gets this part of the overdraft
constexpr int kGiantShare = 6;    // most of a formula is often several modules, so at first it gets this part
constexpr int kTriesPerShape = 2;  // one failure may be a damaged copy

// The steps that the automaton may take for each literal of a module. Modulo totalizers need a third of them.
constexpr int64_t kTreeSteps = 300;
// The steps for the rest, for each pair of a clause and a variable of the boundary: enough for counts, and
// for adders and sums with weights. A small module may always take the last number.
constexpr int64_t kQuickSteps = 2, kThoroughSteps = 320, kLeastSteps = 10'000;

// Modules.
constexpr int kFewStates = 64;            // a block may have so many, and two more for each of its variables
constexpr double kFewInputs = 0.125;      // of a boundary, beside the auxiliaries that a guess has missed
constexpr int kAdderSize = 32;            // variables for each input, at most
constexpr int kSmallestBoundary = 3;      // fewer variables cannot be put in any order
constexpr int kLargestBoundary = 16'000;  // diagrams recurse once for each variable
constexpr int kSmallestCount = 6;         // any circuit has gates with fewer inputs that pass for sums
constexpr int kMostCuts = 7, kMostLayers = 3;  // how often a module is cut, and how many layers of gates go
constexpr double kHub = 1.5;                   // times the clauses of a module's other variables

// Guesses.
constexpr size_t kMostClauses = 400;  // of one literal, as near the root of a totalizer over 800 inputs
constexpr size_t kLongestRule = 8;    // encoders define an auxiliary by short clauses
constexpr int kMostInputs = 4;        // of a gate that is no conjunction: its table fits 16 bits
constexpr int kMostGateClauses = 30;  // short clauses of the output of such a gate
constexpr int kMostFed = 3;           // gates that an auxiliary in a knot feeds

// Integers.
constexpr size_t kMostValues = 64;     // sets of values are machine words
constexpr size_t kFewestBitRows = 10;  // a bit in fewer clauses cannot be told from a gate
constexpr int kWordMisses = 8;    // bits have the most clauses, so if none of so many is one, there are none
constexpr int kRangeGadgets = 2;  // the gates that bound an integer's range, which only some bits feed
constexpr size_t kMostTableOthers = 3;  // the clauses of a table take time exponential in this

// Descriptions.
constexpr int kMostPairs = 24;     // an at-most-one up to this size stays clauses, and may join a larger one
constexpr size_t kConditions = 4;  // variables that are tried as the condition of a sum
constexpr int kMostWeights = 100;  // the linear program for the weights is cubic in their number
constexpr int kMostClasses = 32, kMostRangeClasses = 4;  // of alike literals, in an equality and in a range

}  // namespace symbreak::policy
