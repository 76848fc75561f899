#pragma once

// Edge assembly crossover, EAX (Nagata and Kobayashi, 2013). A child is parent A with the legs of one AB-cycle
// exchanged for those of B. That may leave several subtours, and the smallest is joined to another by the cheapest
// exchange of two legs, until one is left.
//
// A child differs from A in a few legs, so it is made on a copy of A and then undone. Its subtours are found over the
// segments into which the AB-cycle cuts A, and not node by node.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/genetic/member.hpp>
#include <kinopath/tours/detail/neighbour_lists.hpp>

namespace kinopath::detail {

template <class = void>
class EdgeAssembly {
 public:
  /// The references must outlive it.
  EdgeAssembly(const Circuit& circuit, const NeighbourLists& neighbours)
      : circuit_{&circuit}, neighbours_{&neighbours}, marks_(circuit.size()) {}

  /// The parent must not change while it has children made.
  void take_parent(const Member<>& parent) {
    parent_ = &parent;
    legs_ = parent.legs();
    touched_.clear();
  }

  /// Returns how much shorter than its parent the child is, or nothing if it is not.
  [[nodiscard]] std::optional<double> make_child(std::span<const Port> ab_cycle) {
    restore_parent();
    exchange(ab_cycle);
    if (gain_ <= circuit_->tolerance()) return std::nullopt;  // Merging all but never gains.
    find_subtours();
    for (std::size_t left = sizes_.size(); left > 1; --left) {
      if (!merge_smallest_subtour()) return std::nullopt;
    }
    if (gain_ <= circuit_->tolerance()) return std::nullopt;
    return gain_;
  }

  /// The child's legs that the parent does not have at the same ports, each once.
  [[nodiscard]] const std::vector<PortJoin>& joins() {
    std::sort(touched_.begin(), touched_.end());
    touched_.erase(std::unique(touched_.begin(), touched_.end()), touched_.end());
    joins_.clear();
    for (const Port port : touched_) {
      const PortLeg& leg = legs_[port];
      if (port < leg.mate && leg.mate != parent_->legs()[port].mate) joins_.push_back({port, leg});
    }
    return joins_;
  }

 private:
  static constexpr std::size_t merged = std::numeric_limits<std::size_t>::max();  // In place of a size or a subtour.

  /// Joins two ports to each other, and their mates likewise.
  struct Merger {
    Port inside = 0;
    Port outside = 0;
    double loss = 0;
  };

  void join(const PortJoin& one) {
    touched_.push_back(one.port);
    touched_.push_back(one.leg.mate);
    Member<>::join(legs_, one);
  }

  void restore_parent() {
    for (const Port port : touched_) legs_[port] = parent_->legs()[port];
    touched_.clear();
    cuts_.clear();
    gain_ = 0;
  }

  void exchange(std::span<const Port> ab_cycle) {
    for (std::size_t i = 0; i < ab_cycle.size(); ++i) {
      const Port port = ab_cycle[i];
      const PortLeg& old = parent_->legs()[port];
      const Port next = ab_cycle[i + 1 < ab_cycle.size() ? i + 1 : 0];
      const double cost = cost_between(*circuit_, old.mate, next);
      cuts_.push_back(parent_->rank_of(node_of(is_way_out(port) ? port : old.mate)));
      join({old.mate, {next, cost}});
      gain_ += old.cost - cost;
    }
  }

  /// A segment ends with the rank of its cut. The first runs on from the last cut, round the end of the order.
  [[nodiscard]] std::size_t segment_of(std::size_t node) const {
    const auto cut = std::lower_bound(cuts_.begin(), cuts_.end(), parent_->rank_of(node));
    return cut == cuts_.end() ? 0 : static_cast<std::size_t>(cut - cuts_.begin());
  }

  [[nodiscard]] std::size_t first_rank_of(std::size_t segment) const {
    const std::size_t rank = (segment == 0 ? cuts_.back() : cuts_[segment - 1]) + 1;
    return rank == parent_->size() ? 0 : rank;
  }

  [[nodiscard]] std::size_t size_of(std::size_t segment) const {
    return segment == 0 ? cuts_.front() + parent_->size() - cuts_.back() : cuts_[segment] - cuts_[segment - 1];
  }

  void find_subtours() {
    std::sort(cuts_.begin(), cuts_.end());
    subtour_of_.assign(cuts_.size(), merged);
    sizes_.clear();
    for (std::size_t first = 0; first < cuts_.size(); ++first) {
      if (subtour_of_[first] != merged) continue;
      sizes_.push_back(0);
      bool is_forward = true;
      for (std::size_t segment = first; subtour_of_[segment] == merged;) {
        subtour_of_[segment] = sizes_.size() - 1;
        sizes_.back() += size_of(segment);
        const Port leaving =
            is_forward ? port_out_of(parent_->at(cuts_[segment])) : port_into(parent_->at(first_rank_of(segment)));
        const Port entering = legs_[leaving].mate;
        segment = segment_of(node_of(entering));
        is_forward = !is_way_out(entering);
      }
    }
  }

  /// Lists a subtour's nodes in `inside_`, and marks them.
  void gather(std::size_t subtour) {
    ++mark_;
    inside_.clear();
    for (std::size_t segment = 0; segment < cuts_.size(); ++segment) {
      if (subtour_of_[segment] != subtour) continue;
      for (std::size_t rank = first_rank_of(segment), left = size_of(segment); left > 0; --left) {
        inside_.push_back(parent_->at(rank));
        marks_[inside_.back()] = mark_;
        if (++rank == parent_->size()) rank = 0;
      }
    }
  }

  void consider(Port inside, Port outside, double cost, Merger& best) const {
    const double first_half = cost - legs_[inside].cost - legs_[outside].cost;
    if (first_half >= best.loss) return;
    const double loss = first_half + cost_between(*circuit_, legs_[inside].mate, legs_[outside].mate);
    if (loss < best.loss) best = {inside, outside, loss};
  }

  /// False if that would cost the child all its gain.
  [[nodiscard]] bool merge_smallest_subtour() {
    const auto smallest = static_cast<std::size_t>(std::min_element(sizes_.begin(), sizes_.end()) - sizes_.begin());
    gather(smallest);
    Merger best{.loss = gain_};
    const bool is_symmetric = circuit_->costs().is_symmetric();
    for (const std::uint32_t node : inside_) {
      for (const auto& [other, cost] : (*neighbours_)[node]) {
        if (marks_[other] == mark_) continue;
        consider(port_into(node), port_out_of(other), cost, best);
        if (!is_symmetric) continue;
        consider(port_into(node), port_into(other), cost, best);
        consider(port_out_of(node), port_into(other), cost, best);
        consider(port_out_of(node), port_out_of(other), cost, best);
      }
    }
    if (best.loss == gain_) return false;

    const Port inner_mate = legs_[best.inside].mate;
    const Port outer_mate = legs_[best.outside].mate;
    join({best.inside, {best.outside, cost_between(*circuit_, best.inside, best.outside)}});
    join({inner_mate, {outer_mate, cost_between(*circuit_, inner_mate, outer_mate)}});
    gain_ -= best.loss;

    const std::size_t host = subtour_of_[segment_of(node_of(best.outside))];
    std::replace(subtour_of_.begin(), subtour_of_.end(), smallest, host);
    sizes_[host] += std::exchange(sizes_[smallest], merged);
    return true;
  }

  const Circuit* circuit_;
  const NeighbourLists* neighbours_;
  const Member<>* parent_ = nullptr;

  std::vector<PortLeg> legs_;  // The child's.
  std::vector<Port> touched_;
  std::vector<PortJoin> joins_;
  double gain_ = 0;

  std::vector<std::uint32_t> cuts_;      // The ranks after which the AB-cycle cuts the parent.
  std::vector<std::size_t> subtour_of_;  // By segment.
  std::vector<std::size_t> sizes_;       // By subtour.
  std::vector<std::uint32_t> inside_;
  std::vector<std::uint64_t> marks_;  // By node. Those inside have the latest.
  std::uint64_t mark_ = 0;
};

}  // namespace kinopath::detail
