// The definitions and steps of a refutation, as docs/zap/refutations.md describes it.
#include <charconv>
#include <string>

#include "witnesses.hpp"

namespace zap {
namespace {

constexpr size_t kPieceOfText = 1 << 20;

// A keyword, and numbers in parts between colons.
class Line {
 public:
  Line(std::string_view keyword, const std::vector<int>& names) : text_(keyword), names_(names) {}

  const std::string& text() const { return text_; }
  Line& part() {
    text_ += " :";
    return *this;
  }
  Line& number(int number) {
    char digits[16] = {' '};
    text_.append(digits, std::to_chars(digits + 1, std::end(digits), number).ptr);
    return *this;
  }
  Line& numbers(std::span<const int> numbers) {
    for (int each : numbers) number(each);
    return *this;
  }
  // The empty entry of a table becomes 0.
  Line& literal(Lit l) {
    const int name = l < 0 ? 0 : names_.empty() ? variable(l) + 1 : names_[variable(l)];
    return number(is_negative(l) ? -name : name);
  }
  Line& literals(std::span<const Lit> literals) {
    for (Lit l : literals) literal(l);
    return *this;
  }
  Line& parts(const std::vector<Clause>& parts) {
    for (const Clause& each : parts) (&each == parts.data() ? *this : part()).literals(each);
    return *this;
  }

 private:
  std::string text_;
  const std::vector<int>& names_;
};

class Writer {
 public:
  Writer(const Proof& proof, const std::vector<int>& names, const std::function<void()>& poll,
         const std::function<void(std::string_view)>& write)
      : proof_(proof), names_(names), write_(write), witnesses_(proof, poll) {}

  void run() {
    const Step last = proof_.refutation();
    steps_.assign(last + 1, 0);
    steps_[last] = 1;
    for (Step step = last; step >= 0; --step) {
      if (!steps_[step]) continue;
      for (Step premise : proof_.premises(step)) steps_[premise] = 1;
    }
    for (int step = 0, count = 0; step <= last; ++step) {
      if (!steps_[step]) continue;
      emit(line_of(step));
      steps_[step] = ++count;
    }
    write_(text_);
  }

 private:
  // Definitions of one kind, numbered from 1. Equal ones share a line.
  template <class Item>
  struct Definitions {
    std::unordered_map<const Item*, int> by_address;
    std::unordered_map<std::string, int> by_text;
  };

  Line start(std::string_view keyword) const { return {keyword, names_}; }
  void emit(const Line& line) {
    text_.append(line.text()).push_back('\n');
    if (text_.size() < kPieceOfText) return;
    write_(text_);
    text_.clear();
  }
  template <class Item>
  int define(const Item& item, Definitions<Item>& known) {
    if (const auto found = known.by_address.find(&item); found != known.by_address.end())
      return found->second;
    const Line line = line_of(item);
    const auto [entry, fresh] = known.by_text.try_emplace(line.text(), length(known.by_text) + 1);
    if (fresh) emit(line);
    return known.by_address[&item] = entry->second;
  }

  Line line_of(const Permutation& g) {
    Line line = start("permutation");
    for (auto [from, to] : g.moves()) line.literal(from).literal(to);
    return line;
  }

  Line line_of(const Tuples& tuples) {
    std::map<int, int> sizes;  // by the first point of each sort
    for (int point = 0; point < tuples.points(); ++point) ++sizes[tuples.sort_start(point)];
    Line line = start("table");
    for (auto [first, size] : sizes) line.number(size);
    for (const Tuples::Predicate& predicate : tuples.predicates()) {
      line.part();
      for (const Tuples::Argument& argument : predicate.arguments)
        line.number(static_cast<int>(std::distance(sizes.begin(), sizes.find(argument.first))));
      line.part().literals(std::span(tuples.table()).subspan(predicate.start, predicate.size));
    }
    return line;
  }

  Line line_of(const Group& group) {
    std::vector<Clause> parts;
    if (group.is_flips()) {
      for (const Permutation& g : group.generators()) {
        Clause& negated = parts.emplace_back();
        for (auto move : g.moves()) negated.push_back(move.from);
      }
      return start("flips").parts(parts);
    }
    if (!group.young()) {
      Line line = start("generated");
      for (const Permutation& g : group.generators()) line.number(define(g, permutations_));
      return line;
    }
    const auto& [tuples, classes] = *group.young();
    if (!tuples->is_plain()) return start("product").number(define(*tuples, tables_)).part().numbers(classes);
    parts.resize(classes.size());
    for (int point = 0; point < length(classes); ++point)
      parts[classes[point]].push_back(tuples->plain_literal(point));
    std::erase_if(parts, [](const Clause& block) { return block.size() < 2; });
    return start("symmetric").parts(parts);
  }

  Line line_of(Step step) {
    if (proof_[step].rule == Proof::Rule::kInstance) return instance_line(step);
    const bool is_input = proof_[step].rule == Proof::Rule::kInput;
    Line line = start(is_input ? "input" : "resolvent");
    line.number(define(*proof_[step].group, groups_)).part().literals(proof_.clause(step));
    if (!is_input) line.part();
    for (Step premise : proof_.premises(step)) line.number(steps_[premise]);
    return line;
  }

  Line instance_line(Step step) {
    const Step of = proof_.premises(step)[0];
    const Group& group = *proof_[step].group;
    Line line = start("instance");
    line.number(steps_[of]).part();
    if (group.is_flips()) {
      Clause original(proof_.clause(of).begin(), proof_.clause(of).end());
      std::ranges::sort(original);
      for (Lit l : proof_.clause(step)) {
        if (!std::ranges::binary_search(original, l)) line.literal(unsigned_literal(l));
      }
    } else if (!group.young()) {
      line.number(define(witnesses_.element(step), permutations_));
    } else if (group.young()->tuples->is_plain()) {
      line.literals(proof_.clause(step));
    } else {
      line.numbers(witnesses_.moves(step));
    }
    return line;
  }

  const Proof& proof_;
  const std::vector<int>& names_;
  const std::function<void(std::string_view)>& write_;
  Witnesses witnesses_;
  std::string text_;
  std::vector<int> steps_;  // 0 for a step that is not needed, and its number once it is written
  Definitions<Permutation> permutations_;
  Definitions<Tuples> tables_;
  Definitions<Group> groups_;
};

}  // namespace

void write_refutation(const Proof& proof, const std::vector<int>& names, const std::function<void()>& poll,
                      const std::function<void(std::string_view)>& write) {
  ASSERT(proof.refutation() != kNoStep);
  Writer(proof, names, poll, write).run();
}

}  // namespace zap
