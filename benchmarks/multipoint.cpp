#include <string>
#include <vector>

#include <kinopath/curves.hpp>
#include <kinopath/io/csv.hpp>
#include <kinopath/spaces/path.hpp>

#include "ompl_unit.hpp"

namespace {

struct Course {
  std::vector<kp::Waypoint> points;
  double turn_radius;
  double best_known;
};

std::vector<Course> read_courses(const std::string& table) {
  const kp::detail::TextFile file{bench::data("multipoint/" + table)};
  std::vector<Course> courses;
  for (kp::detail::Table row{file, {"instance"}}; row.next();) {
    auto points = kp::read_waypoints(bench::data("multipoint/" + std::string{row.text("instance")} + ".csv"));
    points.front().headings = kp::HeadingRange::exactly(row.number("start_heading"));
    points.back().headings = kp::HeadingRange::exactly(row.number("end_heading"));
    courses.push_back({points, 1 / row.number("curvature"), row.number("best_known_length")});
  }
  return courses;
}

void report_schedule(const std::string& name, const kp::HeadingSchedule& schedule, const std::vector<Course>& courses,
                     double unit) {
  double seconds = 0;
  double worst = 0;
  int reached = 0;
  for (const Course& course : courses) {
    const auto result = kp::multipoint_dubins(course.points, course.turn_radius, {.schedule = schedule});
    const double error = kp::Path{*result}.length() - course.best_known;
    seconds += result.statistics.seconds;
    worst = std::max(worst, error);
    reached += error < 1e-8 ? 1 : 0;
  }
  bench::row({name, bench::time(seconds), bench::figure(seconds / unit),
              (std::ostringstream{} << std::setprecision(2) << worst).str() + " m", std::to_string(reached)});
}

void report_crowded(double unit) {
  const std::vector<Course> courses = read_courses("crowded.csv");
  const auto shortest = [](const Course& course, const kp::HeadingSchedule& schedule) {
    return kp::Path{*kp::multipoint_dubins(course.points, course.turn_radius, {.schedule = schedule})}.length();
  };
  std::vector<double> bounds;
  const double bound_seconds = bench::seconds_of([&] {
    for (const Course& course : courses)
      bounds.push_back(kp::multipoint_lower_bound(course.points, course.turn_radius));
  });
  bench::table({"twelve sets of 20 crowded points", "time", "units", "worst excess over the lower bound"});
  const auto report = [&](const std::string& name, const kp::HeadingSchedule& schedule) {
    double worst = 0;
    const double seconds = bench::seconds_of(
        [&] {
          for (std::size_t i = 0; i < courses.size(); ++i)
            worst = std::max(worst, shortest(courses[i], schedule) / bounds[i] - 1);
        },
        3);
    bench::row({name, bench::time(seconds), bench::figure(seconds / unit), bench::figure(100 * worst, 2) + "%"});
  };
  report("textbook, k = 90, m = 5", kp::HeadingSchedule::textbook(90, 5));
  report("textbook, k = 360, m = 5", kp::HeadingSchedule::textbook(360, 5));
  report("default", {});
  bench::note("The twelve lower bounds take " + bench::time(bound_seconds) + ".");
}

void report_growth(const Course& circuit, std::size_t count) {
  const auto run = [&](int threads) {
    return bench::isolated([&] {
      std::vector<kp::Waypoint> laps;
      for (std::size_t i = 0; i < count; ++i)
        laps.emplace_back(circuit.points[i % (circuit.points.size() - 1)].position);
      return bench::seconds_of(
          [&] { bench::keep(kp::multipoint_dubins(laps, circuit.turn_radius, {.threads = threads})); }, 2);
    });
  };
  const auto one = run(1);
  const auto two = run(2);
  bench::row({std::to_string(count), bench::time(one.value), bench::time(one.value / static_cast<double>(count)),
              bench::memory(one.megabytes), bench::figure(one.value / two.value)});
}

}  // namespace

int main() {
  bench::section(
      "Curves through many points",
      "`scripts/bench multipoint`. Six published instances of 4 to 701 points (Kaya; Frego and others), together.\n"
      "Those authors' MPDP is not run here. Its quoted figure is 22,000,000 units at k = 90, m = 4.");
  const std::vector<Course> courses = read_courses("reference.csv");
  const double unit = bench::ompl_unit();
  bench::table({"schedule", "time", "units", "worst excess over the best known", "of 6 within 1e-8"});
  for (const int k : {16, 90, 360}) {
    report_schedule("textbook, k = " + std::to_string(k) + ", m = 4", kp::HeadingSchedule::textbook(k, 4), courses,
                    unit);
  }
  report_schedule("default", {}, courses, unit);
  report_crowded(unit);
  bench::table({"points on laps of Spa", "time", "for each point", "peak memory", "speed-up on two threads"});
  for (const std::size_t count : {701U, 7000U, 70'000U}) report_growth(courses.back(), count);
}
