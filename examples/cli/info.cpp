#include <algorithm>

#include <kinopath/core/budget.hpp>

#include "report.hpp"
#include "world.hpp"

namespace cli {

bool info(const std::string& file, const CommonArguments& common) {
  const kp::detail::Stopwatch stopwatch;
  const kp::OccupancyGrid grid = read_grid(file);
  const kp::GridLayout& layout = grid.layout();
  const auto count = [&](kp::Occupancy value) { return static_cast<double>(std::ranges::count(grid.cells(), value)); };
  Report report;
  report.add_json("status", R"("solved")");
  report.add_json("seconds", json_number(stopwatch.seconds()));
  report.add_number("width", layout.width());
  report.add_number("height", layout.height());
  report.add_number("resolution", layout.resolution());
  report.add_number("origin_x", layout.origin().x);
  report.add_number("origin_y", layout.origin().y);
  report.add_number("origin_yaw", layout.origin().heading);
  report.add_number("free", count(kp::free_cell));
  report.add_number("occupied", count(kp::occupied_cell));
  report.add_number("unknown", count(kp::unknown_cell));
  report.print(common);

  if (!common.svg.empty()) {
    kp::Picture picture{grid.bounds(), {.title = name_of(file), .is_y_down = extension_of(file) == ".map"}};
    picture.add_map(grid);
    picture.save(common.svg);
  }
  return true;
}

}  // namespace cli
