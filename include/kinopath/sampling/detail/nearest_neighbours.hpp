#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <type_traits>
#include <variant>
#include <vector>

#include <kinopath/sampling/detail/kd_forest.hpp>
#include <kinopath/sampling/detail/nearest_few.hpp>
#include <kinopath/spaces/detail/operations.hpp>

namespace kinopath::detail {

/// Grows a full vector by a quarter, where it would double by itself and so nearly double a large tree's memory.
template <class Item>
void make_room(std::vector<Item>& items) {
  if (items.size() == items.capacity()) items.reserve(items.size() + items.size() / 4 + 64);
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

/// Exact nearest neighbours by a space's own distance, in either direction. The embedding rules out the states that
/// must be too far, and the rest are measured in batches. Without an embedding, all are measured.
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
    for (const double guess : {1.15 * usual_radius_, 1.8 * usual_radius_, radius}) {
      found = nearest_within(query, direction, count, std::min(guess, radius));
      if (found.size() == count || guess >= radius) break;
    }
    const double reached = nearest_.radius();
    usual_radius_ = usual_radius_ > 0 ? 0.8 * usual_radius_ + 0.2 * std::min(reached, 2 * usual_radius_) : reached;
    return found;
  }

 private:
  static constexpr std::size_t smallest_batch = 16;
  static constexpr std::size_t largest_batch = 32;

  [[nodiscard]] std::span<const Neighbour> nearest_within(const State& query, Direction direction, std::size_t count,
                                                          double radius) {
    nearest_.reset(count, radius);
    Search search{this, &query, direction, std::clamp(count, smallest_batch, largest_batch)};
    if constexpr (EmbeddedSpace<Space>) {
      forest_.search(space_.embed(query), search);
    } else {
      for (NodeId node = 0; node < states_.size(); ++node) search.visit(node, 0);
    }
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
      const double radius = self->nearest_.radius() * (1 + 1e-9) + 1e-7;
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

  Space space_;
  std::vector<State> states_;
  ForestFor<Space>::Type forest_;
  NearestFew nearest_;
  double usual_radius_ = 0;  // Of the latest searches for many neighbours.
  std::vector<State> batch_;
};

}  // namespace kinopath::detail
