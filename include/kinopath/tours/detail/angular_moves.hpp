#pragma once

// The neighbourhood for annealing an angular tour: random 2-opt and 3-opt moves (Lin, 1965) that join near targets.
// A turn's cost depends on two legs, so the gains of Lin-Kernighan's chains would not add up. A move is priced through
// its list of reversals, and no node moves until it is accepted.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/core/random.hpp>
#include <kinopath/tours/detail/lin_kernighan/array_tour.hpp>
#include <kinopath/tours/detail/neighbour_lists.hpp>

namespace kinopath::detail {

/// From 0 to pi. There is none next to a leg with no length.
[[nodiscard]] inline double turn_at(const Point& before, const Point& here, const Point& after) {
  const Point in = here - before;
  const Point out = after - here;
  const double lengths = in.norm() * out.norm();
  if (lengths == 0) return 0;
  return std::acos(std::clamp(in.dot(out) / lengths, -1.0, 1.0));
}

template <class = void>
[[nodiscard]] double angular_cost(const std::vector<Point>& points, const std::vector<std::size_t>& order,
                                  double turn_weight) {
  const auto at = [&](std::size_t i) -> const Point& { return points[order[i % order.size()]]; };
  double cost = 0;
  for (std::size_t i = 0; i < order.size(); ++i)
    cost += (at(i + 1) - at(i)).norm() + turn_weight * turn_at(at(i), at(i + 1), at(i + 2));
  return cost;
}

template <class = void>
class AngularMoves {
 public:
  /// Many, since a leg that saves a turn may be long.
  static constexpr NeighbourCounts neighbours_needed{.nearest = 24};

  /// The references must outlive it.
  AngularMoves(const std::vector<Point>& points, double turn_weight, const NeighbourLists& neighbours,
               ArrayTour<>& tour)
      : points_{&points}, turn_weight_{turn_weight}, neighbours_{&neighbours}, tour_{&tour} {}

  /// Draws a move, and returns its loss, which is infinite if its cuts are out of order.
  [[nodiscard]] double draw(Random& random) {
    constexpr std::size_t max_short_stretch = 3;  // As in Or-opt.
    constexpr std::array kinds{Kind::two_opt, Kind::reverse_both, Kind::exchange};
    const std::size_t size = tour_->size();
    tour_->count_from(random.index(size));
    tour_->turn_round();

    // Rank 0 is joined to a neighbour. The stretch between them is cut again, a little way on or near the join.
    const std::size_t join = rank_near(0, random);
    const bool is_short = random.index(2) == 0;
    const std::size_t split = is_short ? random.index(max_short_stretch) : rank_near((join + 1) % size, random);
    const Kind kind = kinds[random.index(kinds.size())];
    if (join + 1 == size) return infinity;

    if (kind == Kind::two_opt) {
      reversals_ = {{0, join - 1}};
      return cost_at<2>({0, join}, reversals_) - cost_at<2>({0, join}, {});
    }
    if (split >= join) return infinity;
    reversals_ = {{0, split}, {split + 1, join}};
    std::size_t second_stretch = split + 1;  // The rank at which it starts after the move.
    if (kind == Kind::exchange) {
      reversals_.push_back({0, join});
      second_stretch = join - split;
    }
    return cost_at<3>({0, second_stretch, join + 1}, reversals_) - cost_at<3>({0, split + 1, join + 1}, {});
  }

  /// Makes the move that was drawn last.
  void apply() {
    for (const Reversal& reversal : reversals_) tour_->apply(reversal);
    tour_->commit();
  }

 private:
  /// The last two are 3-opt moves, on two stretches that meet.
  enum class Kind : std::uint8_t { two_opt, reverse_both, exchange };

  /// That of a neighbour, of which the nearest are the likeliest.
  [[nodiscard]] std::size_t rank_near(std::size_t rank, Random& random) const {
    const auto& list = (*neighbours_)[tour_->at(rank)];
    return tour_->rank_of(list[random.index(1 + random.index(list.size()))].target);
  }

  /// Of the legs into some rising ranks, and of the turns at their ends, if the reversals were made.
  template <std::size_t Count>
  [[nodiscard]] double cost_at(const std::array<std::size_t, Count>& ranks, std::span<const Reversal> reversals) const {
    const std::size_t size = tour_->size();
    double cost = 0;
    for (std::size_t i = 0; i < Count; ++i) {
      std::array<Point, 4> around;  // The leg is from the second to the third.
      for (std::size_t step = 0; step < around.size(); ++step) {
        const std::size_t rank = (ranks[i] + size + step - 2) % size;
        around[step] = (*points_)[tour_->at(rank_before(reversals, rank))];
      }
      cost += (around[2] - around[1]).norm() + turn_weight_ * turn_at(around[0], around[1], around[2]);
      const std::size_t next_rank = i + 1 < Count ? ranks[i + 1] : size;
      const bool shares_turn_with_next = ranks[i] + 1 == next_rank;
      if (!shares_turn_with_next) cost += turn_weight_ * turn_at(around[1], around[2], around[3]);
    }
    return cost;
  }

  const std::vector<Point>* points_;
  double turn_weight_;
  const NeighbourLists* neighbours_;
  ArrayTour<>* tour_;
  std::vector<Reversal> reversals_;
};

}  // namespace kinopath::detail
