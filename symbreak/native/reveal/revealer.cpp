#include "revealer.hpp"

#include <unordered_set>

#include "audit.hpp"
#include "islands.hpp"
#include "strengthening.hpp"

namespace symbreak {
namespace {

uint64_t hash_of(std::span<const Var> variables) {
  return std::accumulate(variables.begin(), variables.end(), uint64_t{0},
                         [](uint64_t sum, Var v) { return sum + mix(v); });
}

// A piece of a larger module has few auxiliaries, or has some of the larger one's on its boundary.
bool looks_whole(const Verifier& verifier, const std::optional<Circuit>& circuit) {
  const Module& module = verifier.module();
  if (!circuit || module.boundary <= policy::kSmallestCount + 1 ||
      2 * length(module.variables) < 3 * module.boundary)
    return false;
  const std::unordered_set<Var> boundary(verifier.boundary().begin(), verifier.boundary().end());
  return std::ranges::none_of(boundary, [&](Var v) { return circuit->depths[v] > 1; }) &&
         std::ranges::none_of(verifier.own_clauses(),
                              [&](int c) { return boundary.contains(circuit->heads[c]); });
}

// An encoding has its inputs on its boundary, and not far more auxiliaries than pairs of inputs.
bool may_be_encoding(const Module& module, int auxiliaries) {
  const int64_t boundary = module.boundary, inner = length(module.variables) - boundary - auxiliaries;
  return boundary >= policy::kSmallestBoundary && inner <= boundary / 2 + auxiliaries / 16 + 2 &&
         auxiliaries <= 4 * boundary * boundary;
}

// Whether the module has the size of an adder and is mostly gates, and its inputs look alike outside it.
bool may_be_adder(const Verifier& verifier, const Circuit& circuit) {
  const int boundary = verifier.module().boundary, variables = length(verifier.module().variables);
  std::map<int, int> by_degree;
  for (Var v : verifier.boundary()) ++by_degree[verifier.clauses_outside(v)];
  int alike = 0;
  for (const auto& [degree, count] : by_degree) alike += 4 * count >= boundary ? count : 0;
  const auto in_gates =
      std::ranges::count_if(verifier.own_clauses(), [&](int c) { return circuit.in_gate[c]; });
  return 3 * variables >= 5 * boundary && variables <= policy::kAdderSize * boundary &&
         8 * alike >= 7 * boundary && 2 * in_gates >= length(verifier.own_clauses());
}

// A few literals with different weights are an accident among gates.
bool is_accident(const Description& description) {
  return description.intricacy() > 1 &&
         std::ranges::any_of(description.constraints, [](const Constraint& sum) {
           return length(sum.terms) + 1 < policy::kSmallestCount && !as_clauses(sum);
         });
}

}  // namespace

Revealer::Revealer(const Formula& formula, const std::vector<Var>& kept, Budget& budget, Budget& overdraft)
    : numbering_(formula.numbering()),
      clauses_(formula, kept),
      verifier_(clauses_, budget),
      budget_(budget),
      overdraft_(overdraft) {}

std::vector<Description> Revealer::found() const {
  auto remains = [&](const Constraint& constraint) {
    return std::ranges::all_of(constraint.terms,
                               [&](const Term& term) { return clauses_.occurs(variable(term.literal)); });
  };
  std::vector<Description> last;
  std::ranges::copy_if(found_, std::back_inserter(last), [&](const Description& each) {
    return std::ranges::all_of(each.constraints, remains);
  });
  return last;
}

void Revealer::end_pass() {
  budget_.spend(2 * clauses_.total());
  pass_.add_shortened(clauses_.take_shortened(), numbering_);
  passes_.push_back(std::exchange(pass_, {}));
  circuit_.reset();
  guesses_.clear();
  put_off_.clear();
}

// Each is a module that says nothing.
bool Revealer::remove_idle() {
  const std::vector<Lit> pure = find_pure_literals(clauses_);
  Marks seen(clauses_.variables());
  for (Lit l : pure) {
    Verdict verdict{{}, {}, {negation(l)}, {}};
    seen.assign(std::array{variable(l)});
    for (int c : clauses_.with(l)) {
      if (clauses_.removed(c)) continue;
      clauses_.remove(verdict.clauses.emplace_back(c));
      for (Lit other : clauses_[c]) {
        if (seen.insert(variable(other))) verdict.boundary.push_back(variable(other));
      }
    }
    if (!verdict.clauses.empty()) pass_.add_module(verdict, clauses_, numbering_);
  }
  if (!clauses_.commit()) return false;
  end_pass();
  return true;
}

bool Revealer::remove_aliases() {
  const std::vector<Lit> images = is_spent() ? std::vector<Lit>() : find_aliases(clauses_);
  pass_.add_aliases(images, numbering_);
  if (!pass_.aliases.size()) return false;
  aliases_ += length(pass_.aliases);
  clauses_.commit(images);
  end_pass();
  return true;
}

bool Revealer::strengthen() {
  if (is_spent()) return false;
  for (const auto& [c, pair] : find_strengthenings(clauses_)) clauses_.shorten(c, pair);
  if (!clauses_.commit()) return false;
  end_pass();
  return true;
}

const Auxiliaries& Revealer::guessed(Guess guess) {
  if (guesses_.contains(guess)) return guesses_[guess];
  if (guess == Guess::all) return guesses_[guess] = unpinned(clauses_);
  if (guess == Guess::relays) return guesses_[guess] = relays(clauses_);
  if (!circuit_) {
    budget_.spend(policy::kPasses * clauses_.total());
    circuit_.emplace(clauses_);
  }
  if (guess == Guess::wires) return guesses_[guess] = wires(clauses_, *circuit_);
  if (guess == Guess::links) return guesses_[guess] = links(clauses_, *circuit_);
  if (guess == Guess::parity_links) return guesses_[guess] = parity_links(clauses_, circuit_->gates);
  if (guess == Guess::codes) return guesses_[guess] = codes(clauses_, *circuit_);
  const int64_t allowed = budget_.left();
  Budget all = budget_, misses(allowed);
  all.grant(policy::kPasses * allowed - allowed);
  Auxiliaries found = knots(clauses_, *circuit_, all, misses);
  budget_.grant((misses.left() - allowed) / 2);
  return guesses_[guess] = std::move(found);
}

bool Revealer::replace(Guess guess, bool thorough) {
  if (is_spent()) return false;
  const Auxiliaries& auxiliaries = guessed(guess);
  if (auxiliaries.empty()) return false;
  is_sure_ = guess == Guess::all;
  thorough_ = thorough || is_sure_;
  if (thorough) failing(std::exchange(put_off_, {}), false);
  Splitter splitter(clauses_);
  if (guess <= Guess::knots) {
    search(auxiliaries, splitter);
  } else {
    failing(splitter.components(auxiliaries), false);
  }
  // Some encodings have parts that share no auxiliary, such as the bits of a binary one.
  for (const auto& [_, alike] : std::exchange(alike_, {})) {
    Auxiliaries all;
    for (const Auxiliaries& part : alike) all.insert(all.end(), part.begin(), part.end());
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    if (alike.size() > 1 && !is_spent()) attempt(all, false);
  }
  alike_.clear();
  if (!clauses_.commit()) return false;
  end_pass();
  return true;
}

// A circuit's reading may miss auxiliaries, and may take the problem's own gates for some. So its parts are
// completed, and those that fail are cut, completed and tried again. What is left is tried as it was guessed,
// and then without its bridges.
void Revealer::search(Auxiliaries auxiliaries, Splitter& splitter) {
  const std::vector<Auxiliaries> guessed = splitter.components(auxiliaries);
  const int64_t reserve = std::min(budget_.left() / 2, policy::kReserve);
  budget_.grant(-reserve);
  Auxiliaries own;
  for (int cuts = 0; cuts <= policy::kMostCuts && !auxiliaries.empty(); ++cuts) {
    std::vector<Auxiliaries> parts;
    for (Auxiliaries missed = std::move(auxiliaries); !missed.empty() && !is_spent();) {
      budget_.spend(2 * clauses_.total());
      auxiliaries.insert(auxiliaries.end(), missed.begin(), missed.end());
      missed = missed_auxiliaries(clauses_, parts = splitter.components(auxiliaries), own, thorough_);
    }
    auxiliaries.clear();
    for (const Auxiliaries& part : failing(std::move(parts), cuts > 0)) {
      const Auxiliaries rest = cut(part, splitter, cuts);
      if (rest.size() == part.size()) continue;
      std::ranges::copy(rest, back_inserter(auxiliaries));
      std::ranges::copy(splitter.without(part, rest), back_inserter(own));
    }
  }
  for (const Auxiliaries& part : failing(guessed, false)) {
    auto holds_part = [&](const Auxiliaries& module) { return std::ranges::count(module, part[0]) > 0; };
    if (is_spent() || clauses_.removed(clauses_.of(part[0])[0])) continue;
    const Auxiliaries bridges = splitter.bridges(part, *circuit_);
    if (!bridges.empty() && std::ranges::none_of(put_off_, holds_part))
      failing(splitter.components(splitter.without(part, bridges)), true);
  }
  has_given_up_ |= is_spent();
  budget_.grant(reserve);
}

std::vector<Auxiliaries> Revealer::failing(std::vector<Auxiliaries> parts, bool are_cut) {
  std::ranges::stable_sort(parts, {}, &Auxiliaries::size);
  std::erase_if(parts, [&](const Auxiliaries& part) {
    if (is_spent()) return true;
    const Auxiliaries fuller = is_sure_ ? part : with_enclosed(part);
    return attempt(fuller, are_cut) || (fuller.size() > part.size() && attempt(part, are_cut));
  });
  return parts;
}

// Each enclosed auxiliary may bring more to the boundary.
Auxiliaries Revealer::with_enclosed(Auxiliaries auxiliaries) {
  for (int layer = 0; layer < policy::kMostCuts && verifier_.take(auxiliaries); ++layer) {
    budget_.spend(verifier_.module().clauses.total());
    const Auxiliaries enclosed = enclosed_auxiliaries(clauses_, verifier_);
    if (enclosed.empty()) break;
    auxiliaries.insert(auxiliaries.end(), enclosed.begin(), enclosed.end());
  }
  return auxiliaries;
}

// If the auxiliaries as a whole encode nothing, some are the problem's own: the gates that are counted, which
// alone join their inputs to the rest, or variables with far more clauses than the others.
Auxiliaries Revealer::cut(const Auxiliaries& auxiliaries, Splitter& splitter, int cuts) {
  if (is_spent() || auxiliaries.size() == 1) return auxiliaries;
  for (Var v : auxiliaries) budget_.spend(2 * length(clauses_.of(v)));
  const Auxiliaries joints = splitter.joints(auxiliaries);
  if (joints.empty()) return splitter.without_hubs(auxiliaries);
  return splitter.without(auxiliaries, cuts < policy::kMostLayers ? lowest(joints, *circuit_) : joints);
}

bool Revealer::attempt(const Auxiliaries& auxiliaries, bool is_part) {
  if (!verifier_.take(auxiliaries)) return false;
  const Module& module = verifier_.module();
  const int64_t size = module.clauses.total(), refund = policy::kRefund * size;
  budget_.spend(size);
  if (!is_sure_ && !may_be_encoding(module, length(auxiliaries))) return false;
  if (!tried_.insert(mix(hash_of(auxiliaries), 2 * size + thorough_)).second) return false;
  std::vector<Auxiliaries>& alike = alike_[hash_of(verifier_.boundary())];
  alike.push_back(auxiliaries);
  int& failures = failures_[mix(mix(module.boundary, module.variables.size()), 2 * size + thorough_)];
  if (failures >= policy::kTriesPerShape) return false;
  ++failures;

  const bool overdraws = !is_sure_ && circuit_ && may_be_adder(verifier_, *circuit_);
  const int64_t pairs = int64_t{module.clauses.size()} * std::min(module.boundary, 4 * length(auxiliaries));
  auto steps = [&](bool is_thorough, int64_t means) {
    return std::min(
        policy::kLeastSteps + (is_thorough ? policy::kThoroughSteps : policy::kQuickSteps) * pairs,
        means / (!is_thorough && 2 * size > clauses_.total() ? policy::kGiantShare : 2) / policy::kStepCost);
  };
  std::optional<Verdict> verdict = verifier_.verdict({
      .along_tree =
          std::min(policy::kLeastSteps + policy::kTreeSteps * size, overdraft_.left() / policy::kStepCost),
      .describing = steps(thorough_, budget_.left()),
      .quantifying = steps(
          thorough_ || overdraws,
          overdraws ? std::max(budget_.left(), overdraft_.left() / policy::kAdderShare) : budget_.left()),
  });
  const int64_t cost = policy::kStepCost * (verifier_.steps() + size);
  budget_.note(cost);
  if (!verdict || (!is_sure_ && is_accident(verdict->description))) {
    has_given_up_ |= (overdraws || is_sure_) && verifier_.ran_out();
    if (overdraws && cost > budget_.left() / 2) {
      overdraft_.grant(-overdraft_.left() * 3 / 4);
    } else {
      budget_.grant(-cost);
    }
    return false;
  }
  failures = -policy::kTriesPerShape;
  if (!thorough_ && verdict->description.intricacy() > 1 && (is_part || !looks_whole(verifier_, circuit_))) {
    // The thorough search will take it, if nothing better comes first.
    budget_.grant(std::min(2 * cost, refund));
    if (!is_part || length(auxiliaries) > module.boundary) put_off_.push_back(auxiliaries);
    return false;
  }
  alike.pop_back();
  const bool is_count =
      module.boundary >= policy::kSmallestCount && length(verdict->clauses) >= module.boundary;
  budget_.grant(is_count ? refund : refund / policy::kSmallShare);
  install(std::move(*verdict));
  return true;
}

void Revealer::install(Verdict verdict) {
  ASSERT(passes_audit(verdict, verifier_.boundary(), clauses_));
  auxiliaries_ += length(verifier_.module().variables) - verifier_.module().boundary;
  pass_.add_module(verdict, clauses_, numbering_);
  for (int c : verdict.clauses) clauses_.remove(c);
  for (const Constraint& constraint : verdict.description.constraints) {
    if (const std::optional<Lists> clauses = as_clauses(constraint)) {
      for (int c = 0; c < clauses->size(); ++c) clauses_.add((*clauses)[c]);
    } else {
      clauses_.add(constraint);
    }
  }
  found_.push_back(std::move(verdict.description));
}

}  // namespace symbreak
