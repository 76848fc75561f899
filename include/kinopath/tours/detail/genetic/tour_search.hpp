#pragma once

// How the search for a short tour spends its budget. Recombination gets far nearer to the optimum than kicks do, but
// only once a population has converged. So populations are as large as the budget can bring to that, and a budget too
// small for any, or what is left at the end, goes to chained Lin-Kernighan.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/genetic/population.hpp>
#include <kinopath/tours/detail/lin_kernighan/alpha_nearness.hpp>
#include <kinopath/tours/detail/lin_kernighan/chained_lin_kernighan.hpp>
#include <kinopath/tours/detail/lin_kernighan/construction.hpp>

namespace kinopath::detail {

/// What is left of a budget from some moment on, by whichever of its limits is nearer.
class BudgetShare {
 public:
  /// The meter must outlive it.
  explicit BudgetShare(const BudgetMeter& meter)
      : meter_{&meter}, seconds_{meter.rest().seconds}, iterations_{meter.left()} {}

  /// From 1 down to 0.
  [[nodiscard]] double left() const {
    if (iterations_ <= 0 || seconds_ == 0.0) return 0;
    const double of_iterations = static_cast<double>(meter_->left()) / static_cast<double>(iterations_);
    return std::min(of_iterations, meter_->rest().seconds.value_or(1) / seconds_.value_or(1));
  }

 private:
  const BudgetMeter* meter_;
  std::optional<double> seconds_;
  std::int64_t iterations_;
};

template <class = void>
class TourSearch {
 public:
  /// The references must outlive it. The neighbours are those that `ChainedLinKernighan` needs.
  TourSearch(const Circuit& circuit, const NeighbourLists& neighbours, std::uint64_t seed, BudgetMeter& meter)
      : circuit_{&circuit}, neighbours_{&neighbours}, random_{seed}, meter_{&meter} {}

  /// The best cycle found from a first one. An iteration is a kick, or as much work.
  [[nodiscard]] std::vector<std::size_t> run(const std::vector<std::size_t>& start) {
    const Stopwatch stopwatch;
    best_ = ChainedLinKernighan{*circuit_, *neighbours_, start, random_.bits()}.run(*meter_, 0);
    seconds_per_member_ = stopwatch.seconds();
    if (can_afford_population() && find_more_neighbours()) {
      best_length_ = Member<>{*circuit_, best_}.length();
      while (can_afford_population()) evolve();
    }
    if (meter_->was_spent()) return best_;
    return ChainedLinKernighan{*circuit_, *neighbours_, best_, random_.bits()}.run(*meter_);
  }

 private:
  static constexpr std::size_t least_members = 10;      // Fewer do no better than kicks.
  static constexpr double share_for_members = 1.0 / 3;  // Breeding them until they converge takes about twice as much.

  /// In kicks that take as long, for work that takes one for every so many nodes.
  [[nodiscard]] std::int64_t kicks_for(std::size_t tours, std::size_t nodes_per_kick) const {
    return static_cast<std::int64_t>(1 + tours * circuit_->size() / nodes_per_kick);
  }

  [[nodiscard]] std::int64_t kicks_per_member() const {
    constexpr std::size_t nodes_per_kick = 40;
    return kicks_for(1, nodes_per_kick);
  }

  [[nodiscard]] std::int64_t kicks_per_generation(std::size_t members) const {
    constexpr std::size_t nodes_per_kick = 2500;
    return kicks_for(members, nodes_per_kick);
  }

  [[nodiscard]] bool can_afford_population() const {
    const double by_iterations = static_cast<double>(meter_->left()) / static_cast<double>(kicks_per_member());
    const double by_time = meter_->rest().seconds.value_or(infinity) / seconds_per_member_;
    return !meter_->is_spent() && share_for_members * std::min(by_iterations, by_time) >= least_members;
  }

  /// False if the budget is spent.
  [[nodiscard]] bool spend(std::int64_t kicks) {
    if (!meter_->next(best_length_)) return false;
    meter_->charge(std::min(kicks - 1, meter_->left()));
    return true;
  }

  /// False if the budget is spent.
  [[nodiscard]] bool find_more_neighbours() {
    constexpr NeighbourCounts wide{.nearest = 8, .in_each_quadrant = 2};
    constexpr std::size_t alpha_nearest = 5;  // Helsgaun's choice.
    std::optional<NeighbourLists> lists = neighbour_lists(circuit_->costs(), wide, *meter_);
    if (!lists) return false;
    wide_ = std::move(*lists);
    if (circuit_->costs().is_symmetric()) alpha_nearest_ = AlphaNearness<>{wide_}.candidates(alpha_nearest, *meter_);
    wide_.resize(circuit_->size());  // An open tour's dummy node has none.
    if (alpha_nearest_) alpha_nearest_->resize(circuit_->size());
    return true;
  }

  /// Local optima from random starts, and the best so far. Alpha-nearness gives them in a third of the time, but misses
  /// the legs between clusters, so every other one takes the plain neighbours.
  [[nodiscard]] std::vector<Member<>> make_members() {
    constexpr std::size_t max_members = 400;
    constexpr std::size_t max_nodes = 5'000'000;  // Of all members together, which then take 200 MB.
    const std::size_t room = std::clamp(max_nodes / circuit_->size(), least_members, max_members);
    const BudgetShare share{*meter_};
    std::vector<Member<>> members{{*circuit_, best_}};
    while (members.size() < room && share.left() > 1 - share_for_members && spend(kicks_per_member())) {
      const auto start = nearest_neighbour_cycle(*circuit_, wide_, *meter_, &random_);
      if (!start) break;
      const NeighbourLists& candidates = alpha_nearest_ && members.size() % 2 == 0 ? *alpha_nearest_ : *neighbours_;
      members.emplace_back(*circuit_,
                           ChainedLinKernighan{*circuit_, candidates, *start, random_.bits()}.run(*meter_, 0));
    }
    return members;
  }

  /// Breeds one population until it has converged. As the budget runs out, its worse half is dropped again and again.
  void evolve() {
    constexpr int max_idle_generations = 5;
    constexpr double share_between_halvings = 0.4;
    const BudgetShare share{*meter_};
    Population<> population{*circuit_, wide_, make_members(), random_, *meter_};
    double share_at_halving = 0.15;
    for (int idle = 0; idle < max_idle_generations && spend(kicks_per_generation(population.size()));) {
      idle = population.breed() > 0 ? 0 : idle + 1;
      if (const Member<>& best = population.best(); best.length() < best_length_) {
        best_ = best.cycle();
        best_length_ = best.length();
      }
      if (share.left() > share_at_halving || population.size() < 2 * least_members) continue;
      population.keep_best(population.size() / 2);
      share_at_halving *= share_between_halvings;
    }
  }

  const Circuit* circuit_;
  const NeighbourLists* neighbours_;
  Random random_;
  BudgetMeter* meter_;
  NeighbourLists wide_;
  std::optional<NeighbourLists> alpha_nearest_;
  double seconds_per_member_ = 0;
  std::vector<std::size_t> best_;
  double best_length_ = infinity;
};

}  // namespace kinopath::detail
