#pragma once

// After X* (Vedder and Biswas, 2021). A conflict is repaired by a joint search in a window. Windows that overlap merge,
// and each round makes them larger.
//
// Invariant: each round ends with a plan that has no conflicts, which is optimal if all windows hold whole paths. The
// paper's windows are regions of the map, and its searches are reused. Ours are ranges of steps, and are searched
// afresh.

#include <algorithm>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/joint/independence_detection.hpp>
#include <kinopath/multiagent/detail/joint/joint_astar.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class Xstar {
 public:
  explicit Xstar(SolverContext& context) : context_{&context} {}

  void solve() {
    Sipp sipp{*context_};
    const Paths separate = separate_paths(*context_, sipp);
    for (Time reach = first_reach; !context_->is_over(); reach *= 2) {
      paths_ = separate;
      windows_.clear();
      if (!repair_all(sipp, reach)) return;
      context_->offer(paths_);
      const auto is_whole = [](const Window& window) { return window.is_whole(); };
      if (std::all_of(windows_.begin(), windows_.end(), is_whole)) context_->raise_bound(context_->total(paths_));
    }
  }

 private:
  static constexpr Time first_reach = 2;  // Steps to each side of a conflict: enough to step aside and back.

  struct Window {
    std::set<Agent> agents;
    Time first;
    Time last;

    [[nodiscard]] bool is_whole() const { return first == 0 && last == forever; }
  };

  /// False if there is no plan, or the budget is cut short.
  bool repair_all(Sipp& sipp, Time reach) {
    while (const auto conflict = first_conflict(paths_, context_->fleet.network.size())) {
      if (!context_->next_iteration()) return false;
      if (replan_around_others(*context_, sipp, paths_, conflict->first) ||
          replan_around_others(*context_, sipp, paths_, conflict->second))
        continue;
      Window window{{conflict->first, conflict->second}, conflict->time, conflict->time};
      do {
        if (context_->is_over()) return false;
        grow(window, reach);
      } while (!repair(window));
      windows_.push_back(std::move(window));
    }
    return true;
  }

  void grow(Window& window, Time reach) {
    window.first -= std::min(window.first, reach);
    window.last = std::min(window.last + reach, forever);
    const auto absorbs = [&](const Window& other) {
      const auto shared = std::count_if(other.agents.begin(), other.agents.end(),
                                        [&](Agent agent) { return window.agents.contains(agent); });
      if (shared == 0 || (shared == 1 && (other.last < window.first || window.last < other.first))) return false;
      window.agents.insert(other.agents.begin(), other.agents.end());
      window.first = std::min(window.first, other.first);
      window.last = std::max(window.last, other.last);
      return true;
    };
    while (std::erase_if(windows_, absorbs) > 0) {
    }
    if (std::all_of(window.agents.begin(), window.agents.end(),
                    [&](Agent agent) { return cost_of(paths_[agent]) <= window.last; }))
      window.last = forever;
  }

  /// The agents leave the window together, and no earlier than before, so what follows stays in step.
  bool repair(const Window& window) {
    std::vector<Vertex> entries;
    std::vector<Vertex> exits;
    for (const Agent agent : window.agents) {
      entries.push_back(place_at(paths_[agent], window.first));
      exits.push_back(place_at(paths_[agent], window.last));
    }
    if (std::set<Vertex>(exits.begin(), exits.end()).size() < exits.size()) return false;
    const auto patches = JointGraph{*context_, exits}.solve(entries);
    if (context_->was_cut_short()) return false;
    if (!patches && window.is_whole()) context_->conclude_no_plan();
    if (!patches) return false;

    Time length = 0;
    if (window.last != forever) length = window.last - window.first;
    for (const Path& patch : *patches) length = std::max(length, cost_of(patch));
    for (auto patch = patches->begin(); const Agent agent : window.agents) {
      const Path old = std::exchange(paths_[agent], {});
      for (Time time = 0; time < window.first; ++time) paths_[agent].push_back(place_at(old, time));
      for (Time time = 0; time <= length; ++time) paths_[agent].push_back(place_at(*patch, time));
      for (Time time = window.last + 1; time < old.size(); ++time) paths_[agent].push_back(old[time]);
      trim(paths_[agent]);
      ++patch;
    }
    return true;
  }

  SolverContext* context_;
  Paths paths_;
  std::vector<Window> windows_;
};

}  // namespace kinopath::detail::mapf
