// The fast path for flips. Every instance has the same variables, and its signs solve linear equations.
#pragma once

#include "transporter.hpp"

namespace zap {

class FlipTransporter : public Transporter {
 public:
  FlipTransporter(const Clause& clause, const Group& group, Context& context);

  std::optional<Clause> transport(const Query& query, Lit containing) override;
  void propagate(const Query& query, News news, std::vector<Note>& notes) override;
  // Only the last free variable can be implied, so two are watched. They start as the clause's first two.
  std::optional<std::vector<Var>> triggers() const override;
  Var replace_trigger(Var assigned, std::span<const uint8_t> states) override;
  bool has_choice() const override { return false; }

 private:
  Clause clause_;
  int checks_;
  std::vector<Bits> columns_;  // for each literal, the checks that negating it changes
  std::array<int, 2> watched_{0, 1};
  Context& context_;
};

}  // namespace zap
