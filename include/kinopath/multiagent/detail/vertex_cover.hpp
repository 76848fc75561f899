#pragma once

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

/// The least total rise that meets all dependencies: an edge-weighted vertex cover, by branch and bound. For a
/// component that takes too long it counts a lower bound.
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
  using Links = std::vector<std::pair<Agent, Time>>;

  /// Takes one component out of `links`, and numbers it outward from the agent with the most.
  explicit VertexCover(std::map<Agent, Links>& links) {
    std::vector<Agent> members{std::ranges::max_element(links, {}, [](auto& row) { return row.second.size(); })->first};
    for (Agent i = 0; i < members.size(); ++i) {
      Links& later = later_.emplace_back();
      for (const auto& [other, weight] : links[members[i]]) {
        const auto j = static_cast<Agent>(std::ranges::find(members, other) - members.begin());
        if (j == members.size()) members.push_back(other);
        if (j > i) later.emplace_back(j, weight);
      }
      links.erase(members[i]);
    }
  }

  Time solve() {
    const std::vector<Time> none(later_.size());
    branch(0, 0, none);
    return effort_ > 0 ? best_ : matching(0, none);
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
    if (--effort_ <= 0 || spent + matching(i, needs) >= best_) return;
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

  std::vector<Links> later_;
  Time best_ = forever;
  int effort_ = 5000;
};

}  // namespace kinopath::detail::mapf
