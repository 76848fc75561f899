#pragma once

// The entropy of a population's legs (Nagata and Kobayashi, 2013): the sum of -p log p, where p is the share of the
// tours that have a leg. It measures how much variety is left to recombine.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/genetic/member.hpp>

namespace kinopath::detail {

template <class = void>
class EdgeEntropy {
 public:
  /// It is of no use if the meter is spent meanwhile.
  EdgeEntropy(const std::vector<Member<>>& members, bool is_symmetric, BudgetMeter& meter)
      : is_symmetric_{is_symmetric}, counts_(members.front().size()) {
    for (std::size_t count = 0; count <= members.size() + 1; ++count) {
      const double share = static_cast<double>(count) / static_cast<double>(members.size());
      terms_.push_back(count == 0 ? 0 : -share * std::log(share));
    }
    for (const Member<>& member : members) {
      if (meter.is_spent()) return;
      for (std::size_t node = 0; node < member.size(); ++node)
        ++count_of(port_out_of(node), member.legs()[port_out_of(node)].mate);
    }
  }

  /// What the entropy would gain if a member made these joins.
  [[nodiscard]] double change(const Member<>& member, const std::vector<PortJoin>& joins) {
    const double sum = recount(member, joins, 1);
    recount(member, joins, -1);
    return sum;
  }

  /// Before the member makes them.
  void record(const Member<>& member, const std::vector<PortJoin>& joins) { recount(member, joins, 1); }

 private:
  struct Count {
    std::uint32_t to;
    int tours;
  };

  [[nodiscard]] int& count_of(Port a, Port b) {
    const bool is_reversed = is_symmetric_ ? b < a : is_way_out(b);
    if (is_reversed) std::swap(a, b);
    std::vector<Count>& counts = counts_[node_of(a)];
    for (Count& count : counts) {
      if (count.to == node_of(b)) return count.tours;
    }
    return counts.emplace_back(Count{node_of(b), 0}).tours;
  }

  double add(Port a, Port b, int tours) {
    int& count = count_of(a, b);
    const double before = terms_[static_cast<std::size_t>(count)];
    count += tours;
    return terms_[static_cast<std::size_t>(count)] - before;
  }

  /// Counts the new legs in and the old ones out, or with a `sense` of -1 undoes that. Returns the entropy's change.
  double recount(const Member<>& member, const std::vector<PortJoin>& joins, int sense) {
    double sum = 0;
    for (const PortJoin& join : joins) {
      sum += add(join.port, join.leg.mate, sense);
      for (const Port port : {join.port, join.leg.mate}) {
        const Port old_mate = member.legs()[port].mate;
        if (port < old_mate) sum += add(port, old_mate, -sense);
      }
    }
    return sum;
  }

  bool is_symmetric_;
  std::vector<std::vector<Count>> counts_;  // By the node that a leg leaves, or by its lower node.
  std::vector<double> terms_;               // By count.
};

}  // namespace kinopath::detail
