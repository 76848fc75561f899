#pragma once

// Ways to improve a path.

#include <kinopath/smoothing/shortcut.hpp>
