#pragma once

// The concepts that planners work through, the built-in spaces, and paths.

#include <kinopath/spaces/base_motion.hpp>
#include <kinopath/spaces/car_space.hpp>
#include <kinopath/spaces/concepts.hpp>
#include <kinopath/spaces/dense_poses.hpp>
#include <kinopath/spaces/differential_space.hpp>
#include <kinopath/spaces/dubins_space.hpp>
#include <kinopath/spaces/euclidean_space.hpp>
#include <kinopath/spaces/first_collision.hpp>
#include <kinopath/spaces/function_checkers.hpp>
#include <kinopath/spaces/laws.hpp>
#include <kinopath/spaces/lp_space.hpp>
#include <kinopath/spaces/omnidirectional_space.hpp>
#include <kinopath/spaces/path.hpp>
#include <kinopath/spaces/product_space.hpp>
#include <kinopath/spaces/reeds_shepp_space.hpp>
#include <kinopath/spaces/roadmap.hpp>
#include <kinopath/spaces/se2_space.hpp>
#include <kinopath/spaces/sphere_reading.hpp>
