#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/independence.hpp>
#include <kinopath/multiagent/detail/joint_astar.hpp>

namespace kinopath::detail::mapf {

/// After X* (Vedder and Biswas, 2021). A conflict is repaired by a joint search in a window: some agents, for some
/// steps. Windows that overlap merge, and each round makes them larger. The plan is optimal when all hold whole walks.
class Xstar {
 public:
  explicit Xstar(Job& job) : job_{&job} {}

  void solve() {
    IntervalSearch search{*job_};
    const Walks separate = separate_walks(*job_, search);
    for (Time reach = 2; !job_->is_settled(); reach *= 2) {
      walks_ = separate;
      windows_.clear();
      while (const auto clash = first_clash(walks_, job_->fleet.network.size())) {
        job_->iterate();
        if (sidestep(*job_, search, walks_, clash->first) || sidestep(*job_, search, walks_, clash->second)) continue;
        Window window{{clash->first, clash->second}, clash->time, clash->time};
        do {
          if (job_->has_no_plan) return;
          grow(window, reach);
        } while (!repair(window));
        windows_.push_back(std::move(window));
      }
      job_->offer(walks_);
      if (std::ranges::all_of(windows_, &Window::is_whole)) job_->raise_bound(job_->total(walks_));
    }
  }

 private:
  struct Window {
    std::set<Agent> agents;
    Time first;
    Time last;

    [[nodiscard]] bool is_whole() const { return first == 0 && last == forever; }
  };

  void grow(Window& window, Time reach) {
    window.first -= std::min(window.first, reach);
    window.last = std::min(window.last + reach, forever);
    const auto absorbs = [&](const Window& other) {
      const auto shared =
          std::ranges::count_if(other.agents, [&](Agent agent) { return window.agents.contains(agent); });
      if (shared == 0 || (shared == 1 && (other.last < window.first || window.last < other.first))) return false;
      window.agents.insert(other.agents.begin(), other.agents.end());
      window.first = std::min(window.first, other.first);
      window.last = std::max(window.last, other.last);
      return true;
    };
    while (std::erase_if(windows_, absorbs) > 0) {
    }
    if (std::ranges::all_of(window.agents, [&](Agent agent) { return cost_of(walks_[agent]) <= window.last; }))
      window.last = forever;
  }

  /// The agents leave the window together, and no earlier than before, so what follows stays in step.
  bool repair(const Window& window) {
    std::vector<Vertex> entries;
    std::vector<Vertex> exits;
    for (const Agent agent : window.agents) {
      entries.push_back(place_at(walks_[agent], window.first));
      exits.push_back(place_at(walks_[agent], window.last));
    }
    if (std::set<Vertex>(exits.begin(), exits.end()).size() < exits.size()) return false;
    const auto patches = JointGraph{*job_, exits}.solve(entries);
    job_->has_no_plan = !patches && window.is_whole();
    if (!patches) return false;

    Time length = window.last == forever ? 0 : window.last - window.first;
    for (const Walk& patch : *patches) length = std::max(length, cost_of(patch));
    for (auto patch = patches->begin(); const Agent agent : window.agents) {
      const Walk old = std::exchange(walks_[agent], {});
      for (Time time = 0; time < window.first; ++time) walks_[agent].push_back(place_at(old, time));
      for (Time time = 0; time <= length; ++time) walks_[agent].push_back(place_at(*patch, time));
      for (Time time = window.last + 1; time < old.size(); ++time) walks_[agent].push_back(old[time]);
      trim(walks_[agent]);
      ++patch;
    }
    return true;
  }

  Job* job_;
  Walks walks_;
  std::vector<Window> windows_;
};

}  // namespace kinopath::detail::mapf
