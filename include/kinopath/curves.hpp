#pragma once

// Shortest curves of cars where nothing is in the way.

#include <kinopath/curves/curve.hpp>
#include <kinopath/curves/dubins.hpp>
