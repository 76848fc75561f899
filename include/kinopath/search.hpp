#pragma once

// Search and dynamic programming on any graph.

#include <kinopath/search/bidirectional.hpp>
#include <kinopath/search/bounded.hpp>
#include <kinopath/search/cost_to_go.hpp>
#include <kinopath/search/finite_horizon.hpp>
#include <kinopath/search/games.hpp>
#include <kinopath/search/graph.hpp>
#include <kinopath/search/optimal_routes.hpp>
#include <kinopath/search/options.hpp>
#include <kinopath/search/searcher.hpp>
#include <kinopath/search/stored_graph.hpp>
#include <kinopath/search/value_iteration.hpp>
