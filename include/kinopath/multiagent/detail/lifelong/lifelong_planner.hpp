#pragma once

// One step of a lifelong fleet: renew some guides, roll the plan of the next few steps forward with PIBT, improve it by
// large neighbourhood search until the budget ends, and take its first move.
//
// Invariant: PIBT gives a plan with no conflicts from any places. It tries the moves of the last plan first, so that
// the work of earlier steps is kept wherever nothing has changed.
//
// A search that sees only a few steps can put a hard meeting off for ever. So an agent that makes no progress, or must
// back others out of a dead end, becomes urgent: it goes first in PIBT, and the search leaves those moves as they are.
// If it is still stuck, those around it are diverted.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/multiagent/detail/lacam/pibt.hpp>
#include <kinopath/multiagent/detail/lifelong/diversions.hpp>
#include <kinopath/multiagent/detail/lifelong/horizon_lns.hpp>

namespace kinopath::detail::mapf {

/// What PIBT asks of the agents, at one step of the plan that it is rolling out.
struct RollingWishes {
  static constexpr std::uint32_t no_way = out_of_reach;
  static constexpr bool are_goals_final = false;

  std::vector<Destination> destinations{};
  std::vector<Vertex> planned_moves{};

  [[nodiscard]] std::uint32_t cost(Agent agent, Vertex vertex) const {
    return destinations[agent].table == nullptr ? 0 : destinations[agent].table->at(vertex);
  }
  [[nodiscard]] Vertex goal(Agent agent) const { return destinations[agent].goal; }
  [[nodiscard]] Vertex planned_move(Agent agent) const { return planned_moves[agent]; }
};

template <class = void>
class LifelongPlanner {
 public:
  LifelongPlanner(Network network, std::vector<Vertex> starts, Time horizon, std::uint64_t seed,
                  std::size_t most_entries = Guidance<>::default_most_entries)
      : roads_{std::move(network)},
        places_{std::move(starts)},
        states_(places_.size()),
        travellers_(places_.size()),
        random_{seed},
        guidance_{roads_, places_.size(), horizon, most_entries},
        diversions_{roads_, guidance_, random_, places_.size()},
        last_arrivals_(roads_.network.size()),
        plan_{roads_.network.size(), places_, horizon},
        pibt_{roads_.network, wishes_, random_},
        lns_{roads_.network, plan_, travellers_, random_} {}
  LifelongPlanner(const LifelongPlanner&) = delete;
  LifelongPlanner& operator=(const LifelongPlanner&) = delete;

  [[nodiscard]] std::uint32_t agents() const { return count_of(places_); }
  [[nodiscard]] const std::vector<Vertex>& places() const { return places_; }
  [[nodiscard]] const Guidance<>& guidance() const { return guidance_; }
  [[nodiscard]] bool is_stopped(Agent agent) const { return states_[agent].is_stopped; }
  [[nodiscard]] std::uint32_t steps_stalled(Agent agent) const { return states_[agent].stalled; }

  /// Whether the last step has left the agent at the goal that it had then.
  [[nodiscard]] bool has_arrived(Agent agent) const {
    return states_[agent].age > 0 && places_[agent] == guidance_.goal(agent);
  }

  /// `no_id` for none.
  void set_goal(Agent agent, Vertex goal) {
    if (goal == guidance_.goal(agent) && !has_arrived(agent)) return;
    if (has_arrived(agent)) last_arrivals_[places_[agent]] = clock_;
    guidance_.set_goal(agent, goal);
    diversions_.cancel(agent);
    State& state = states_[agent];
    state = {.progress = state.progress, .is_stopped = state.is_stopped};
  }

  void set_priority(Agent agent, int priority) { travellers_[agent].priority = priority; }

  void set_stopped(Agent agent, bool is_stopped) {
    if (std::exchange(states_[agent].is_stopped, is_stopped) != is_stopped)
      guidance_.set_closed(places_[agent], is_stopped);
  }

  /// They must all differ.
  void set_places(const std::vector<Vertex>& places) {
    std::vector<Agent> moved;
    for (Agent agent = 0; agent < agents(); ++agent) {
      if (places[agent] == places_[agent]) continue;
      if (states_[agent].is_stopped) guidance_.set_closed(places_[agent], false);
      moved.push_back(agent);
    }
    for (const Agent agent : moved) {
      State& state = states_[agent];
      places_[agent] = places[agent];
      state.progress = places[agent] == plan_.path(agent)[0] ? 0 : off_plan;
      if (state.progress == off_plan) {
        guidance_.forget_guide(agent);
        diversions_.cancel(agent);
      }
      if (state.is_stopped) guidance_.set_closed(places[agent], true);
    }
  }

  /// The places if some agents have not made their last move, nor those that were to follow them.
  [[nodiscard]] std::vector<Vertex> places_without_moves_of(const std::vector<Agent>& late) const {
    std::vector<Vertex> places = places_;
    for (Agent agent : late) {
      while (agent != no_id && places[agent] != plan_.path(agent)[0] && states_[agent].progress == 1) {
        places[agent] = plan_.path(agent)[0];
        agent = plan_.occupant(places[agent], 1);
      }
    }
    return places;
  }

  Statistics step(const Budget& budget) {
    constexpr std::int64_t default_repairs = 2000;  // As `LifelongFleet::step` states.
    BudgetMeter meter{budget, default_repairs};
    for (Agent agent = 0; agent < agents(); ++agent) {
      if (has_arrived(agent)) set_goal(agent, no_id);
      if (diversions_.advance(agent, places_[agent])) states_[agent].has_new_goal = true;
      note_progress(agent);
    }
    renew_guides(budget, meter);
    clear_ways();
    roll_out();
    ++clock_;
    improve(budget, meter);
    for (Agent agent = 0; agent < agents(); ++agent) {
      places_[agent] = plan_.path(agent)[1];
      states_[agent].progress = 1;
      ++states_[agent].age;
    }
    return meter.statistics(0);
  }

 private:
  static constexpr Time off_plan = forever;

  struct State {
    Time progress = off_plan;   ///< The step of the last plan at which the agent is.
    std::uint64_t age = 0;      ///< Steps since it got its goal.
    std::uint32_t stalled = 0;  ///< Steps since it was nearer to its goal than ever before.
    std::int64_t setback = 0;   ///< How much farther it is now.
    bool has_new_goal = true;   ///< Its last plan was not made for this one.
    bool is_stopped = false;
    bool is_urgent = false;
  };

  void note_progress(Agent agent) {
    State& state = states_[agent];
    const CostToGo* table = guidance_.table(agent);
    if (table == nullptr) return;
    state.setback += std::int64_t{table->at(places_[agent])} - table->at(plan_.path(agent)[0]);
    ++state.stalled;
    if (state.setback >= 0 && !state.is_stopped) return;
    state.setback = 0;
    state.stalled = 0;
  }

  /// First those that are needed, and then others in turn. Some time is left for the rest of the step.
  void renew_guides(const Budget& budget, BudgetMeter& meter) {
    constexpr double needed_share = 0.7;  // Of the time.
    constexpr double routine_share = 0.3;
    constexpr std::uint32_t steps_per_renewal = 24;  // Of each guide. Traffic changes slowly, and more gains little.
    const auto has_time = [&](double share) {
      return !meter.is_spent() && (!budget.seconds || meter.statistics(0).seconds < share * *budget.seconds);
    };
    for (Agent count = 0; count < agents(); ++count) {
      next_needy_ = (next_needy_ + 1) % agents();
      if (renew_if_needed(next_needy_) && !has_time(needed_share)) return;
    }
    for (std::size_t count = 0; count < guidance_.hubs() && has_time(routine_share / 2); count += steps_per_renewal)
      guidance_.renew_next_hub();
    for (Agent count = 0; count < agents() && has_time(routine_share); count += steps_per_renewal) {
      next_routine_ = (next_routine_ + 1) % agents();
      if (guidance_.table(next_routine_) != nullptr && !states_[next_routine_].is_urgent)
        guidance_.renew(next_routine_, places_[next_routine_]);
    }
  }

  /// One that shares a guide gets its own for a stopped agent's sake only when it is held up.
  bool renew_if_needed(Agent agent) {
    const Vertex place = places_[agent];
    if (guidance_.needs_guide(agent, place)) {
      guidance_.renew(agent, place);
      return true;
    }
    const bool heeds_closures = guidance_.has_own_table(agent) || states_[agent].stalled > 0;
    if (guidance_.table(agent) == nullptr || !heeds_closures || !guidance_.take_news_of_closure(agent, place))
      return false;
    guidance_.renew_own(agent, place);
    return true;
  }

  void divert(Agent agent) {
    if (agent == no_id || states_[agent].is_stopped || diversions_.is_diverted(agent)) return;
    diversions_.divert(agent, places_[agent]);
    states_[agent].has_new_goal = true;
  }

  /// Idle agents leave a dead end that holds the goal of one that is held up. Round one that is stuck, most make way.
  void clear_ways() {
    constexpr std::uint32_t short_stall = 4;        // In steps.
    constexpr std::uint32_t long_stall = 60;        // By then it has been urgent for a while.
    constexpr std::size_t least_surroundings = 12;  // In vertices. Each of three sizes is twice the last.
    std::vector<Agent> occupants;
    for (Agent agent = 0; agent < agents(); ++agent) {
      const std::uint32_t stalled = states_[agent].stalled;
      if (stalled == 0 || stalled % short_stall != 0 || guidance_.table(agent) == nullptr ||
          guidance_.is_obstructed(agent))
        continue;
      if (occupants.empty()) occupants = occupants_of_vertices();
      const Vertex goal = guidance_.goal(agent);
      for (Vertex at = roads_.far_end[goal]; at != no_id && roads_.way_out[at] != no_id; at = roads_.way_out[at]) {
        if (occupants[at] != no_id && guidance_.table(occupants[at]) == nullptr) divert(occupants[at]);
      }
      // A queue for a goal that others keep reaching is no deadlock.
      if (stalled % long_stall != 0 || clock_ - last_arrivals_[goal] < long_stall / 2) continue;
      const auto any = [](Vertex /*vertex*/) { return true; };
      for (const Vertex near : diversions_.nearest(places_[agent], least_surroundings << random_.index(3), any)) {
        if (random_.index(4) != 0) divert(occupants[near]);
      }
    }
  }

  [[nodiscard]] std::vector<Agent> occupants_of_vertices() const {
    std::vector<Agent> occupants(roads_.network.size(), no_id);
    for (Agent agent = 0; agent < agents(); ++agent) occupants[places_[agent]] = agent;
    return occupants;
  }

  [[nodiscard]] bool is_leaving_dead_end(Agent agent) const {
    const Vertex way_out = roads_.way_out[places_[agent]];
    const CostToGo& table = *diversions_.destination(agent).table;
    return way_out != no_id && table.at(way_out) < table.at(places_[agent]);
  }

  /// Those that are stopped, those that leave dead ends, other urgent ones, and the rest by priority and by age.
  [[nodiscard]] std::vector<Agent> rank_agents() {
    enum Class : std::uint8_t { idle, busy, stalled, leaving, stopped };
    constexpr std::uint32_t patience = 40;  // In steps. PIBT serves a crowd less well than the search does.
    std::vector<std::tuple<Class, int, std::uint64_t, Agent>> keys;
    for (Agent agent = 0; agent < agents(); ++agent) {
      State& state = states_[agent];
      Class kind = diversions_.destination(agent).table == nullptr ? idle : busy;
      if (kind == busy && !guidance_.is_obstructed(agent)) {
        if (state.stalled >= patience) kind = stalled;
        if (is_leaving_dead_end(agent)) kind = leaving;
      }
      if (state.is_stopped) kind = stopped;
      state.is_urgent = kind > busy;
      keys.emplace_back(kind, kind == busy ? travellers_[agent].priority : 0, state.age, agent);
    }
    std::sort(keys.begin(), keys.end());
    std::vector<Agent> order;
    for (auto key = keys.rbegin(); key != keys.rend(); ++key) order.push_back(std::get<Agent>(*key));
    return order;
  }

  /// The next move of the agent's last plan, or `no_id`.
  [[nodiscard]] Vertex planned_move(Agent agent) const {
    const Time progress = states_[agent].progress;
    if (progress >= plan_.horizon()) return no_id;
    const Vertex next = plan_.path(agent)[progress + 1];
    if (roads_.has_traps && wishes_.cost(agent, next) == out_of_reach) return no_id;
    return next;
  }

  /// One step of PIBT for all.
  [[nodiscard]] Configuration next_configuration(const Configuration& now, const std::vector<Agent>& order,
                                                 const std::vector<Vertex>& stopped_places) {
    for (Agent agent = 0; agent < agents(); ++agent) wishes_.planned_moves[agent] = planned_move(agent);
    Configuration next = pibt_.step(now, order, stopped_places).value();  // Only moves that are forced can fail it.
    for (Agent agent = 0; agent < agents(); ++agent) {
      Time& progress = states_[agent].progress;
      if (next[agent] == wishes_.planned_moves[agent]) {
        ++progress;
      } else if (next[agent] != now[agent]) {
        progress = off_plan;
      }
      if (next[agent] == wishes_.destinations[agent].goal) wishes_.destinations[agent] = {};
      if (states_[pibt_.leader_of(agent)].is_urgent) travellers_[agent].is_fixed = true;
    }
    return next;
  }

  void roll_out() {
    const std::vector<Agent> order = rank_agents();
    std::vector<Vertex> stopped_places;
    wishes_ = {.planned_moves = places_};
    for (const Agent agent : order) {
      if (states_[agent].is_stopped) stopped_places.push_back(places_[agent]);
    }
    for (Agent agent = 0; agent < agents(); ++agent) {
      Traveller& traveller = travellers_[agent];
      traveller = {.priority = traveller.priority};
      traveller.destination = diversions_.destination(agent);
      wishes_.destinations.push_back(traveller.destination);
      State& state = states_[agent];
      if (state.is_urgent || state.has_new_goal) state.progress = off_plan;
      if (!guidance_.needs_guide(agent, places_[agent])) state.has_new_goal = false;
    }
    std::vector<Configuration> configurations{places_};
    while (configurations.size() <= plan_.horizon())
      configurations.push_back(next_configuration(configurations.back(), order, stopped_places));

    for (Agent agent = 0; agent < agents(); ++agent) plan_.lift(agent);
    for (Agent agent = 0; agent < agents(); ++agent) {
      for (Time time = 0; time <= plan_.horizon(); ++time) plan_.path(agent)[time] = configurations[time][agent];
      plan_.enter(agent);
      travellers_[agent].delay = travellers_[agent].destination.delay_along(plan_.path(agent));
    }
  }

  /// The share of the budget that is left.
  [[nodiscard]] static double share_left(const Budget& budget, const BudgetMeter& meter) {
    const Statistics done = meter.statistics(0);
    const double share = static_cast<double>(meter.left()) / static_cast<double>(meter.left() + done.iterations);
    if (!budget.seconds) return share;
    return std::clamp(1 - done.seconds / *budget.seconds, 0.0, share);
  }

  void improve(const Budget& budget, BudgetMeter& meter) {
    constexpr double first_temperature = 0.5;  // In steps.
    constexpr int most_idle_sweeps = 30;       // Over the delayed agents, with no gain. The step then ends early.
    for (int idle_sweeps = 0; idle_sweeps < most_idle_sweeps; ++idle_sweeps) {
      for (const Agent agent : lns_.delayed_agents()) {
        if (!meter.next()) return;
        if (lns_.repair_around(agent, first_temperature * share_left(budget, meter))) idle_sweeps = 0;
      }
    }
  }

  RoadLayout<> roads_;
  std::vector<Vertex> places_;
  std::vector<State> states_;
  std::vector<Traveller> travellers_;
  Random random_;
  Guidance<> guidance_;
  Diversions<> diversions_;
  std::uint64_t clock_ = 0;                   ///< The steps so far.
  std::vector<std::uint64_t> last_arrivals_;  ///< For each vertex, when it was last reached as a goal.
  HorizonPlan<> plan_;
  RollingWishes wishes_;
  Pibt<RollingWishes> pibt_;
  HorizonLns<> lns_;
  Agent next_needy_ = 0;
  Agent next_routine_ = 0;
};

}  // namespace kinopath::detail::mapf
