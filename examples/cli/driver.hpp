#pragma once

#include <functional>
#include <optional>
#include <string>

#include <kinopath/control/simulation.hpp>
#include <kinopath/control/speed_mask.hpp>
#include <kinopath/smoothing/curvature_options.hpp>

#include "report.hpp"
#include "world.hpp"

namespace cli {

/// Plans the rest of the way from where a robot has braked.
using Replanner = std::function<kp::Result<kp::PlanePath>(const kp::Pose&)>;

/// A trajectory, and how the simulated robot followed it.
struct Journey {
  kp::Trajectory trajectory;
  std::optional<kp::Run> run{};
};

/// Does what `--period` and `--track` ask.
class Driver {
 public:
  /// It checks the options, before any time is spent on planning.
  Driver(const DriveArguments& arguments, const Vehicle& vehicle, const CommonArguments& common);

  [[nodiscard]] bool is_needed() const { return arguments_.period || !arguments_.track.empty(); }

  /// Those that a trajectory may use.
  [[nodiscard]] const kp::TimingOptions& timing() const { return timing_; }

  /// The work that is done once for all queries. The world must outlive the driver.
  void prepare(const World& world);

  /// Smooths and times a path.
  [[nodiscard]] kp::Result<kp::Trajectory> trajectory_along(const kp::PlanePath& path,
                                                            const kp::CurvatureOptions& smoothing,
                                                            const Replanner& replan = {}) const;

  /// The path of a robot that brakes from its start, and then takes the `rest`.
  [[nodiscard]] kp::PlanePath braking_before(const kp::Pose& start, const kp::PlanePath& rest) const;

  /// Gives the rows, simulates the run, writes their files, and adds their figures to the report.
  [[nodiscard]] Journey drive(kp::Trajectory trajectory, Report& report) const;

  /// The trajectory, a robot that moves along it, and the plots.
  void draw(kp::Picture& picture, const Journey& journey) const;

 private:
  void add_rows(const kp::Trajectory& trajectory, Report& report) const;
  [[nodiscard]] kp::Run simulate(const kp::Trajectory& trajectory, Report& report) const;

  DriveArguments arguments_;
  bool is_json_;
  kp::TimingOptions limits_;
  kp::TimingOptions timing_;  // Those that the trajectory may use.
  kp::SimulationOptions simulation_;
  std::optional<kp::SpeedMask> speed_mask_;
  const World* world_ = nullptr;
  std::optional<Checker> checker_;  // With the margin.
};

}  // namespace cli
