#pragma once

// Shortest curves of cars where nothing is in the way.

#include <kinopath/curves/bipolar.hpp>
#include <kinopath/curves/curve.hpp>
#include <kinopath/curves/dubins.hpp>
#include <kinopath/curves/heading_schedule.hpp>
#include <kinopath/curves/multipoint.hpp>
#include <kinopath/curves/reeds_shepp.hpp>
#include <kinopath/curves/waypoint.hpp>
