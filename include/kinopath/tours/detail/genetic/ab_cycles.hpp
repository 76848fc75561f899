#pragma once

// AB-cycles (Nagata and Kobayashi, 1997): the legs that only one of two tours A and B has fall into closed walks that
// take a leg of each in turn. To exchange one walk's legs of A for its legs of B leaves every node with two legs.

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/core/random.hpp>
#include <kinopath/tours/detail/genetic/member.hpp>

namespace kinopath::detail {

/// A cycle is the ports by which it sets out along A's legs. A leg of B leads from the end of each to the next.
template <class = void>
class AbCycles {
 public:
  explicit AbCycles(std::size_t nodes) : next_(2 * nodes, none), set_out_at_(nodes, none), arrived_at_(nodes, none) {}

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::span<const Port> operator[](std::size_t cycle) const {
    return std::span{ports_}.subspan(starts_[cycle], starts_[cycle + 1] - starts_[cycle]);
  }

  /// Where a node has two ways on, one is drawn at random.
  void find(const Member<>& a, const Member<>& b, bool is_symmetric, Random& random) {
    ports_.clear();
    starts_.assign(1, 0);
    differing_.clear();
    if (is_symmetric) {
      pair_undirected_legs(a, b, random);
    } else {
      pair_directed_legs(a, b);
    }
    for (const Port port : differing_) {
      if (next_[port] != none) walk_from(port, a);
    }
  }

 private:
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  void pair_directed_legs(const Member<>& a, const Member<>& b) {
    for (Port port = 0; port < next_.size(); ++port) {
      if (a.legs()[port].mate == b.legs()[port].mate) continue;
      differing_.push_back(port);
      next_[port] = b.legs()[port].mate;
    }
  }

  void pair_undirected_legs(const Member<>& a, const Member<>& b, Random& random) {
    for (std::size_t node = 0; node < a.size(); ++node) {
      const Port in = port_into(node);
      const Port out = port_out_of(node);
      const std::pair in_a{a.node_beyond(in), a.node_beyond(out)};
      std::pair in_b{b.node_beyond(in), b.node_beyond(out)};
      // Each of A's ports takes one of B's legs: its own, if B has that too.
      const bool is_crossed = in_a.first == in_b.second || in_a.second == in_b.first;
      const bool is_aligned = in_a.first == in_b.first || in_a.second == in_b.second;
      if (is_crossed || (!is_aligned && random.index(2) == 0)) std::swap(in_b.first, in_b.second);
      if (in_a.first != in_b.first) differing_.push_back(in);
      if (in_a.second != in_b.second) differing_.push_back(out);
      if (in_a.first != in_b.first) next_[in] = port_into(in_b.first);
      if (in_a.second != in_b.second) next_[out] = port_into(in_b.second);
    }
    // So far each has a port of the right node. It is to be the one that took the same leg.
    for (const Port port : differing_) {
      const Port back = next_[next_[port]];
      if (back == none || node_of(back) != node_of(port)) next_[port] = other_port(next_[port]);
    }
  }

  /// Walks until it is back. Whenever it passes a node twice in the same way, what lies between is a cycle of its own.
  void walk_from(Port port, const Member<>& a) {
    while (next_[port] != none) {
      const Port arrival = a.legs()[port].mate;
      if (set_out_at_[node_of(port)] != none) close_from(set_out_at_[node_of(port)], a);
      const std::uint32_t earlier_arrival = arrived_at_[node_of(arrival)];
      set_out_at_[node_of(port)] = static_cast<std::uint32_t>(walk_.size());
      arrived_at_[node_of(arrival)] = static_cast<std::uint32_t>(walk_.size());
      walk_.push_back(port);
      if (earlier_arrival != none) close_from(earlier_arrival + 1, a);
      next_[port] = none;
      port = std::exchange(next_[arrival], none);
    }
    close_from(0, a);
  }

  void close_from(std::size_t first, const Member<>& a) {
    for (std::size_t i = first; i < walk_.size(); ++i) {
      ports_.push_back(walk_[i]);
      set_out_at_[node_of(walk_[i])] = none;
      arrived_at_[a.node_beyond(walk_[i])] = none;
    }
    walk_.resize(first);
    starts_.push_back(ports_.size());
  }

  std::vector<Port> next_;  // By port of A: the port to which B's leg from there leads, until the walk has used it.
  std::vector<Port> differing_;
  std::vector<Port> walk_;
  std::vector<std::uint32_t> set_out_at_;  // By node: its place in the walk.
  std::vector<std::uint32_t> arrived_at_;
  std::vector<Port> ports_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace kinopath::detail
