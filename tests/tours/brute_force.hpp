#pragma once

// Random tour problems, and their answers by trying every order.

#include <algorithm>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include <kinopath/tours.hpp>

#include "support/catch.hpp"

namespace support {

inline std::vector<Point> scattered(Random& random, std::size_t count, double side) {
  std::vector<Point> points(count);
  for (Point& point : points) point = {random.uniform(0, side), random.uniform(0, side)};
  return points;
}

inline std::vector<double> random_rewards(Random& random, std::size_t count) {
  std::vector<double> rewards(count);
  for (double& reward : rewards) reward = static_cast<double>(random.index(10));
  return rewards;
}

/// In turn: points, a symmetric table, a directed one, and a directed one with forbidden legs.
inline TourCosts random_costs(Random& random, std::size_t size, std::size_t kind) {
  if (kind % 4 == 0) return TourCosts{scattered(random, size, 30)};
  std::vector<double> table(size * size);
  for (double& cost : table)
    cost = kind % 4 == 3 && random.index(4) == 0 ? infinity : static_cast<double>(random.index(30));
  return {size,
          [&](std::size_t a, std::size_t b) { return table[kind % 4 == 1 && a > b ? b * size + a : a * size + b]; }};
}

inline TourEnds ends_of_kind(std::size_t kind) {
  return std::array{TourEnds{.first = 1}, TourEnds::open(), TourEnds::open(1), TourEnds::open({}, 0),
                    TourEnds::open(1, 0)}[kind % 5];
}

inline double length_along(const std::vector<std::size_t>& order, const TourCosts& costs, const TourEnds& ends) {
  double length = 0;
  for (std::size_t i = 1; i < order.size(); ++i) length += costs(order[i - 1], order[i]);
  return length + (ends.is_closed ? costs(order.back(), order.front()) : 0);
}

inline bool keeps_to(const std::vector<std::size_t>& order, const TourEnds& ends) {
  return (!ends.first || order.front() == *ends.first) && (!ends.last || order.back() == *ends.last) &&
         std::set(order.begin(), order.end()).size() == order.size();
}

/// Calls `visit(order)` for every order of some or all targets that keeps to the ends.
inline void for_each_order(std::size_t size, const TourEnds& ends,
                           const std::function<void(const std::vector<std::size_t>&)>& visit,
                           std::vector<std::size_t> order = {}) {
  if (!order.empty() && ends.first.value_or(order.front()) != order.front()) return;
  if (!order.empty() && ends.last.value_or(order.back()) == order.back()) visit(order);
  order.push_back(0);
  for (; order.back() < size; ++order.back()) {
    if (std::ranges::count(order, order.back()) == 1) for_each_order(size, ends, visit, order);
  }
}

inline void check_tour(const Tour& tour, const TourCosts& costs, const TourEnds& ends) {
  CHECK(keeps_to(tour.order, ends));
  CHECK_THAT(tour.length, near(length_along(tour.order, costs, ends)));
}

}  // namespace support
