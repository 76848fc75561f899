#pragma once

// Large neighbourhood search: a few agents at a time are planned again, one after another.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/interval_search.hpp>
#include <kinopath/multiagent/detail/neighbourhoods.hpp>

namespace kinopath::detail::mapf {

/// The first stage of MAPF-LNS2 (Li and others, 2022): walks that may conflict, planned again in groups until none
/// does.
class Repair {
 public:
  Repair(Job& job, IntervalSearch& search)
      : job_{&job},
        search_{&search},
        walks_(job.fleet.agents()),
        table_{job.fleet.network.size()},
        groups_{job, walks_, table_},
        suspects_{job.nearest_first()} {
    std::ranges::reverse(suspects_);
  }

  /// True when there are no conflicts left, and the job has been offered the plan.
  [[nodiscard]] bool step() {
    if (unplaced_ > 0) {
      const Agent agent = suspects_[--unplaced_];
      place(agent, search_->find({agent, Aim::fewest_conflicts, &table_}));
      return false;
    }
    if (conflicts_ == 0) {
      job_->offer(walks_);
      return true;
    }
    job_->iterate();
    const Agent culprit = agent_in_conflict();
    const std::size_t size = std::size_t{2} << job_->random.index(3);
    std::vector<Agent> group =
        job_->random.index(4) == 0 ? groups_.around_agent(culprit, size) : groups_.around_conflict(culprit, size);
    job_->shuffle(group);
    const std::size_t before = conflicts_;
    Walks old;
    for (const Agent agent : group) old.push_back(lift(agent));
    for (std::size_t i = 0; i < group.size() && conflicts_ <= before; ++i)
      place(group[i], search_->find({group[i], Aim::fewest_conflicts, &table_}));
    if (conflicts_ <= before) return false;
    for (const Agent agent : group) lift(agent);
    for (std::size_t i = 0; i < group.size(); ++i) place(group[i], std::move(old[i]));
    return false;
  }

 private:
  [[nodiscard]] std::size_t conflicts_of(Agent agent) const {
    std::size_t count = 0;
    table_.for_each_clash(agent, walks_[agent], [&](const Clash& /*clash*/) { ++count; });
    return count;
  }

  Agent agent_in_conflict() {
    for (;; suspects_.pop_back()) {
      if (suspects_.empty()) job_->shuffle(suspects_ = job_->all_agents());
      if (const Agent agent = suspects_.back(); conflicts_of(agent) > 0) {
        suspects_.pop_back();
        return agent;
      }
    }
  }

  void place(Agent agent, Walk walk) {
    table_.add(agent, walks_[agent] = std::move(walk));
    conflicts_ += conflicts_of(agent);
  }

  Walk lift(Agent agent) {
    conflicts_ -= conflicts_of(agent);
    table_.remove(agent, walks_[agent]);
    return std::exchange(walks_[agent], {});
  }

  Job* job_;
  IntervalSearch* search_;
  Walks walks_;
  Reservations table_;
  Neighbourhoods groups_;
  std::vector<Agent> suspects_;
  std::size_t unplaced_ = suspects_.size();
  std::size_t conflicts_ = 0;
};

/// MAPF-LNS (Li and others, 2021): improves the job's best plan in place. It favours the kinds and sizes of group that
/// have lately gained the most for their work.
class Improver {
 public:
  Improver(Job& job, IntervalSearch& search)
      : job_{&job},
        search_{&search},
        walks_{&*job.best},
        table_{job.fleet.network.size()},
        groups_{job, *walks_, table_} {
    for (Agent agent = 0; agent < walks_->size(); ++agent) table_.add(agent, (*walks_)[agent]);
  }

  void step() {
    job_->iterate();
    const std::size_t choice = choose_arm();
    const std::size_t size = sizes[choice / kinds];
    const std::uint64_t work = job_->work;
    std::vector<Agent> group = choice % kinds == 0   ? groups_.around_agent(groups_.delayed_agent(), size)
                               : choice % kinds == 1 ? groups_.around_place(groups_.delayed_agent(), size)
                                                     : groups_.at_random(size);
    const Agent first = group[0];
    job_->shuffle(group);
    if (choice % kinds == 0 && job_->random.index(2) == 0)
      std::iter_swap(group.begin(), std::ranges::find(group, first));
    const Time gain = replan(group);
    Arm& arm = arms_[choice];
    arm = {0.99 * arm.gain + gain, 0.99 * arm.work + static_cast<double>(job_->work - work + 100)};
    if (gain > 0) job_->report();
  }

 private:
  static constexpr std::size_t kinds = 3;
  static constexpr std::array<std::size_t, 4> sizes{2, 4, 8, 16};

  struct Arm {
    double gain = 1;
    double work = 1;
  };

  std::size_t choose_arm() {
    std::size_t chosen = job_->random.index(arms_.size());
    if (job_->random.index(20) == 0) return chosen;
    double weights = 0;
    for (std::size_t i = 0; i < arms_.size(); ++i) {
      const double rate = (arms_[i].gain + 0.1) / arms_[i].work;
      weights += rate * rate;
      if (job_->random.uniform() * weights <= rate * rate) chosen = i;
    }
    return chosen;
  }

  /// Keeps new walks that cost no more, and gives up as soon as they must. Returns the steps saved.
  Time replan(const std::vector<Agent>& group) {
    const Time makespan = job_->is_sum() ? forever - 1 : job_->total(*walks_);
    Time before = 0;
    Time spare = 0;
    for (const Agent agent : group) {
      table_.remove(agent, (*walks_)[agent]);
      before += cost_of((*walks_)[agent]);
      spare += cost_of((*walks_)[agent]) - job_->shortest[agent];
    }
    Walks fresh;
    Time after = 0;
    for (const Agent agent : group) {
      const Time latest =
          job_->is_sum() ? job_->shortest[agent] + spare : std::max(makespan - 1, job_->shortest[agent]);
      Walk walk = search_->find({.agent = agent, .aim = Aim::no_conflicts, .others = &table_, .latest = latest});
      if (walk.empty()) break;
      spare = latest - cost_of(walk);
      after += cost_of(walk);
      table_.add(agent, fresh.emplace_back(std::move(walk)));
    }
    if (fresh.size() == group.size()) {
      for (std::size_t i = 0; i < group.size(); ++i) (*walks_)[group[i]] = std::move(fresh[i]);
      return job_->is_sum() ? before - after : makespan - job_->total(*walks_);
    }
    for (std::size_t i = 0; i < fresh.size(); ++i) table_.remove(group[i], fresh[i]);
    for (const Agent agent : group) table_.add(agent, (*walks_)[agent]);
    return 0;
  }

  Job* job_;
  IntervalSearch* search_;
  Walks* walks_;
  Reservations table_;
  Neighbourhoods groups_;
  std::array<Arm, kinds * sizes.size()> arms_{};
};

inline void solve_by_lns(Job& job) {
  IntervalSearch search{job};
  for (Repair repair{job, search}; !repair.step();) {
  }
  for (Improver improver{job, search}; !job.is_settled();) improver.step();
}

}  // namespace kinopath::detail::mapf
