#pragma once

// Multi-agent path finding (MAPF) for fleets, and pursuit-evasion games.
// To keep compiling quick, it leaves out `floor_fleet.hpp` and `lifelong.hpp`.

#include <kinopath/multiagent/chase.hpp>
#include <kinopath/multiagent/chase_policy.hpp>
#include <kinopath/multiagent/disc_fleet.hpp>
#include <kinopath/multiagent/fleet.hpp>
#include <kinopath/multiagent/lanes.hpp>
#include <kinopath/multiagent/options.hpp>
#include <kinopath/multiagent/passing_order.hpp>
#include <kinopath/multiagent/problem.hpp>
#include <kinopath/multiagent/validate.hpp>
