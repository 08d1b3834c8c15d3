// The tuning constants of ZAP's kernels. None changes an answer. Work is in the meter's units, and orders are
// of groups. The table is in the lowest folder so that every layer can read it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace zap::policy {

constexpr int64_t kMillion = 1'000'000;

// Recognition of groups that have a fast path
constexpr int64_t kWorkToRecogniseGiven = 2'000 * kMillion;
constexpr int64_t kWorkToRecogniseDetected = 30 * kMillion;  // the front end has looked for factors already
constexpr int64_t kWorkToRecogniseResult = kMillion;  // these are rarely special unless generators show it
constexpr int kRandomSlots = 10, kRandomWarmUp = 60;  // for product replacement
constexpr int kRandomConjugators = 6;
constexpr int kRandomSeeds = 600;  // about one in a hundred has a transposition among its powers
constexpr int kSeedsTried = 4;
constexpr int64_t kLargestTable = 128 * kMillion;  // entries for all tuples of one product

// Chains and subgroups
constexpr int kStabiliserProducts = 4, kStabiliserRetries = 16;  // random tries at a point's stabiliser
constexpr size_t kPremisesCompared = 16;  // in the search for premises with equal groups

// Transporters
// For each of the pruning groups J and K, of which any subgroup will do.
constexpr int64_t pruning_group_work(int points, int depth) {
  return int64_t{20} * points * (10 + depth) * (10 + depth);
}
constexpr int kReturnsBeforeK = 2;  // K is dear, and waits until the search has had to come back this often
constexpr int kMostAnchors = 3;     // with more new literals, one search for all is cheaper than one for each
constexpr int64_t kNodesToUnwatch = 20;
constexpr int kSmallPattern = 6;  // points; so few are quicker to place than the twins are to find

// Input. A clause is grounded if all its instances have at most so many literals.
constexpr size_t kGroundedFlips = 64, kGroundedSymmetric = 2'000, kGroundedOther = 100'000;
constexpr size_t kGroundedInAll = 20 * kMillion;
constexpr size_t kMostInputGroups = 64;           // distinct ones that are weighed
constexpr double kLog2OrderOfUsefulSubgroup = 4;  // a larger one stands for its group in resolution
// Flips are many if they have this many generators, and one for every so many literals that they move.
constexpr int kFewestFlips = 3, kLiteralsPerFlip = 32;

// Credit. One use of a learned orbit is worth kBaseWorth * 2^(log2(order) / kLog2OrderPerDoubling).
constexpr double kBaseWorth = 500, kLog2OrderPerDoubling = 2.5;
constexpr int64_t kMostWorth = 200 * kMillion;
// Where the input's groups differ, what resolvents keep of them seldom pays for a chain.
constexpr int64_t kMostMixedWorth = 20 * kMillion, kMostMixedWorthWithChain = 500'000;
constexpr int64_t kLeastCredit = 20 * kMillion;     // at the start,
constexpr int kUsesInAdvance = 100;                 // with the worth of so many uses on top
constexpr int64_t kMostCredit = 20'000 * kMillion;  // from here on, uses earn nothing
constexpr int kSearchWorkPerCredit = 8;
constexpr int64_t kWorkToWeighGroups = 100 * kMillion;  // for the chains that give the input's orders

// Analysis
constexpr int64_t kNodesPerInstance = 100;  // for minimal resolvents, as in section 8
constexpr int64_t kWorkPerResolvent = kMillion, kWorkPerResolventWithChains = 1'000 * kMillion;
constexpr int kDeepestRedundancy = 200;

// Learning. A learned clause's instances are grounded if they are this few, and the clause is this good.
constexpr size_t kFewInstances = 48;
constexpr int kGlueForInstances = 6;
constexpr int64_t kLeastWorkForOrbit = kMillion;  // for its chain, whatever the credit
constexpr int64_t kNodesForLearned = 100;         // in one search of a learned orbit
constexpr int kMissesPerRest = 4;  // an orbit sits out a turn for every so many in which it was of no use

// Forgetting
constexpr size_t kMostLearnedOrbits = 200, kMostLearnedParities = 2000;
constexpr double kOrbitsKeptIfRelevant = 0.75;  // the largest share that survives a reduction
constexpr double kClauseDecay = 0.999;
constexpr int kGlueKept = 2;  // instances that join so few levels stay
// Learned instances are first reduced when they pass both this number and a share of the input.
constexpr double kFirstLearnedLimit = 2000, kInputsPerLearned = 8;
// The next limit is a multiple of those that are kept, a step, and a multiple of the root of the conflicts.
constexpr double kLimitPerKept = 1.5, kLimitStep = 500, kLimitPerRootOfConflicts = 2;
// Garbage is collected when the arena passes a multiple of what was last kept by so many words.
constexpr size_t kArenaGrowth = 2, kArenaSlack = 4 * kMillion;

// Branching
constexpr double kVariableDecay = 0.95;
constexpr int kConflictsPerRestart = 100;           // times the Luby sequence
constexpr double kLog2OrderForSymmetricPhases = 8;  // with a larger group, first phases falsify clauses
constexpr int kShortestChoice = 3;     // the literals of one predicate in a clause for symmetric branching
constexpr size_t kMostChoices = 2000;  // such clauses that are kept
constexpr int kMostProbes = 64;        // candidates that are propagated for one symmetric decision

// The sweep
constexpr int kMostColumnsPerMember = 2;  // with more, as for the colours of a graph, few members stay alike

// The search by rows. Its patterns are many and dear to place, and few but the latest are of use.
constexpr int kShortestRow = 4;
constexpr int64_t kNodesForPatterns = 50;  // in one search of a learned orbit
constexpr size_t kMostPatterns = 30;

// Proofs
constexpr size_t kTransportersForWitnesses = 256;  // that are kept while a refutation is written

// The audit of learned groups, in builds with assertions. Its work is apart from that of the search.
constexpr int64_t kAuditWork = 5 * kMillion, kAuditWorkPerClause = 2'000;
constexpr int kMostAuditedVariables = 5'000;
constexpr size_t kMostAuditedInstances = 2'000;  // of one premise

}  // namespace zap::policy
