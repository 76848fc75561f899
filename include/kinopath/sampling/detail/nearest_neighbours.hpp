#pragma once

// The index of nearest neighbours that all sampling planners share: filter and refine. A kd-tree over the space's
// embedding rules out the states that must be too far, and the rest are measured by the space's own distance, in
// batches. Invariant: the embedding never overstates a distance, so the answer is exact, even for a car, whose distance
// is no metric. Without an embedding, all states are measured. A forward car has a sharper filter, for searches
// whose radius is known.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <type_traits>
#include <variant>
#include <vector>

#include <kinopath/sampling/detail/k_nearest.hpp>
#include <kinopath/sampling/detail/kd_forest.hpp>
#include <kinopath/sampling/detail/reach_filter.hpp>
#include <kinopath/spaces/car_space.hpp>
#include <kinopath/spaces/detail/operations.hpp>

namespace kinopath::detail {

/// Grows a full vector by a quarter, where it would double by itself and so nearly double a large tree's memory.
template <class Item>
void make_room(std::vector<Item>& items) {
  constexpr std::size_t least_growth = 64;  // So that a small one does not grow often.
  if (items.size() == items.capacity()) items.reserve(items.size() + items.size() / 4 + least_growth);
}

template <class Space>
struct ForestFor {
  using Type = std::monostate;
};

template <EmbeddedSpace Space>
struct ForestFor<Space> {
  using Embedding = std::remove_cvref_t<decltype(std::declval<Space>().embed(std::declval<typename Space::State>()))>;
  using Type = KdForest<Vector<Embedding::RowsAtCompileTime>>;
};

/// Exact nearest neighbours by a space's own distance, in either direction.
template <ConfigurationSpace Space>
class NearestNeighbours {
 public:
  using State = Space::State;

  explicit NearestNeighbours(Space space) : space_{std::move(space)} {}

  [[nodiscard]] const Space& space() const { return space_; }
  [[nodiscard]] std::size_t size() const { return states_.size(); }
  [[nodiscard]] const State& operator[](NodeId node) const { return states_[node]; }

  [[nodiscard]] const std::vector<State>& states() const { return states_; }

  void clear() {
    states_.clear();
    usual_radius_ = 0;
    if constexpr (EmbeddedSpace<Space>) forest_.clear();
    if constexpr (is_forward_car) reach_filter_.clear();
  }

  /// Now and then it sorts all the states anew, and puts that off if the meter is spent.
  NodeId add(const State& state, [[maybe_unused]] BudgetMeter& meter) {
    if constexpr (EmbeddedSpace<Space>) forest_.add(space_.embed(state), meter);
    make_room(states_);
    states_.push_back(state);
    return static_cast<NodeId>(states_.size() - 1);
  }

  /// The `count` states, at least 1, with the shortest motions from `query` (outward) or to it (inward), in no order.
  /// None is beyond `radius`. The next search overwrites them.
  [[nodiscard]] std::span<const Neighbour> nearest(const State& query, Direction direction, std::size_t count,
                                                   double radius = infinity) {
    if (!EmbeddedSpace<Space> || count < smallest_batch || count > size())
      return nearest_within(query, direction, count, radius);

    // Neighbourhoods are much of a size, and a search that starts with a tight bound visits and sorts far fewer states.
    std::span<const Neighbour> found;
    for (const double guess : {first_guess * usual_radius_, second_guess * usual_radius_, radius}) {
      found = nearest_within(query, direction, count, std::min(guess, radius));
      if (found.size() == count || guess >= radius) break;
    }
    update_usual_radius(nearest_.radius());
    return found;
  }

 private:
  static constexpr bool is_forward_car = std::is_same_v<Space, DubinsSpace>;

  // A smaller batch leaves SIMD lanes idle, and a larger one keeps the search waiting for a tighter radius.
  static constexpr std::size_t smallest_batch = 16;
  static constexpr std::size_t largest_batch = 32;

  // Times the usual radius. The first is mostly enough, and the second serves by a wall, where states are fewer.
  static constexpr double first_guess = 1.15;
  static constexpr double second_guess = 1.8;

  /// A moving average, on which one far query has a bounded effect.
  void update_usual_radius(double latest) {
    constexpr double weight_of_latest = 0.2;
    constexpr double max_growth = 2;
    if (usual_radius_ > 0) {
      usual_radius_ =
          (1 - weight_of_latest) * usual_radius_ + weight_of_latest * std::min(latest, max_growth * usual_radius_);
    } else {
      usual_radius_ = latest;
    }
  }

  [[nodiscard]] std::span<const Neighbour> nearest_within(const State& query, Direction direction, std::size_t count,
                                                          double radius) {
    nearest_.reset(count, radius);
    Search search{this, &query, direction, std::clamp(count, smallest_batch, largest_batch)};
    filter(search, radius);
    if constexpr (BatchSpace<Space>) search.measure_waiting();
    return nearest_.finish();
  }

  struct Search {
    NearestNeighbours* self;
    const State* query;
    Direction direction;
    std::size_t batch;
    std::size_t waiting = 0;
    std::array<NodeId, largest_batch> nodes{};

    /// A little wide, so that neither rounding nor a tie hides a neighbour.
    [[nodiscard]] double squared_radius() const {
      constexpr double relative_slack = 1e-9;
      constexpr double absolute_slack = 1e-7;
      const double radius = self->nearest_.radius() * (1 + relative_slack) + absolute_slack;
      return radius * radius;
    }

    KINOPATH_INLINE void visit(NodeId node, double /*square*/) {
      if constexpr (BatchSpace<Space>) {
        nodes[waiting++] = node;
        if (waiting == batch) measure_waiting();
      } else {
        self->nearest_.offer({distance_along(self->space_, *query, direction, self->states_[node]), node});
        self->nearest_.thin_if_crowded();
      }
    }

    /// The states lie far apart in memory. Fetched together, their loads overlap.
    void measure_waiting() {
      self->batch_.resize(std::max(self->batch_.size(), waiting), *query);
      for (std::size_t i = 0; i < waiting; ++i) self->batch_[i] = self->states_[nodes[i]];
      std::array<double, largest_batch> distances;
      distances_between(self->space_, *query, direction, {self->batch_.data(), waiting}, {distances.data(), waiting});
      for (std::size_t i = 0; i < waiting; ++i) self->nearest_.offer({distances[i], nodes[i]});
      self->nearest_.thin_if_crowded();
      waiting = 0;
    }
  };

  /// Shows a search the states that may be within a radius.
  void filter(Search& search, [[maybe_unused]] double radius) {
    if constexpr (is_forward_car) {
      if (radius > 0 && radius <= second_guess * usual_radius_) {
        const double wide = std::sqrt(search.squared_radius());
        for (const NodeId node :
             reach_filter_.near(states_, *search.query, search.direction, wide, space_.turn_radius()))
          search.visit(node, 0);
        return;
      }
    }
    if constexpr (EmbeddedSpace<Space>) {
      forest_.search(space_.embed(*search.query), search);
    } else {
      for (NodeId node = 0; node < states_.size(); ++node) search.visit(node, 0);
    }
  }

  Space space_;
  std::vector<State> states_;
  ForestFor<Space>::Type forest_;
  std::conditional_t<is_forward_car, ReachFilter<>, std::monostate> reach_filter_;
  KNearest<> nearest_;
  double usual_radius_ = 0;  // Of the latest searches for many neighbours.
  std::vector<State> batch_;
};

}  // namespace kinopath::detail
