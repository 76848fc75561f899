#pragma once

// Ways to improve a path.

#include <kinopath/smoothing/chomp.hpp>
#include <kinopath/smoothing/corridor_checker.hpp>
#include <kinopath/smoothing/curvature.hpp>
#include <kinopath/smoothing/shortcut.hpp>
