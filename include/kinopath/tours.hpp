#pragma once

// Orders in which to visit targets.

#include <kinopath/tours/angular_tour.hpp>
#include <kinopath/tours/costs.hpp>
#include <kinopath/tours/dubins_methods.hpp>
#include <kinopath/tours/dubins_tour.hpp>
#include <kinopath/tours/leg_planner.hpp>
#include <kinopath/tours/map_tour.hpp>
#include <kinopath/tours/orienteering.hpp>
#include <kinopath/tours/roadmap_tour.hpp>
#include <kinopath/tours/timed_tour.hpp>
#include <kinopath/tours/tour.hpp>
#include <kinopath/tours/tsp.hpp>
