#pragma once

// Both translation units include all of the library, so a function that is not inline fails to link.
#include <kinopath/kinopath.hpp>
#ifdef WITH_IO
#include <kinopath/io.hpp>
#include <kinopath/io/meshes.hpp>
#endif

kinopath::OccupancyGrid consumer_map();
