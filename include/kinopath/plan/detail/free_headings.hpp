#pragma once

// The headings at which a body fits at a place. A long body in a narrow aisle may fit only within a degree, so samples
// prove nothing. Where none fits, branch and bound halves every sector of headings until it finds one that does, or
// until the body collides so deeply at the sector's middle that it must collide all over it.

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <kinopath/curves/waypoint.hpp>
#include <kinopath/plan/detail/workspace.hpp>

namespace kinopath::detail {

struct FreePoses {
  std::vector<Pose> poses;
  bool is_proved_blocked = false;  ///< There are none at all.
};

template <class = void>
class FreeHeadingSearch {
 public:
  /// The references must outlive it.
  FreeHeadingSearch(const Workspace& workspace, const Waypoint& stop, BudgetMeter& meter)
      : workspace_{&workspace}, stop_{&stop}, meter_{&meter} {}

  [[nodiscard]] FreePoses run() {
    const HeadingRange& range = stop_->headings;
    const RobotModel& robot = workspace_->robot();
    if (!robot.drive.has_heading() || range.is_fixed()) {
      const Pose pose = pose_at(robot.drive.has_heading() ? range.least : 0);
      if (!workspace_->is_free(pose)) return {{}, true};
      return {{pose}};
    }
    const double width = std::min(range.greatest - range.least, two_pi);
    const double sectors = std::ceil(width / widest_sector);
    for (int i = 0; i < sectors + (range.is_free() ? 0 : 1); ++i) try_heading(range.least + width * i / sectors);
    if (!found_.poses.empty() || robot.is_round) return {found_.poses, found_.poses.empty()};

    found_.is_proved_blocked = true;
    for (int i = 0; i < sectors; ++i) search_sector(range.least + width * (i + 0.5) / sectors, width / sectors / 2);
    found_.is_proved_blocked &= found_.poses.empty();
    return found_;
  }

 private:
  static constexpr double widest_sector = pi / 8;

  [[nodiscard]] Pose pose_at(double heading) const {
    return {stop_->position.x(), stop_->position.y(), wrap_angle(heading)};
  }

  bool try_heading(double heading) {
    if (!workspace_->is_free(pose_at(heading))) return false;
    found_.poses.push_back(pose_at(heading));
    return true;
  }

  /// Breadth first, until it finds one heading. A body that only just touches can be neither fitted nor ruled out.
  void search_sector(double middle, double half_width) {
    constexpr double least_half_width = 1e-8;
    constexpr std::size_t most_in_doubt = 512;
    for (std::vector<double> in_doubt{middle}; !in_doubt.empty(); half_width /= 2) {
      if (half_width < least_half_width || in_doubt.size() > most_in_doubt || meter_->is_spent()) {
        found_.is_proved_blocked = false;
        return;
      }
      std::vector<double> halves;
      for (const double heading : in_doubt) {
        if (try_heading(heading)) return;
        if (workspace_->is_blocked_around(pose_at(heading), half_width)) continue;
        halves.push_back(heading - half_width / 2);
        halves.push_back(heading + half_width / 2);
      }
      in_doubt = std::move(halves);
    }
  }

  const Workspace* workspace_;
  const Waypoint* stop_;
  BudgetMeter* meter_;
  FreePoses found_;
};

}  // namespace kinopath::detail
