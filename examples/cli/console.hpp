#pragma once

// The terminal: Ctrl-C, the progress line, and results.

#include <string>

#include <kinopath/core/budget.hpp>

#include "arguments.hpp"

namespace cli {

/// Checks the common options.
void begin(const CommonArguments& common);

/// The budget of one query. From the first call on, Ctrl-C cancels it. A second Ctrl-C ends the program.
[[nodiscard]] kinopath::Budget budget_of(const CommonArguments& common);

/// What is left of a query's time once it is solved, for a lower bound on its answer.
[[nodiscard]] kinopath::Budget budget_for_bound(const CommonArguments& common, double seconds_spent);

/// A line on standard output.
void print_line(const std::string& line);

/// A warning on standard error.
void warn(const std::string& message);

}  // namespace cli
