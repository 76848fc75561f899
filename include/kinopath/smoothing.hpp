#pragma once

// Ways to improve a path.
// To keep compiling quick, it leaves out `curvature.hpp`.

#include <kinopath/smoothing/chomp.hpp>
#include <kinopath/smoothing/corridor_checker.hpp>
#include <kinopath/smoothing/shortcut.hpp>
