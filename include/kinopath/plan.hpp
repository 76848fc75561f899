#pragma once

// One call that plans well for any robot on any map of the plane, and one for an arm.

#include <kinopath/plan/arm.hpp>
#include <kinopath/plan/planner.hpp>
#include <kinopath/plan/robot.hpp>
#include <kinopath/spaces/dense_poses.hpp>
