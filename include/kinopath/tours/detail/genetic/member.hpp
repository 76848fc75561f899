#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/tours/detail/circuit.hpp>

namespace kinopath::detail {

/// One of a node's two ends of legs: where the tour comes in, or where it goes out. A leg joins two ports, which are
/// each other's mates. Where costs are not symmetric, one of them must be of each kind.
using Port = std::uint32_t;

[[nodiscard]] constexpr Port port_into(std::size_t node) { return static_cast<Port>(2 * node); }
[[nodiscard]] constexpr Port port_out_of(std::size_t node) { return static_cast<Port>(2 * node + 1); }
[[nodiscard]] constexpr std::uint32_t node_of(Port port) { return port / 2; }
[[nodiscard]] constexpr bool is_way_out(Port port) { return port % 2 == 1; }
[[nodiscard]] constexpr Port other_port(Port port) { return port ^ 1U; }

/// A leg, as one of its ports sees it.
struct PortLeg {
  Port mate = 0;
  double cost = 0;
};

/// A new leg between two ports.
struct PortJoin {
  Port port;
  PortLeg leg;
};

[[nodiscard]] inline double cost_between(const Circuit& circuit, Port a, Port b) {
  return is_way_out(a) ? circuit(node_of(a), node_of(b)) : circuit(node_of(b), node_of(a));
}

/// A tour of a population. Invariant: it leaves every node by that node's port out.
template <class = void>
class Member {
 public:
  Member(const Circuit& circuit, const std::vector<std::size_t>& cycle)
      : legs_(2 * cycle.size()), order_(cycle.size()), ranks_(cycle.size()) {
    for (std::size_t rank = 0; rank < cycle.size(); ++rank) {
      const std::size_t next = cycle[(rank + 1) % cycle.size()];
      join(legs_, {port_out_of(cycle[rank]), {port_into(next), circuit(cycle[rank], next)}});
    }
    std::vector<PortLeg> scratch;
    rejoin({}, scratch);
  }

  [[nodiscard]] std::size_t size() const { return order_.size(); }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] const std::vector<PortLeg>& legs() const { return legs_; }
  [[nodiscard]] std::uint32_t at(std::size_t rank) const { return order_[rank]; }
  [[nodiscard]] std::uint32_t rank_of(std::size_t node) const { return ranks_[node]; }
  [[nodiscard]] std::uint32_t node_beyond(Port port) const { return node_of(legs_[port].mate); }
  [[nodiscard]] std::vector<std::size_t> cycle() const { return {order_.begin(), order_.end()}; }

  static void join(std::vector<PortLeg>& legs, const PortJoin& join) {
    legs[join.port] = join.leg;
    legs[join.leg.mate] = {join.port, join.leg.cost};
  }

  /// Makes some joins, which must leave one tour, and walks round that to restore the invariant.
  void rejoin(const std::vector<PortJoin>& joins, std::vector<PortLeg>& scratch) {
    for (const PortJoin& one : joins) join(legs_, one);
    scratch.resize(legs_.size());
    length_ = 0;
    Port leaving = port_out_of(0);
    for (std::uint32_t rank = 0; rank < size(); ++rank) {
      const std::uint32_t node = node_of(leaving);
      const PortLeg& leg = legs_[leaving];
      order_[rank] = node;
      ranks_[node] = rank;
      length_ += leg.cost;
      join(scratch, {port_out_of(node), {port_into(node_of(leg.mate)), leg.cost}});
      leaving = other_port(leg.mate);
    }
    legs_.swap(scratch);
  }

 private:
  std::vector<PortLeg> legs_;  // By port.
  std::vector<std::uint32_t> order_;
  std::vector<std::uint32_t> ranks_;
  double length_ = 0;
};

}  // namespace kinopath::detail
