#pragma once

// One call that plans well for any robot on any map of the plane.
// `plan/arm.hpp` and `plan/trajectory.hpp` are left out, since even unused they would slow every file that has this.

#include <kinopath/plan/planner.hpp>
#include <kinopath/plan/robot.hpp>
#include <kinopath/spaces/dense_poses.hpp>
