#pragma once

// Results, budgets, errors, random numbers and angles.

#include <kinopath/core/angles.hpp>
#include <kinopath/core/budget.hpp>
#include <kinopath/core/error.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/core/result.hpp>
#include <kinopath/core/version.hpp>
#include <kinopath/core/warning.hpp>
