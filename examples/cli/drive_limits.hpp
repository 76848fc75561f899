#pragma once

#include <kinopath/spaces/timing_options.hpp>

#include "drive_arguments.hpp"
#include "values.hpp"

namespace cli {

/// The robot's own limits. It warns of those that will have no effect.
/// @throws InputError, naming the options, for a limit that is out of range, or contradicts another or the vehicle.
[[nodiscard]] kp::TimingOptions limits_of(const DriveArguments& arguments, const Vehicle& vehicle);

}  // namespace cli
