#pragma once

// Why a fleet of round robots has no plan, in words that name the robots and the places.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/floor/traffic.hpp>
#include <kinopath/multiagent/floor_problem.hpp>

namespace kinopath::detail::floors {

template <class = void>
[[nodiscard]] std::string place_in_words(const Point& place) {
  const auto to_millimetres = [](double metres) { return std::round(1000 * metres) / 1000 + 0.0; };
  return to_text(Point{to_millimetres(place.x()), to_millimetres(place.y())});
}

/// One sentence of the first few clauses.
template <class = void>
[[nodiscard]] std::string sentence_of(const std::vector<std::string>& clauses) {
  constexpr std::size_t most_clauses = 8;
  std::string text = clauses.front();
  for (std::size_t i = 1; i < std::min(clauses.size(), most_clauses); ++i) text.append("; ").append(clauses[i]);
  if (clauses.size() > most_clauses)
    text.append("; and ").append(std::to_string(clauses.size() - most_clauses)).append(" more");
  return text;
}

/// Collects the stuck robots, with a clause for each fault.
template <class = void>
struct Refusal {
  std::vector<StuckRobot> stuck{};
  std::vector<std::string> clauses{};

  void add(std::size_t robot, const Point& place, const std::string& fault) {
    stuck.push_back({robot, place});
    clauses.push_back("robot " + std::to_string(robot) + " " + fault + " " + place_in_words(place));
  }

  [[nodiscard]] FloorFleetResult result(Status status) const {
    FloorFleetResult result;
    result.status = status;
    result.reason = {sentence_of(clauses)};
    if (!stuck.empty()) result.reason.place = {{stuck.front().place.x(), stuck.front().place.y()}};
    result.stuck = stuck;
    return result;
  }
};

/// The least distance between two starts or two goals, up to `enough`.
/// @throws InputError, naming the robots, if any are nearer than `least`.
template <class = void>
[[nodiscard]] double require_apart(const std::vector<FloorTask>& tasks, double least, double enough) {
  std::vector<std::string> clauses;
  double nearest = enough;
  for (const auto& [end, role] : {std::pair{&FloorTask::start, "starts"}, std::pair{&FloorTask::goal, "goals"}}) {
    for (std::size_t a = 0; a < tasks.size(); ++a) {
      for (std::size_t b = a + 1; b < tasks.size(); ++b) {
        const double distance = distance_between(tasks[a].*end, tasks[b].*end);
        nearest = std::min(nearest, distance);
        if (distance >= least) continue;
        clauses.push_back("robots " + std::to_string(a) + " and " + std::to_string(b) + " overlap at their " + role +
                          ", " + place_in_words(tasks[a].*end) + " and " + place_in_words(tasks[b].*end));
        if (constexpr std::size_t most_counted = 10'000; clauses.size() == most_counted)
          throw InputError{sentence_of(clauses) + " at least"};
      }
    }
  }
  if (!clauses.empty()) throw InputError{sentence_of(clauses)};
  return nearest;
}

template <class = void>
[[nodiscard]] std::optional<FloorFleetResult> refuse_blocked_ends(const Floor<>& floor,
                                                                  const std::vector<FloorTask>& tasks) {
  Refusal<> refusal;
  for (std::size_t robot = 0; robot < tasks.size(); ++robot) {
    if (!floor.checker.is_free(tasks[robot].start)) refusal.add(robot, tasks[robot].start, "has no room at its start");
  }
  const Status status = refusal.stuck.empty() ? Status::goal_blocked : Status::start_blocked;
  for (std::size_t robot = 0; robot < tasks.size(); ++robot) {
    if (!floor.checker.is_free(tasks[robot].goal)) refusal.add(robot, tasks[robot].goal, "has no room at its goal");
  }
  if (refusal.stuck.empty()) return std::nullopt;
  return refusal.result(status);
}

template <class = void>
[[nodiscard]] FloorFleetResult refuse_cut_off(const std::vector<CutOffRobot>& robots, Status unproved) {
  Refusal<> refusal;
  Status status = unproved;
  for (const auto& [robot, obstruction, place] : robots) {
    switch (obstruction) {
      case Obstruction::walls:
        status = Status::no_path;
        refusal.add(robot, place, "is walled off from its goal, and gets no nearer than");
        break;
      case Obstruction::tight_gap:
        refusal.add(robot, place, "found no gap wide enough to reach its goal, and got no nearer than");
        break;
      case Obstruction::wrong_lanes:
        refusal.add(robot, place, "found no way to its goal that keeps to the lanes, and got no nearer than");
        break;
    }
  }
  return refusal.result(status);
}

/// The conflicts that the repairs have left.
template <class = void>
[[nodiscard]] FloorFleetResult refuse_conflicts(const Traffic<>& traffic, Status status) {
  Refusal<> refusal;
  for (RobotId robot = 0; robot < traffic.robots(); ++robot) {
    const Route& route = traffic.route(robot);
    for (const auto& [other, stop] : traffic.table().conflicts_of(robot, route)) {
      const Point& place = traffic.roadmap().graph().point(route[stop].node);
      if (refusal.stuck.empty() || refusal.stuck.back().robot != robot) refusal.stuck.push_back({robot, place});
      refusal.stuck.back().blocked_by.push_back(other);
      if (other < robot) continue;
      refusal.clauses.push_back("robots " + std::to_string(robot) + " and " + std::to_string(other) +
                                " are stuck in each other's way at " + place_in_words(place));
    }
  }
  return refusal.result(status);
}

template <class = void>
[[nodiscard]] FloorFleetResult refuse_unfinished(Status status) {
  return Refusal<>{.clauses = {"the search ended before every robot had a route"}}.result(status);
}

}  // namespace kinopath::detail::floors
