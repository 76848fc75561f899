#pragma once

#include <string>

#include <kinopath/plan/robot.hpp>
#include <kinopath/spaces/path.hpp>

namespace cli {

/// The path in a file of --keep-path, which holds what `plan --json` printed for one query.
[[nodiscard]] kinopath::PlanePath read_kept_path(const std::string& file, const kinopath::Robot& robot);

}  // namespace cli
