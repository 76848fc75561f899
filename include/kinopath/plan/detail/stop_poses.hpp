#pragma once

// The stops of a query are its start, its via points and its goal.

#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/grids/detail/hybrid_setting.hpp>
#include <kinopath/plan/detail/free_headings.hpp>

namespace kinopath::detail {

[[nodiscard]] inline std::string name_of_stop(std::size_t stop, std::size_t stops) {
  if (stop == 0) return "the start";
  if (stop + 1 == stops) return "the goal";
  return "via point " + std::to_string(stop - 1);
}

template <class = void>
[[nodiscard]] std::vector<Waypoint> stops_of(const Waypoint& start, const std::vector<Waypoint>& via,
                                             const Waypoint& goal) {
  std::vector<Waypoint> stops{start};
  for (const Waypoint& point : via) stops.push_back(point);
  stops.push_back(goal);
  for (std::size_t i = 0; i < stops.size(); ++i)
    require_waypoint(stops[i], [&] { return name_of_stop(i, stops.size()); });
  return stops;
}

/// The free poses that the robot may take at each stop, the likeliest first.
template <class = void>
class StopPoses {
 public:
  /// The workspace must outlive it.
  StopPoses(const Workspace& workspace, std::vector<Waypoint> stops)
      : workspace_{&workspace}, stops_{std::move(stops)}, spreads_(stops_.size(), not_replaced) {}

  [[nodiscard]] std::size_t last() const { return stops_.size() - 1; }
  [[nodiscard]] const Waypoint& stop(std::size_t i) const { return stops_[i]; }
  [[nodiscard]] std::string name_of(std::size_t stop) const { return name_of_stop(stop, stops_.size()); }
  [[nodiscard]] const std::vector<Terminal>& operator[](std::size_t stop) const { return poses_[stop]; }
  [[nodiscard]] bool is_proved_blocked(std::size_t stop) const { return is_proved_blocked_[stop]; }

  void find(BudgetMeter& meter) {
    for (const Waypoint& stop : stops_) {
      const FreePoses found = FreeHeadingSearch{*workspace_, stop, meter}.run();
      is_proved_blocked_.push_back(found.is_proved_blocked);
      std::vector<Terminal>& poses = poses_.emplace_back();
      for (const Pose& pose : found.poses) poses.push_back({pose});
    }
  }

  /// Where a heading is free, the likeliest are those of the guides there, and the one between them.
  void add_natural_headings(const std::vector<std::vector<Point>>& guides) {
    const DriveModel& drive = workspace_->robot().drive;
    for (std::size_t i = 0; i < stops_.size() && drive.has_heading(); ++i) {
      const Waypoint& stop = stops_[i];
      if (stop.headings.is_fixed()) continue;
      const Point in = i > 0 ? direction_into(i, guides[i - 1]) : direction_out_of(i, guides[i]);
      const Point out = i < guides.size() ? direction_out_of(i, guides[i]) : in;
      for (const Point& along : {in, out, midpoint(in, out)}) {
        if (drive.can_reverse) put_first(i, std::atan2(-along.y(), -along.x()));
        put_first(i, std::atan2(along.y(), along.x()));
      }
      if (stop.guess) put_first(i, *stop.guess);
    }
  }

  /// Gives a stop free poses that lie off it, as a tolerance allows. They stand for all those at which the robot's disc
  /// is within `spread` of where it is at one of them.
  void replace(std::size_t stop, std::vector<Terminal> poses, double spread) {
    stops_[stop] = poses.front().pose;
    poses_[stop] = std::move(poses);
    spreads_[stop] = spread;
  }

  [[nodiscard]] bool is_replaced(std::size_t stop) const { return spreads_[stop] != not_replaced; }

  /// Where a heading is free and the disc is off centre, the disc may be anywhere on a circle.
  [[nodiscard]] DiscPlace disc_at(std::size_t stop) const {
    const RobotModel& robot = workspace_->robot();
    const Point centre = robot.disc_at(poses_[stop].front().pose);
    if (is_replaced(stop)) return {centre, spreads_[stop]};
    const bool is_known = !robot.drive.has_heading() || stops_[stop].headings.is_fixed();
    return {centre, is_known ? 0 : 2 * robot.disc.centre.norm()};
  }

  void remove(std::size_t stop, const Pose& pose) {
    std::erase_if(poses_[stop], [&](const Terminal& other) { return other.pose == pose; });
  }

 private:
  static constexpr double not_replaced = -1;  // In place of a spread.

  [[nodiscard]] const Point& place_of(std::size_t stop) const { return stops_[stop].position; }

  // An off-centre disc's straight guide is not quite along the way between the stops.
  [[nodiscard]] Point direction_out_of(std::size_t stop, const std::vector<Point>& guide) const {
    return direction_between(place_of(stop), guide.size() <= 2 ? place_of(stop + 1) : guide[1]);
  }

  [[nodiscard]] Point direction_into(std::size_t stop, const std::vector<Point>& guide) const {
    return direction_between(guide.size() <= 2 ? place_of(stop - 1) : guide[guide.size() - 2], place_of(stop));
  }

  void put_first(std::size_t stop, double heading) {
    const Pose pose{place_of(stop).x(), place_of(stop).y(), wrap_angle(heading)};
    if (!stops_[stop].headings.contains(heading) || !workspace_->is_free(pose)) return;
    remove(stop, pose);
    poses_[stop].insert(poses_[stop].begin(), {pose});
  }

  const Workspace* workspace_;
  std::vector<Waypoint> stops_;
  std::vector<double> spreads_;
  std::vector<std::vector<Terminal>> poses_;
  std::vector<bool> is_proved_blocked_;
};

}  // namespace kinopath::detail
