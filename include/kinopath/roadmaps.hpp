#pragma once

// Roadmaps and shortest paths among polygons.

#include <kinopath/roadmaps/cell_roadmap.hpp>
#include <kinopath/roadmaps/cell_tree.hpp>
#include <kinopath/roadmaps/shortest_paths.hpp>
