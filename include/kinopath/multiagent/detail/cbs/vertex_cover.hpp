#pragma once

// The heuristic of the weighted dependency graph (Li, Felner, Boyarski, Ma and Koenig, 2019): the least total rise in
// the agents' costs that meets every dependency is an edge-weighted minimum vertex cover.
//
// Invariant: the value is never above that minimum. Each component is solved by branch and bound, and one that takes
// too long counts the weight of a greedy matching.

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath::detail::mapf {

/// Two agents whose costs must rise by `weight` between them.
struct Dependency {
  Agent first;
  Agent second;
  Time weight;
};

template <class = void>
class VertexCover {
 public:
  [[nodiscard]] static Time least(const std::vector<Dependency>& dependencies) {
    std::map<Agent, Links> links;
    for (const auto& [first, second, weight] : dependencies) {
      links[first].emplace_back(second, weight);
      links[second].emplace_back(first, weight);
    }
    Time sum = 0;
    while (!links.empty()) sum += VertexCover{links}.solve();
    return sum;
  }

 private:
  static constexpr int most_branches = 5000;  // For one component, since it is solved at every node of the tree.

  using Links = std::vector<std::pair<Agent, Time>>;

  /// Takes one component out of `links`, and numbers it outward from the agent with the most.
  explicit VertexCover(std::map<Agent, Links>& links) {
    const auto has_fewer = [](const auto& a, const auto& b) { return a.second.size() < b.second.size(); };
    std::vector<Agent> members{std::max_element(links.begin(), links.end(), has_fewer)->first};
    for (Agent i = 0; i < members.size(); ++i) {
      Links& later = later_.emplace_back();
      for (const auto& [other, weight] : links[members[i]]) {
        const auto j = static_cast<Agent>(std::find(members.begin(), members.end(), other) - members.begin());
        if (j == members.size()) members.push_back(other);
        if (j > i) later.emplace_back(j, weight);
      }
      links.erase(members[i]);
    }
  }

  Time solve() {
    const std::vector<Time> none(later_.size());
    branch(0, 0, none);
    if (branches_left_ > 0) return best_;
    return matching(0, none);
  }

  /// A lower bound for the agents from `first` on, each of which needs at least so much already.
  [[nodiscard]] Time matching(Agent first, const std::vector<Time>& needs) const {
    std::vector<bool> is_matched(needs.size());
    Time sum = 0;
    for (Agent i = first; i < needs.size(); ++i) {
      sum += needs[i];
      for (const auto& [j, weight] : later_[i]) {
        if (is_matched[i] || is_matched[j] || weight <= needs[i] + needs[j]) continue;
        is_matched[i] = is_matched[j] = true;
        sum += weight - needs[i] - needs[j];
      }
    }
    return sum;
  }

  void branch(Agent i, Time spent, const std::vector<Time>& needs) {
    if (--branches_left_ <= 0 || spent + matching(i, needs) >= best_) return;
    if (i == needs.size()) {
      best_ = spent;
      return;
    }
    Time most = needs[i];
    for (const auto& [j, weight] : later_[i]) most = std::max(most, weight - std::min(weight, needs[j]));
    for (Time rise = most + 1; rise-- > needs[i];) {
      std::vector<Time> rest = needs;
      for (const auto& [j, weight] : later_[i]) rest[j] = std::max(rest[j], weight - std::min(weight, rise));
      branch(i + 1, spent + rise, rest);
    }
  }

  std::vector<Links> later_;  ///< For each agent, its dependencies on those with higher numbers.
  Time best_ = forever;
  int branches_left_ = most_branches;
};

}  // namespace kinopath::detail::mapf
