#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <variant>
#include <vector>

#include <kinopath/sampling/detail/kd_forest.hpp>
#include <kinopath/spaces/detail/operations.hpp>

namespace kinopath::detail {

/// A state's number in an index, and its node's in a tree.
using NodeId = std::uint32_t;

/// Grows a full vector by a quarter, where it would double by itself and so nearly double a large tree's memory.
template <class Item>
void make_room(std::vector<Item>& items) {
  if (items.size() == items.capacity()) items.reserve(items.size() + items.size() / 4 + 64);
}

struct Neighbour {
  double distance;
  NodeId node;

  friend bool operator<(const Neighbour& a, const Neighbour& b) {
    return a.distance < b.distance || (a.distance == b.distance && a.node < b.node);
  }
};

/// Keeps the `count` nearest of the neighbours that it is offered. It thins them only now and then, which costs a
/// constant time for each where a heap would cost a logarithm.
class NearestFew {
 public:
  void reset(std::size_t count, double radius) {
    kept_.clear();
    count_ = count;
    radius_ = radius;
  }

  /// No neighbour beyond this can be among the nearest.
  [[nodiscard]] double radius() const { return radius_; }

  void offer(const Neighbour& neighbour) {
    if (neighbour.distance > radius_) return;
    if (count_ > 1 || kept_.empty()) kept_.push_back(neighbour);
    if (count_ == 1) radius_ = (kept_[0] = std::min(kept_[0], neighbour)).distance;
  }

  void thin_if_crowded() {
    if (count_ > 1 && kept_.size() >= (radius_ == infinity ? count_ : 2 * count_)) thin();
  }

  /// The nearest, in no order.
  [[nodiscard]] std::span<const Neighbour> finish() {
    if (kept_.size() > count_) thin();
    return kept_;
  }

 private:
  void thin() {
    std::nth_element(kept_.begin(), kept_.begin() + static_cast<std::ptrdiff_t>(count_ - 1), kept_.end());
    kept_.resize(count_);
    radius_ = kept_.back().distance;
  }

  std::vector<Neighbour> kept_;
  std::size_t count_ = 1;
  double radius_ = infinity;
};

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
    if constexpr (EmbeddedSpace<Space>) forest_.clear();
  }

  NodeId add(const State& state) {
    if constexpr (EmbeddedSpace<Space>) forest_.add(space_.embed(state));
    make_room(states_);
    states_.push_back(state);
    return static_cast<NodeId>(states_.size() - 1);
  }

  /// The `count` states, at least 1, with the shortest motions from `query` (outward) or to it (inward), in no order.
  /// None is beyond `radius`. The next search overwrites them.
  [[nodiscard]] std::span<const Neighbour> nearest(const State& query, Direction direction, std::size_t count,
                                                   double radius = infinity) {
    nearest_.reset(count, radius);
    Search search{this, &query, direction, std::clamp(count, smallest_batch, largest_batch)};
    if constexpr (EmbeddedSpace<Space>) {
      forest_.search(space_.embed(query), search);
    } else {
      for (NodeId node = 0; node < states_.size(); ++node) search.visit(node, 0);
    }
    search.measure_waiting();
    return nearest_.finish();
  }

 private:
  static constexpr std::size_t smallest_batch = 16;
  static constexpr std::size_t largest_batch = 32;

  struct Search {
    NearestNeighbours* self;
    const State* query;
    Direction direction;
    std::size_t batch;

    /// A little wide, so that neither rounding nor a tie hides a neighbour.
    [[nodiscard]] double squared_radius() const {
      const double radius = self->nearest_.radius() * (1 + 1e-9) + 1e-7;
      return radius * radius;
    }

    void visit(NodeId node, double /*square*/) {
      const State& state = self->states_[node];
      if constexpr (BatchSpace<Space>) {
        self->waiting_nodes_.push_back(node);
        self->waiting_states_.push_back(state);
        if (self->waiting_nodes_.size() == batch) measure_waiting();
      } else {
        double distance = 0;
        distances_between(self->space_, *query, direction, {&state, 1}, {&distance, 1});
        self->nearest_.offer({distance, node});
        self->nearest_.thin_if_crowded();
      }
    }

    void measure_waiting() {
      if (self->waiting_nodes_.empty()) return;
      std::array<double, largest_batch> distances;
      const std::span measured{distances.data(), self->waiting_nodes_.size()};
      distances_between(self->space_, *query, direction, self->waiting_states_, measured);
      for (std::size_t i = 0; i < measured.size(); ++i) self->nearest_.offer({measured[i], self->waiting_nodes_[i]});
      self->nearest_.thin_if_crowded();
      self->waiting_nodes_.clear();
      self->waiting_states_.clear();
    }
  };

  Space space_;
  std::vector<State> states_;
  ForestFor<Space>::Type forest_;
  NearestFew nearest_;
  std::vector<NodeId> waiting_nodes_;
  std::vector<State> waiting_states_;
};

}  // namespace kinopath::detail
