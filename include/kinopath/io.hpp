#pragma once

// Every reader and writer of kinopath::io. To depend on fewer libraries, include only the formats that you need.

#include <kinopath/io/animation.hpp>
#include <kinopath/io/arm_picture.hpp>
#include <kinopath/io/arm_problems.hpp>
#include <kinopath/io/csv.hpp>
#include <kinopath/io/degrees.hpp>
#include <kinopath/io/drive_picture.hpp>
#include <kinopath/io/fleet_picture.hpp>
#include <kinopath/io/fleet_plan.hpp>
#include <kinopath/io/fleet_tables.hpp>
#include <kinopath/io/footprint.hpp>
#include <kinopath/io/geojson.hpp>
#include <kinopath/io/lane_mask.hpp>
#include <kinopath/io/moving_ai.hpp>
#include <kinopath/io/picture.hpp>
#include <kinopath/io/plot.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/io/scene.hpp>
#include <kinopath/io/scene_picture.hpp>
#include <kinopath/io/shapes.hpp>
#include <kinopath/io/style.hpp>
#include <kinopath/io/targets.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/io/wkt.hpp>
