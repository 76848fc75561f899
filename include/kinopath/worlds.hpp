#pragma once

// Maps, robots, and the collision checkers that join them.

#include <kinopath/worlds/any_plane_checker.hpp>
#include <kinopath/worlds/arm.hpp>
#include <kinopath/worlds/arm_checker.hpp>
#include <kinopath/worlds/arm_description.hpp>
#include <kinopath/worlds/ball_checker.hpp>
#include <kinopath/worlds/conversions.hpp>
#include <kinopath/worlds/disc_checker.hpp>
#include <kinopath/worlds/distance_field.hpp>
#include <kinopath/worlds/footprint_checker.hpp>
#include <kinopath/worlds/grid_options.hpp>
#include <kinopath/worlds/inverse_kinematics.hpp>
#include <kinopath/worlds/joint.hpp>
#include <kinopath/worlds/keep_out.hpp>
#include <kinopath/worlds/obstacle.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>
#include <kinopath/worlds/polygon_checker.hpp>
#include <kinopath/worlds/polygon_map.hpp>
#include <kinopath/worlds/pose_goal.hpp>
#include <kinopath/worlds/random_scenes.hpp>
#include <kinopath/worlds/straight_move.hpp>
