#pragma once

// One call that plans well for any robot on any map of the plane.
// To keep compiling quick, it leaves out `arm.hpp`, `trajectory.hpp` and `trajectory_along.hpp`.

#include <kinopath/plan/planner.hpp>
#include <kinopath/plan/robot.hpp>
#include <kinopath/spaces/dense_poses.hpp>
