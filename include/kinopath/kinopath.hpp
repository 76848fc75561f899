#pragma once

// All of kinopath that needs only Eigen and nanoflann.

#include <kinopath/control.hpp>
#include <kinopath/core.hpp>
#include <kinopath/curves.hpp>
#include <kinopath/geometry.hpp>
#include <kinopath/grids.hpp>
#include <kinopath/multiagent.hpp>
#include <kinopath/plan.hpp>
#include <kinopath/plan/arm.hpp>
#include <kinopath/roadmaps.hpp>
#include <kinopath/sampling.hpp>
#include <kinopath/search.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/spaces.hpp>
#include <kinopath/tours.hpp>
#include <kinopath/worlds.hpp>
