#pragma once

// How large neighbourhood search uses several threads. Repairs come in batches: each is worked out against the plan as
// it stood before the batch, and they are then checked and applied in order.
//
// Invariant: a repair depends only on that plan and on its own seed, and the size of a batch only on the instance. So
// the answer is the same for any number of threads.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/multiagent/detail/low_level/sipp.hpp>

namespace kinopath::detail::mapf {

/// New paths for a group of agents.
struct Repair {
  std::vector<Agent> group{};
  Paths paths{};  ///< Empty if it has failed.
  std::uint64_t work = 0;
};

/// What one thread needs to plan some agents again, without changing the table that holds their old paths.
template <class = void>
class Worker {
 public:
  explicit Worker(const SolverContext& parent)
      : context{parent, parent.fleet, {.seconds = parent.meter.rest().seconds, .cancel = parent.options.budget.cancel}},
        sipp_{context},
        is_lifted_(parent.fleet.agents()),
        added_{parent.fleet.network.size()} {}

  void begin(const ReservationTable<>& table, std::vector<Agent> group) {
    table_ = &table;
    repair_ = {std::move(group)};
    for (const Agent agent : repair_.group) is_lifted_[agent] = 1;
  }

  /// Plans the next agent of the group, round the others and those before it. Null if it finds no path.
  const Path* plan_next(Aim aim, Time latest = forever - 1) {
    const TableOverlay overlay{is_lifted_.data(), &added_};
    const Agent agent = repair_.group[repair_.paths.size()];
    Path path = sipp_.find({.agent = agent, .aim = aim, .others = table_, .latest = latest, .overlay = &overlay});
    if (path.empty()) return nullptr;
    added_.add(agent, path);
    return &repair_.paths.emplace_back(std::move(path));
  }

  /// Of the latest new path, with the others and those before it.
  [[nodiscard]] std::size_t conflicts_of_latest() const {
    const Agent agent = repair_.group[repair_.paths.size() - 1];
    std::size_t count = 0;
    table_->for_each_conflict(agent, repair_.paths.back(), [&](const Conflict& conflict) {
      if (is_lifted_[conflict.second] == 0) ++count;
    });
    added_.for_each_conflict(agent, repair_.paths.back(), [&](const Conflict& /*conflict*/) { ++count; });
    return count;
  }

  [[nodiscard]] Repair accept() {
    for (std::size_t i = 0; i < repair_.paths.size(); ++i) added_.remove(repair_.group[i], repair_.paths[i]);
    for (const Agent agent : repair_.group) is_lifted_[agent] = 0;
    return std::move(repair_);
  }

  [[nodiscard]] Repair give_up() { return {accept().group}; }

  SolverContext context;

 private:
  Sipp sipp_;
  const ReservationTable<>* table_ = nullptr;
  std::vector<std::uint8_t> is_lifted_;
  ReservationTable<> added_;
  Repair repair_;
};

template <class = void>
class Workers {
 public:
  explicit Workers(SolverContext& context) : context_{&context} {}

  /// The larger the fleet, the less often two repairs of one batch get in each other's way.
  [[nodiscard]] std::size_t batch_size() const {
    constexpr std::size_t agents_per_repair = 32;
    constexpr std::size_t largest = 64;
    return std::min(context_->fleet.agents() / agents_per_repair + 1, largest);
  }

  /// Takes the iterations for a batch of at most so many repairs. There are none if the budget is cut short.
  [[nodiscard]] std::size_t take_iterations(std::size_t count) {
    if (!context_->next_iteration()) return 0;
    const std::int64_t more = std::min(static_cast<std::int64_t>(count) - 1, context_->meter.left());
    context_->meter.charge(more);
    return static_cast<std::size_t>(more) + 1;
  }

  /// `make(worker, i)` gives each repair. It may read what the threads share, and change only the worker.
  template <class Make>
  [[nodiscard]] std::vector<Repair> run(std::size_t count, const Make& make) {
    constexpr std::uint64_t least_shared_work = 2000;  // A batch with less is over before a thread has started.
    std::size_t threads = std::min(count, static_cast<std::size_t>(context_->options.threads));
    if (count * mean_work_ < least_shared_work) threads = 1;
    while (workers_.size() < threads) workers_.emplace_back(*context_);

    const std::uint64_t seed = context_->random.bits();
    std::vector<Repair> repairs(count);
    std::atomic<std::size_t> next = 0;
    parallel_for(threads, context_->options.threads, [&](std::size_t thread) {
      Worker<>& worker = workers_[thread];
      for (std::size_t i = next++; i < count; i = next++) {
        const std::uint64_t work_before = worker.context.work;
        worker.context.random = Random{seed + i};
        repairs[i] = make(worker, i);
        repairs[i].work = worker.context.work - work_before;
      }
    });

    std::uint64_t work = 0;
    for (const Repair& repair : repairs) work += repair.work;
    context_->work += work;
    mean_work_ = work / std::max<std::size_t>(count, 1);
    if (std::ranges::any_of(workers_, [](const Worker<>& worker) { return worker.context.was_cut_short(); }))
      context_->cut_short();
    return repairs;
  }

 private:
  SolverContext* context_;
  std::deque<Worker<>> workers_;
  std::uint64_t mean_work_ = 0;  ///< Of a repair in the last batch.
};

}  // namespace kinopath::detail::mapf
