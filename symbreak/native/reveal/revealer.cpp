#include "revealer.hpp"

#include "audit.hpp"
#include "looks.hpp"
#include "strengthening.hpp"

namespace symbreak {
namespace {

uint64_t hash_of(std::span<const Var> variables) {
  return std::accumulate(variables.begin(), variables.end(), uint64_t{0},
                         [](uint64_t sum, Var v) { return sum + mix(v); });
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
  Budget all = budget_, misses = budget_;
  all.spend(allowed - policy::kPasses * allowed);
  Auxiliaries found =
      knots(clauses_, *circuit_, guess == Guess::knots ? Auxiliaries() : guessed(Guess::wires), all, misses);
  budget_.spend((allowed - misses.left()) / 2);
  return guesses_[guess] = std::move(found);
}

bool Revealer::replace(Guess guess, bool thorough) {
  if (is_spent()) return false;
  const Auxiliaries& auxiliaries = guessed(guess);
  if (auxiliaries.empty()) return false;
  is_sure_ = guess == Guess::all;
  thorough_ = thorough || is_sure_;
  Splitter splitter(clauses_);
  const bool may_cut = guess <= Guess::wires_and_knots;
  std::vector<Auxiliaries> parts = splitter.components(auxiliaries);
  std::ranges::stable_sort(parts, {}, &Auxiliaries::size);
  auto is_copy = [&](size_t k) {
    return k > 0 && k < parts.size() && parts[k - 1].size() >= policy::kCopy * parts[k].size();
  };
  for (size_t i = 0; i < parts.size(); ++i) {
    has_copy_ = is_copy(i) || is_copy(i + 1);
    search(parts[i], splitter, may_cut ? 0 : policy::kMostCuts);
  }
  // Some encodings have parts that share no auxiliary, such as the bits of a binary one.
  for (const auto& [_, alike] : std::exchange(alike_, {})) {
    Auxiliaries all;
    for (const Auxiliaries& part : alike) all.insert(all.end(), part.begin(), part.end());
    if (alike.size() > 1 && !is_spent()) attempt(all, false, 0);
  }
  alike_.clear();
  if (!clauses_.commit()) return false;
  end_pass();
  return true;
}

// If the auxiliaries as a whole encode nothing, some are the problem's own. The gentlest cut that applies
// comes first.
void Revealer::search(const Auxiliaries& auxiliaries, Splitter& splitter, int cuts) {
  if (is_spent()) return;
  for (Var v : auxiliaries) budget_.spend((has_copy_ ? 1 : policy::kPasses) * length(clauses_.of(v)));
  Auxiliaries rest = cuts == 0 ? splitter.without_hubs(auxiliaries, policy::kPlainHub) : auxiliaries;
  auto is_whole = [&] { return rest.size() == auxiliaries.size(); };
  if (is_whole()) {
    const bool may_cut = auxiliaries.size() > 1 && cuts < policy::kMostCuts;
    const Auxiliaries joints = may_cut ? splitter.joints(auxiliaries, true) : Auxiliaries();
    if (attempt(auxiliaries, cuts > 0, length(joints)) || !may_cut) return;
    if (cuts == 0 && joints.empty() && attempt_with_missed(auxiliaries)) return;
    rest = splitter.without(auxiliaries, cuts < policy::kMostLayers ? lowest(joints, *circuit_) : joints);
  }
  if (is_whole() && cuts < policy::kMostLayers) rest = splitter.without_bridges(auxiliaries, *circuit_);
  if (is_whole()) rest = splitter.without_hubs(auxiliaries, policy::kSlightHub);
  for (int depth = 1; is_whole() && thorough_ && depth <= policy::kMostLayers; ++depth)
    rest = splitter.without_shared(auxiliaries, *circuit_, depth);
  if (is_whole() && thorough_) rest = splitter.without(auxiliaries, splitter.joints(auxiliaries, false));
  if (is_whole()) return;
  for (const Auxiliaries& part : splitter.components(rest)) search(part, splitter, cuts + 1);
}

bool Revealer::attempt_with_missed(Auxiliaries auxiliaries) {
  const size_t guessed = auxiliaries.size();
  for (int layer = 0;
       layer < policy::kMostCuts && auxiliaries.size() < 2 * guessed && verifier_.take(auxiliaries);
       ++layer) {
    budget_.spend(verifier_.module().clauses.total());
    const Auxiliaries missed = missed_auxiliaries(verifier_);
    if (missed.empty()) return layer > 0 && attempt(auxiliaries, false, 0);
    auxiliaries.insert(auxiliaries.end(), missed.begin(), missed.end());
  }
  return false;
}

bool Revealer::attempt(const Auxiliaries& auxiliaries, bool is_part, int joints) {
  if (!verifier_.take(auxiliaries)) return false;
  const Module& module = verifier_.module();
  const int64_t refund = policy::kRefund * module.clauses.total();
  if (!is_sure_ && module.boundary < policy::kSmallestBoundary) return false;
  if (has_own_inputs(module, length(auxiliaries))) {
    budget_.spend(refund / policy::kSmallShare);
    return false;
  }
  std::vector<Auxiliaries>& alike = alike_[hash_of(verifier_.boundary())];
  alike.push_back(auxiliaries);
  int& failures =
      failures_[mix(mix(module.boundary, module.variables.size()), 2 * module.clauses.total() + thorough_)];
  if (failures >= policy::kTriesPerShape) return false;
  ++failures;

  const Looks looks = looks_of(verifier_, circuit_, length(auxiliaries), joints, has_copy_);
  const int share = looks == Looks::counter ? 1 : policy::kGatesShare;
  const bool overdraws = looks >= Looks::adder && overdraft_.left() / share > budget_.left() / 2;
  const int64_t means = overdraws ? overdraft_.left() / share : budget_.left() / 2;
  const int64_t fair = fair_steps(module, length(auxiliaries), looks, thorough_);
  std::optional<Verdict> verdict = verifier_.verdict(std::min(fair, means / policy::kStepCost));
  const int64_t cost = policy::kStepCost * verifier_.steps();
  if (!verdict || (!is_sure_ && is_accident(verdict->description))) {
    // A failure with all the means leaves a quarter of the overdraft.
    overdraws ? overdraft_.spend(std::min(4 * share * cost, overdraft_.left() * 3 / 4)) : budget_.spend(cost);
    return false;
  }
  failures = -policy::kTriesPerShape;
  if (!thorough_ && verdict->description.intricacy() > 1 && (is_part || !looks_whole(verifier_, circuit_))) {
    // The thorough search will take it, if nothing better comes first.
    budget_.spend(-std::min(2 * cost, refund));
    return false;
  }
  alike.pop_back();
  const bool is_count =
      module.boundary >= policy::kSmallestCount && length(verdict->clauses) >= module.boundary;
  budget_.spend(is_count ? -refund : -refund / policy::kSmallShare);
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
