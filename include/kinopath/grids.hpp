#pragma once

// Planners that search the cells of a grid.

#include <kinopath/grids/cell_graph.hpp>
#include <kinopath/grids/grid_planner.hpp>
#include <kinopath/grids/grid_search.hpp>
#include <kinopath/grids/hybrid_astar.hpp>
