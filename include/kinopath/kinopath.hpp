#pragma once

// All of kinopath that needs only Eigen and nanoflann, but for a few large planners that would slow every file
// even unused. The header of each folder names those that it leaves out.

#include <kinopath/control.hpp>
#include <kinopath/core.hpp>
#include <kinopath/curves.hpp>
#include <kinopath/geometry.hpp>
#include <kinopath/grids.hpp>
#include <kinopath/multiagent.hpp>
#include <kinopath/plan.hpp>
#include <kinopath/roadmaps.hpp>
#include <kinopath/sampling.hpp>
#include <kinopath/search.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/spaces.hpp>
#include <kinopath/tours.hpp>
#include <kinopath/worlds.hpp>
