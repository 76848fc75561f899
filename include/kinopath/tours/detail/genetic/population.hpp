#pragma once

// The genetic algorithm of Nagata and Kobayashi (2013). In each generation every tour has children with one other, by
// edge assembly crossover, and gives its place to the child that gains the most length for the entropy that it costs.
// Invariant: no tour ever gets longer.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/genetic/ab_cycles.hpp>
#include <kinopath/tours/detail/genetic/edge_assembly.hpp>
#include <kinopath/tours/detail/genetic/edge_entropy.hpp>

namespace kinopath::detail {

template <class = void>
class Population {
 public:
  /// The references must outlive it.
  Population(const Circuit& circuit, const NeighbourLists& neighbours, std::vector<Member<>> members, Random& random,
             BudgetMeter& meter)
      : is_symmetric_{circuit.costs().is_symmetric()},
        random_{&random},
        meter_{&meter},
        members_{std::move(members)},
        entropy_{members_, is_symmetric_, meter},
        cycles_{circuit.size()},
        assembly_{circuit, neighbours} {}

  [[nodiscard]] std::size_t size() const { return members_.size(); }
  [[nodiscard]] const Member<>& best() const { return *std::min_element(members_.begin(), members_.end(), is_shorter); }

  /// Returns how many tours gave their places to children. It stops early if the meter is spent.
  std::size_t breed() {
    pairing_.resize(size());
    std::iota(pairing_.begin(), pairing_.end(), 0U);
    draw_first(pairing_, size());
    std::size_t replaced = 0;
    for (std::size_t i = 0; i < size() && !meter_->is_spent(); ++i) {
      if (cross(members_[pairing_[i]], members_[pairing_[(i + 1) % size()]])) ++replaced;
    }
    return replaced;
  }

  /// A smaller population converges sooner.
  void keep_best(std::size_t count) {
    std::stable_sort(members_.begin(), members_.end(), is_shorter);
    members_.erase(members_.begin() + static_cast<std::ptrdiff_t>(count), members_.end());
    entropy_ = {members_, is_symmetric_, *meter_};
  }

 private:
  [[nodiscard]] static bool is_shorter(const Member<>& a, const Member<>& b) { return a.length() < b.length(); }

  /// The first steps of a Fisher-Yates shuffle.
  void draw_first(std::vector<std::size_t>& items, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) std::swap(items[i], items[i + random_->index(items.size() - i)]);
  }

  [[nodiscard]] double worth(const Member<>& parent, double gain, const std::vector<PortJoin>& joins) {
    constexpr double least_loss = 1e-9;  // So that a child that costs no entropy beats every one that does.
    return gain / std::max(-entropy_.change(parent, joins), least_loss);
  }

  /// Whether A gave its place to a child.
  bool cross(Member<>& a, const Member<>& b) {
    constexpr std::size_t max_children = 30;  // Nagata and Kobayashi's choice.
    cycles_.find(a, b, is_symmetric_, *random_);
    if (cycles_.size() < 2) return false;  // The only child would be B.
    chosen_.resize(cycles_.size());
    std::iota(chosen_.begin(), chosen_.end(), 0U);
    const std::size_t children = std::min(cycles_.size(), max_children);
    draw_first(chosen_, children);

    assembly_.take_parent(a);
    double best_worth = 0;
    for (std::size_t child = 0; child < children; ++child) {
      const std::optional<double> gain = assembly_.make_child(cycles_[chosen_[child]]);
      if (!gain) continue;
      const std::vector<PortJoin>& joins = assembly_.joins();
      const double child_worth = worth(a, *gain, joins);
      if (child_worth <= best_worth) continue;
      best_worth = child_worth;
      best_joins_ = joins;
    }
    if (best_worth == 0) return false;
    entropy_.record(a, best_joins_);
    a.rejoin(best_joins_, scratch_);
    return true;
  }

  bool is_symmetric_;
  Random* random_;
  BudgetMeter* meter_;
  std::vector<Member<>> members_;
  EdgeEntropy<> entropy_;
  AbCycles<> cycles_;
  EdgeAssembly<> assembly_;
  std::vector<std::size_t> pairing_;
  std::vector<std::size_t> chosen_;
  std::vector<PortJoin> best_joins_;
  std::vector<PortLeg> scratch_;
};

}  // namespace kinopath::detail
