// The check, for builds with assertions, that the group of a learned clause follows from its premises.
//
// If a generator is a stable extension, it takes the resolution to one among instances of the premises. So
// unit propagation on those instances refutes the negation of the image. No transporter or chain is used to
// see that.
#pragma once

#include "zapsolver/native/groups/extensions.hpp"

namespace zap {

// It has its own meter and works on copies of the groups, since what a group has computed steers the search.
class GroupAudit {
 public:
  // Gives the audit its work for one more clause, and tells whether that clause can be checked.
  bool admit(int variables);
  // False only if an image does not follow. Premises with too many instances to list pass unchecked.
  bool images_follow(const std::vector<Premise>& premises, std::span<const Lit> resolvent,
                     const Group& group);

 private:
  bool has_work() const { return meter_.work() < granted_; }
  Group copy_of(const Group& group);
  bool is_implied(const Clause& clause, const std::vector<Clause>& known);

  Meter meter_;
  int64_t granted_ = policy::kAuditWork;
};

}  // namespace zap
