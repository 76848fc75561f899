#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/geometry/box.hpp>

namespace kinopath {

/// How the cost between two points follows from their coordinates. All but the first are TSPLIB's, in whole numbers.
enum class Metric : std::uint8_t {
  euclidean,
  rounded,           ///< EUC_2D.
  rounded_up,        ///< CEIL_2D.
  pseudo_euclidean,  ///< ATT.
  geographic,        ///< GEO: kilometres between places whose latitude x and longitude y read as degrees.minutes.
};

namespace detail {

struct CostRows;

/// A table for so many takes 7.2 GB.
inline constexpr std::size_t most_tabulated_targets = 30'000;

/// Sums of costs and squares of coordinates must not overflow.
inline constexpr double greatest_cost = 1e100;

inline void require_targets(const std::vector<Point>& points) {
  if (points.empty()) throw InputError{"a tour needs at least one target"};
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::abs(points[i].x()) < greatest_cost && std::abs(points[i].y()) < greatest_cost) continue;
    throw InputError{"target " + std::to_string(i) + " must be finite and within 1e100, but is " + to_text(points[i])};
  }
}

/// TSPLIB's GEO, with the constants that the format prescribes.
[[nodiscard]] inline double geographic_distance(const Point& from, const Point& to) {
  static constexpr double tsplib_pi = 3.141592;
  static constexpr double earth_radius = 6378.388;  // In kilometres.
  const auto radians = [](double value) {
    const double degrees = std::trunc(value);
    const double minutes = value - degrees;  // In hundredths.
    return tsplib_pi * (degrees + 5 * minutes / 3) / 180;
  };
  const double across = std::cos(radians(from.y()) - radians(to.y()));
  const double apart = std::cos(radians(from.x()) - radians(to.x()));
  const double together = std::cos(radians(from.x()) + radians(to.x()));
  const double cosine = 0.5 * ((1 + across) * apart - (1 - across) * together);
  return std::floor(earth_radius * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1);
}

[[nodiscard]] inline double distance_by(Metric metric, const Point& from, const Point& to) {
  switch (metric) {
    case Metric::euclidean:
      return (to - from).norm();
    case Metric::rounded:
      return std::floor((to - from).norm() + 0.5);
    case Metric::rounded_up:
      return std::ceil((to - from).norm());
    case Metric::pseudo_euclidean:
      return std::ceil(std::sqrt((to - from).squaredNorm() / 10));
    case Metric::geographic:
      break;
  }
  return geographic_distance(from, to);
}

}  // namespace detail

/// The cost of going from each target to each other. Targets are numbered from 0.
class TourCosts {
 public:
  /// Distances between points. No table of them is kept for more than a thousand.
  /// @throws InputError if there are none, or one is not finite.
  template <class = void>
  explicit TourCosts(std::vector<Point> points, Metric metric = Metric::euclidean)
      : size_{points.size()}, points_{std::move(points)}, metric_{metric} {
    detail::require_targets(points_);
    greatest_ = bound_on_distances();
    if (!is_worth_a_table()) return;
    tabulate([&](std::size_t from, std::size_t to) { return detail::distance_by(metric, points_[from], points_[to]); });
  }

  /// A table of `cost(from, to)`, which may differ from `cost(to, from)`. Infinity forbids that leg.
  /// @throws InputError if there are no targets or over 30,000, or a cost is negative or not a number.
  template <std::invocable<std::size_t, std::size_t> Cost>
  TourCosts(std::size_t size, const Cost& cost) : TourCosts{size} {
    tabulate(cost);
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Both must be below `size()`. Staying costs nothing.
  [[nodiscard]] double operator()(std::size_t from, std::size_t to) const {
    if (!table_.empty()) return table_[from * size_ + to];
    if (from == to) return 0;
    return detail::distance_by(metric_, points_[from], points_[to]);
  }

  [[nodiscard]] bool is_symmetric() const { return is_symmetric_; }
  [[nodiscard]] bool has_forbidden_legs() const { return has_forbidden_legs_; }

  /// No finite cost is above this.
  [[nodiscard]] double greatest() const { return greatest_; }

  /// Empty if the costs came from a function.
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] Metric metric() const { return metric_; }

 private:
  friend struct detail::CostRows;

  explicit TourCosts(std::size_t size) : size_{size} {
    if (size == 0) throw InputError{"a tour needs at least one target"};
    if (size > detail::most_tabulated_targets)
      detail::refuse("the number of targets", "at most 30000 for a table of costs", static_cast<double>(size));
    table_.reserve(size * size);
  }

  [[nodiscard]] double bound_on_distances() const {
    constexpr double half_round_the_earth = 20'040;  // In kilometres, rounded up.
    if (metric_ == Metric::geographic) return half_round_the_earth;
    Box<2> box = Box<2>::around(points_.front());
    for (const Point& point : points_) box = box.including(point);
    return detail::distance_by(metric_, box.min, box.max);
  }

  /// A look-up beats a square root only while the table fits the processor's cache, and four cosines for longer.
  [[nodiscard]] bool is_worth_a_table() const {
    constexpr std::size_t max_planar_targets = 500;
    constexpr std::size_t max_geographic_targets = 1000;
    return size_ <= (metric_ == Metric::geographic ? max_geographic_targets : max_planar_targets);
  }

  template <class Cost>
  void tabulate(const Cost& cost) {
    for (std::size_t from = 0; from < size_; ++from) {
      for (std::size_t to = 0; to < size_; ++to) append(from, to, from == to ? 0 : static_cast<double>(cost(from, to)));
    }
  }

  void append(std::size_t from, std::size_t to, double cost) {
    constexpr double greatest_distance = 4 * detail::greatest_cost;  // Between points that are within that.
    if (std::isnan(cost) || cost < 0 || (cost > greatest_distance && cost < infinity)) {
      detail::refuse("the cost from " + std::to_string(from) + " to " + std::to_string(to),
                     "from 0 to 1e100, or infinite", cost);
    }
    table_.push_back(cost);
    if (to < from) is_symmetric_ &= cost == table_[to * size_ + from];
    has_forbidden_legs_ |= cost == infinity;
    if (cost < infinity) greatest_ = std::max(greatest_, cost);
  }

  std::size_t size_;
  std::vector<Point> points_;
  Metric metric_ = Metric::euclidean;
  std::vector<double> table_;
  double greatest_ = 0;
  bool is_symmetric_ = true;
  bool has_forbidden_legs_ = false;
};

namespace detail {

/// Makes a table within a budget, from costs that come a row at a time.
struct CostRows {
  /// `fill(from, row)` writes those from one target. An iteration is a row.
  template <std::invocable<std::size_t, std::span<double>> Fill>
  [[nodiscard]] static Result<TourCosts> gather(std::size_t size, const Fill& fill, const Budget& budget) {
    BudgetMeter meter{budget, unlimited_iterations};
    TourCosts costs{size};
    std::vector<double> row(size);
    for (std::size_t from = 0; from < size; ++from) {
      if (!meter.next()) return {.status = meter.reason(), .statistics = meter.statistics(0)};
      fill(from, std::span{row});
      for (std::size_t to = 0; to < size; ++to) costs.append(from, to, from == to ? 0 : row[to]);
    }
    return {Status::solved, std::move(costs), true, meter.statistics(0)};
  }
};

}  // namespace detail
}  // namespace kinopath
