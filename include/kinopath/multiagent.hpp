#pragma once

// Fleets, and pursuit. For fleets by integer programming, include <kinopath/multiagent/milp.hpp> too.

#include <kinopath/multiagent/chase.hpp>
#include <kinopath/multiagent/chase_policy.hpp>
#include <kinopath/multiagent/disc_fleet.hpp>
#include <kinopath/multiagent/fleet.hpp>
#include <kinopath/multiagent/options.hpp>
#include <kinopath/multiagent/problem.hpp>
#include <kinopath/multiagent/validate.hpp>
