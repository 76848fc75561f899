#pragma once

// X* (Vedder and Biswas, 2021). Each agent is planned alone. From the earliest on, each conflict gets a window: its two
// agents, and the region of the map around it. A joint search repairs their paths from where they enter the region to
// where they leave it. Windows that share an agent and a vertex merge. Each later round makes the windows larger, until
// each search runs from starts to goals unimpeded.
//
// Invariant: each round ends with a plan that has no conflicts, which is optimal once every window is. The paper's
// searches are reused as a window grows, and take as long as they need. Ours start afresh, and have a limit that
// doubles in each round. A merged window that needs more stays apart for now, and is repaired round the paths of the
// others. Where that fails too, one agent takes a detour.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/joint/independence_detection.hpp>
#include <kinopath/multiagent/detail/joint/joint_astar.hpp>

namespace kinopath::detail::mapf {

/// Some agents, and a region of the map. Both are in order.
template <class = void>
struct Window {
  std::vector<Agent> agents;
  std::vector<Vertex> region;
  bool is_optimal = false;  ///< Its agents have the best paths that they could have if there were no others.
  int round = 0;            ///< In which it last grew.

  [[nodiscard]] bool overlaps(const Window& other) const {
    const auto share_any = [](const auto& some, const auto& more) {
      return std::ranges::any_of(some, [&](auto item) { return std::binary_search(more.begin(), more.end(), item); });
    };
    return share_any(agents, other.agents) && share_any(region, other.region);
  }

  void absorb(const Window& other) {
    const auto unite = [](std::vector<std::uint32_t>& some, const std::vector<std::uint32_t>& more) {
      std::vector<std::uint32_t> all;
      std::set_union(some.begin(), some.end(), more.begin(), more.end(), std::back_inserter(all));
      some = std::move(all);
    };
    unite(agents, other.agents);
    unite(region, other.region);
  }

  /// By so many steps, along the edges and against them.
  void grow(const Instance& fleet, Time steps) {
    std::vector<bool> is_in(fleet.network.size());
    for (const Vertex vertex : region) is_in[vertex] = true;
    for (std::size_t first = 0; steps > 0 && first < region.size(); --steps) {
      for (const std::size_t end = region.size(); first < end; ++first) {
        for (const Network* edges : {&fleet.network, &fleet.back}) {
          for (const Vertex next : edges->neighbours(region[first])) {
            if (!is_in[next]) region.push_back(next);
            is_in[next] = true;
          }
        }
      }
    }
    std::sort(region.begin(), region.end());
  }
};

template <class = void>
class Xstar {
 public:
  explicit Xstar(SolverContext& context) : context_{&context}, sipp_{context}, table_{context.fleet.network.size()} {}

  void solve() {
    paths_ = separate_paths(*context_, sipp_);
    if (context_->was_cut_short()) return;
    for (Agent agent = 0; agent < paths_.size(); ++agent) table_.add(agent, paths_[agent]);
    while (repair_conflicts()) {
      context_->offer(paths_);
      if (std::ranges::all_of(windows_, &Window<>::is_optimal)) context_->raise_bound(context_->total(paths_));
      if (context_->is_over()) return;
      grow_windows();
    }
  }

 private:
  static constexpr Time first_radius = 2;    // Enough to step aside and back.
  static constexpr int most_doublings = 24;  // Of the effort, and of the steps by which a window grows.

  /// Which windows one takes in, of those that it overlaps.
  enum class Merging : std::uint8_t { all, same_agents };

  /// False if there is no plan, or the budget is cut short.
  bool repair_conflicts() {
    std::map<std::pair<Agent, Agent>, Time> meetings;
    while (const auto conflict = earliest_conflict()) {
      if (!context_->next_iteration() || context_->is_over()) return false;
      context_->note_jam(conflict->first, conflict->second, conflict->vertex);
      if (!bypass(conflict->first) && !bypass(conflict->second))
        open_window(*conflict, meetings[{conflict->first, conflict->second}]++);
    }
    return !context_->is_over();
  }

  /// The more often the two have met in this round, the larger it is and the longer its search.
  void open_window(const Conflict& conflict, Time meetings) {
    constexpr Time most_detours = 24;  // They could go on for ever.
    constexpr Time meetings_per_level = 6;
    Window<> window{{conflict.first, conflict.second}, {conflict.vertex}, false, round_};
    window.grow(context_->fleet, first_radius + meetings);
    if (merge_and_repair(window, round_ + static_cast<int>(meetings / meetings_per_level)) || meetings >= most_detours)
      return;
    take_detour(window.agents[meetings % 2]);
    windows_.push_back(std::move(window));
  }

  void grow_windows() {
    ++round_;
    const auto is_due = [&](const Window<>& window) { return !window.is_optimal && window.round < round_; };
    while (context_->next_iteration() && !context_->is_over()) {
      const auto due = std::find_if(windows_.begin(), windows_.end(), is_due);
      if (due == windows_.end()) return;
      Window<> window = std::move(*due);
      windows_.erase(due);
      window.round = round_;
      window.grow(context_->fleet, Time{1} << std::min(round_ - 1, most_doublings));
      if (!merge_and_repair(window, round_)) windows_.push_back(std::move(window));
    }
  }

  /// If it succeeds, the window takes the place of those that it has absorbed. Each level doubles the effort.
  bool merge_and_repair(const Window<>& window, int level) {
    constexpr std::int64_t first_effort = 500;  // In expansions.
    const int most_agents = 2 * (level + 1);    // With more, that effort would be spent in vain.
    const std::int64_t effort = first_effort << std::min(level, most_doublings);
    for (const Merging merging : {Merging::all, Merging::same_agents}) {
      Window<> merged = window;
      const std::vector<bool> is_absorbed = absorb_overlapping(merged, merging);
      if (std::cmp_greater(merged.agents.size(), most_agents)) continue;
      if (!repair(merged, merging == Merging::all ? Obstacles::soft : Obstacles::hard, effort)) continue;
      std::size_t index = 0;
      std::erase_if(windows_, [&](const Window<>& /*old*/) { return is_absorbed[index++]; });
      windows_.push_back(std::move(merged));
      return true;
    }
    return false;
  }

  [[nodiscard]] std::vector<bool> absorb_overlapping(Window<>& window, Merging merging) const {
    std::vector<bool> is_absorbed(windows_.size());
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (std::size_t i = 0; i < windows_.size(); ++i) {
        if (is_absorbed[i] || (merging == Merging::same_agents && windows_[i].agents != window.agents)) continue;
        if (!window.overlaps(windows_[i])) continue;
        window.absorb(windows_[i]);
        has_grown = is_absorbed[i] = true;
      }
    }
    return is_absorbed;
  }

  /// The first and the last step at which an agent is in a region. An agent that has left it for good has all its path.
  [[nodiscard]] std::pair<Time, Time> steps_within(Agent agent, const std::vector<Vertex>& region) const {
    const Path& path = paths_[agent];
    const auto is_in = [&](Vertex vertex) { return std::binary_search(region.begin(), region.end(), vertex); };
    const auto first = std::find_if(path.begin(), path.end(), is_in);
    if (first == path.end()) return {0, cost_of(path)};
    const auto last = std::find_if(path.rbegin(), path.rend(), is_in);
    return {static_cast<Time>(first - path.begin()), static_cast<Time>(path.rend() - last - 1)};
  }

  /// What follows the window in each path comes as much later or sooner as the agent now leaves it.
  bool repair(Window<>& window, Obstacles obstacles, std::int64_t effort) {
    std::vector<bool> region(context_->fleet.network.size());
    for (const Vertex vertex : window.region) region[vertex] = true;
    std::vector<Passage> passages;
    std::vector<Time> exits;
    for (const Agent agent : window.agents) {
      const Path& path = paths_[agent];
      const auto [entry, exit] = steps_within(agent, window.region);
      for (Time time = entry; time <= exit; ++time) region[path[time]] = true;  // It may go out and come back.
      passages.push_back({path[entry], path[exit], entry, exit == cost_of(path)});
      exits.push_back(exit);
      table_.remove(agent, path);
    }
    JointGraph search{*context_, passages, {&region, &table_, obstacles, step_when_settled(window.agents), effort}};
    const auto patches = enter_apart(passages) ? search.solve() : std::nullopt;
    const auto is_whole = [](const Passage& passage) { return passage.entry == 0 && passage.is_final; };
    window.is_optimal =
        obstacles == Obstacles::soft && !search.was_impeded() && std::ranges::all_of(passages, is_whole);
    if (!patches && window.is_optimal && !search.has_given_up()) context_->conclude_no_plan();

    for (std::size_t i = 0; i < window.agents.size(); ++i) {
      Path& path = paths_[window.agents[i]];
      if (patches) {
        const auto rest = path.erase(path.begin() + passages[i].entry, path.begin() + exits[i] + 1);
        path.insert(rest, (*patches)[i].begin(), (*patches)[i].end());
        trim(path);
      }
      table_.add(window.agents[i], path);
    }
    return patches.has_value();
  }

  /// If not, the window must grow, to take in their conflict.
  [[nodiscard]] static bool enter_apart(const std::vector<Passage>& passages) {
    for (std::size_t i = 0; i < passages.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) {
        if (passages[i].from == passages[k].from && passages[i].entry == passages[k].entry) return false;
      }
    }
    return true;
  }

  /// From which no agent but these moves.
  [[nodiscard]] Time step_when_settled(const std::vector<Agent>& agents) const {
    Time step = 0;
    for (Agent agent = 0; agent < paths_.size(); ++agent) {
      if (!contains(agents, agent)) step = std::max(step, cost_of(paths_[agent]));
    }
    return step;
  }

  /// Gives an agent a path that costs no more and has no conflicts, if there is one.
  bool bypass(Agent agent) {
    table_.remove(agent, paths_[agent]);
    Path path =
        sipp_.find({.agent = agent, .aim = Aim::no_conflicts, .others = &table_, .latest = cost_of(paths_[agent])});
    bool is_found = !path.empty();  // Where two others conflict, the search sees only one of their edges.
    table_.for_each_conflict(agent, path, [&](const Conflict& /*conflict*/) { is_found = false; });
    if (is_found) paths_[agent] = std::move(path);
    table_.add(agent, paths_[agent]);
    return is_found;
  }

  /// Where no window can be repaired yet, one agent takes the path with the fewest conflicts.
  void take_detour(Agent agent) {
    table_.remove(agent, paths_[agent]);
    Path path = sipp_.find({.agent = agent, .aim = Aim::fewest_conflicts, .others = &table_});
    if (!path.empty()) paths_[agent] = std::move(path);
    table_.add(agent, paths_[agent]);
  }

  /// Its first agent has the lower number.
  [[nodiscard]] std::optional<Conflict> earliest_conflict() const {
    std::optional<Conflict> earliest;
    for (Agent agent = 0; agent < paths_.size(); ++agent) {
      table_.for_each_conflict(agent, paths_[agent], [&](const Conflict& conflict) {
        if (agent < conflict.second && (!earliest || conflict.time < earliest->time)) earliest = conflict;
      });
    }
    return earliest;
  }

  SolverContext* context_;
  Sipp sipp_;
  Paths paths_;
  ReservationTable<> table_;
  std::vector<Window<>> windows_;
  int round_ = 0;
};

}  // namespace kinopath::detail::mapf
