#pragma once

// Points, poses, lines, arcs and shapes.

#include <kinopath/geometry/box.hpp>
#include <kinopath/geometry/piece.hpp>
#include <kinopath/geometry/polygon.hpp>
#include <kinopath/geometry/pose.hpp>
#include <kinopath/geometry/predicates.hpp>
#include <kinopath/geometry/segment.hpp>
