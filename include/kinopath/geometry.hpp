#pragma once

// Points, poses, lines, arcs and shapes.

#include <kinopath/geometry/areas.hpp>
#include <kinopath/geometry/body_move.hpp>
#include <kinopath/geometry/box.hpp>
#include <kinopath/geometry/box_tree.hpp>
#include <kinopath/geometry/closest_points.hpp>
#include <kinopath/geometry/distance.hpp>
#include <kinopath/geometry/hull.hpp>
#include <kinopath/geometry/piece.hpp>
#include <kinopath/geometry/polygon.hpp>
#include <kinopath/geometry/polytope.hpp>
#include <kinopath/geometry/pose.hpp>
#include <kinopath/geometry/predicates.hpp>
#include <kinopath/geometry/segment.hpp>
#include <kinopath/geometry/spiral.hpp>
#include <kinopath/geometry/transform.hpp>
#include <kinopath/geometry/triangle_mesh.hpp>
#include <kinopath/geometry/triangulation.hpp>
