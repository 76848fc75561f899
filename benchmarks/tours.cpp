#include <functional>
#include <string>
#include <vector>

#include <kinopath/io/targets.hpp>
#include <kinopath/tours.hpp>
#if defined(KINOPATH_HAS_MILP)
#include <kinopath/tours/milp.hpp>
#endif

#include "harness.hpp"

namespace {

using Places = std::vector<kp::Point>;

constexpr double tour_turn_radius = 50;

Places uniform_places(std::size_t count, double side) {
  kp::Random random;
  Places points(count);
  for (kp::Point& point : points) point = {random.uniform(0, side), random.uniform(0, side)};
  return points;
}

kp::Tour best_order(const Places& points, bool is_angular) {
#if defined(KINOPATH_HAS_MILP)
  return is_angular ? *kp::angular_tour_milp(points, tour_turn_radius, {.budget = {.seconds = 1.5}})
                    : *kp::shortest_tour_milp(kp::TourCosts{points});
#else
  return is_angular ? *kp::angular_tour(points, tour_turn_radius) : *kp::shortest_tour(kp::TourCosts{points});
#endif
}

void report_twenty_points() {
  struct Method {
    std::string name;
    std::string published;
    std::vector<double> ratios{};
    std::vector<double> seconds{};
  };
  std::vector<Method> methods{{"EAA", "2.22"},  {"ED", "1.50"},          {"AngAA", "2.05"},
                              {"AngD", "1.44"}, {"random headings", ""}, {"`dubins_tour`", ""}};
  int proved = 0;
  const kp::detail::TextFile file{bench::data("dubins-tours/uniform.csv")};
  for (kp::detail::Table row{file, {"instance"}}; row.next();) {
    const auto optimum = row.optional_number("euclidean_optimum");
    if (!optimum) continue;
    const Places points =
        kp::read_targets(bench::data("dubins-tours/" + std::string{row.text("instance")} + ".csv")).points;
    auto method = methods.begin();
    const auto measure = [&](double seconds_before, const std::function<double()>& length) {
      method->seconds.push_back(seconds_before +
                                bench::seconds_of([&] { method->ratios.push_back(length() / *optimum); }));
      ++method;
    };
    for (const bool is_angular : {false, true}) {
      kp::Tour tour;
      const double seconds = bench::seconds_of([&] { tour = best_order(points, is_angular); });
      proved += tour.is_optimal ? 1 : 0;
      measure(seconds, [&] { return kp::alternating_tour(points, tour.order, tour_turn_radius).length; });
      measure(seconds, [&] { return kp::best_headings_tour(points, tour.order, tour_turn_radius)->length; });
    }
    measure(0, [&] { return kp::random_headings_tour(points, tour_turn_radius)->length; });
    measure(0, [&] { return kp::dubins_tour(points, tour_turn_radius)->length; });
  }
  bench::table(
      {"method, on 20 sets of 20 or 21 points", "mean length over the Euclidean optimum", "published", "mean time"});
  for (const auto& [name, published, ratios, seconds] : methods)
    bench::row({name, bench::figure(bench::mean(ratios)), published, bench::time(bench::mean(seconds))});
  bench::note(std::to_string(proved) + " of the 40 Euclidean and angular orders were proved best.");
}

void report_five_hundred_points() {
  const Places points = uniform_places(500, 500);
  bench::table({"method, on 500 points", "length", "time"});
  const auto report = [&](const std::string& name, const std::function<double()>& solve) {
    double length = 0;
    const double seconds = bench::seconds_of([&] { length = solve(); });
    bench::row({name, bench::figure(length), bench::time(seconds)});
  };
  const auto driven = [&](const kp::Result<kp::Tour>& tour) {
    return kp::best_headings_tour(points, tour->order, tour_turn_radius)->length;
  };
  report("ED, heuristic order", [&] { return driven(kp::shortest_tour(kp::TourCosts{points})); });
  report("AngD, heuristic order",
         [&] { return driven(kp::angular_tour(points, tour_turn_radius, {.budget = {.seconds = 4}})); });
  report("`dubins_tour`",
         [&] { return kp::dubins_tour(points, tour_turn_radius, {.budget = {.seconds = 10}})->length; });
}

void report_cities() {
  bench::table({"cities", "above the optimum, by default", "time", "above it at 3 ms a city"});
  for (const auto& [name, optimum] : {std::pair{"kro124p.atsp", 36'230},
                                      {"pcb442.tsp", 50'778},
                                      {"pr1002.tsp", 259'045},
                                      {"fl1577.tsp", 22'249},
                                      {"pcb3038.tsp", 137'694}}) {
    const kp::TourCosts costs = kp::read_targets(bench::data(std::string{"tsplib/"} + name)).costs;
    const auto gap = [best = optimum](const kp::Tour& tour) {
      return bench::figure(100 * (tour.length / best - 1), 2) + "%";
    };
    const auto tour = kp::shortest_tour(costs);
    const auto longer = kp::shortest_tour(costs, {.budget = {.seconds = 0.003 * static_cast<double>(costs.size())}});
    bench::row({name, gap(*tour), bench::time(tour.statistics.seconds), gap(*longer)});
  }
}

}  // namespace

int main() {
  bench::section(
      "Tours",
      "`scripts/bench tours`. A car of turning radius 50 visits points in a square of 500. The published ratios are\n"
      "those of Medeiros and Urrutia, on other points of the same kind, and took up to 30 s each.");
  const auto large = bench::isolated(
      [] { return kp::shortest_tour(kp::TourCosts{uniform_places(100'000, 1)}, {.budget = {.seconds = 4}})->length; });
  report_twenty_points();
  report_five_hundred_points();
  report_cities();
  bench::note("100,000 random cities in 4 s: " + bench::figure(large.value / std::sqrt(1e5), 4) +
              " times the root of their number and area, with a peak memory of " + bench::memory(large.megabytes) +
              ".");
}
