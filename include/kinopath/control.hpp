#pragma once

// From a path to the commands that drive it.

#include <kinopath/control/bases.hpp>
#include <kinopath/control/double_integrator.hpp>
#include <kinopath/control/flight_timing.hpp>
#include <kinopath/control/follower.hpp>
#include <kinopath/control/joint_timing.hpp>
#include <kinopath/control/simulation.hpp>
#include <kinopath/control/speed_limit.hpp>
#include <kinopath/control/speed_mask.hpp>
#include <kinopath/control/timing.hpp>
#include <kinopath/control/tracker.hpp>
#include <kinopath/control/trajectory.hpp>
#include <kinopath/control/unicycle.hpp>
