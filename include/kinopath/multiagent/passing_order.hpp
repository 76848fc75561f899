#pragma once

// The order in which robots pass the places that they share: the edges between agents of a temporal plan graph (Hönig
// and others, 2016), also called an action dependency graph.

#include <cstddef>
#include <vector>

namespace kinopath {

/// One robot must be through a place before another takes it. A robot's progress is the time, in its own plan, of the
/// point that it has come to: steps for a plan on a graph, and seconds for a trajectory. It lags when the robot is
/// late.
///
/// The rule: the progress of `second` may reach `second_enters` only once that of `first` has reached `first_leaves`.
struct Precedence {
  std::size_t first = 0;
  double first_leaves = 0;
  std::size_t second = 0;
  double second_enters = 0;  ///< At least `first_leaves`. Where they are equal, the two may move at the same time.

  friend bool operator==(const Precedence&, const Precedence&) = default;
};

/// Robots that keep to their paths and to all of these rules never collide, however late any of them is, and those that
/// are furthest behind can always go on. Sorted by `second`, and then by `second_enters`.
using PassingOrder = std::vector<Precedence>;

}  // namespace kinopath
