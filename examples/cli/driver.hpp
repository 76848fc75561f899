#pragma once

#include <optional>
#include <string>

#include <kinopath/control/simulation.hpp>
#include <kinopath/control/timing.hpp>

#include "report.hpp"
#include "world.hpp"

namespace cli {

/// Does what `--track` asks. Making one checks the options, before any time is spent on planning.
class Driver {
 public:
  Driver(const DriveArguments& arguments, const Vehicle& vehicle);

  /// Times the path, drives it, writes the run, and adds its figures to the report. With no `--track`, does nothing.
  std::optional<kp::Run> drive(const kp::PlanePath& path, const World& world, Report& report) const;

 private:
  std::string file_;
  kp::TimingOptions timing_;
  kp::TrackerOptions tracking_;
  kp::SimulationOptions simulation_;
};

}  // namespace cli
