#include <filesystem>
#include <functional>
#include <string>

#include <kinopath/io.hpp>

#include "harness.hpp"

namespace {

using File = std::filesystem::path;

/// A format's text with any number of like items.
struct Format {
  std::string name;
  int usual_count;
  std::function<std::string(int count)> text_of;
  std::function<void(const File&)> read;
};

/// Each `$` becomes the number of the line, from 1.
std::string numbered(std::string_view line, int count) {
  std::string text;
  for (int i = 1; i <= count; ++i) {
    for (const char c : line) text += c == '$' ? std::to_string(i) : std::string{c};
  }
  return text;
}

std::vector<Format> formats(const File& folder) {
  const auto with = [](auto reader) { return [reader](const File& file) { bench::keep(reader(file)); }; };
  const auto listed = [](const char* head, const char* line, const char* tail) {
    return [=](int count) { return head + numbered(line, count) + tail; };
  };
  const auto ros_map = [folder](int rows) {
    kp::detail::write_file(folder / "map.pgm", "P5 2000 " + std::to_string(rows) + " 255\n" +
                                                   std::string(2000 * static_cast<std::size_t>(rows), '\xFE'));
    return "{image: map.pgm, resolution: 0.05, origin: [0, 0, 0], negate: 0, free_thresh: 0.1, occupied_thresh: 0.6}";
  };
  const auto moving_ai = [](int rows) {
    return "width 1000\nheight " + std::to_string(rows) + "\nmap\n" + numbered(std::string(1000, '.') + '\n', rows);
  };
  const auto tsplib = [](int count) {
    return "DIMENSION: " + std::to_string(count) + "\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n" +
           numbered("$ 1.$ 2.$\n", count);
  };
  return {
      {"ROS map, rows of 2,000", 2000, ros_map, with([](const File& file) { return kp::read_ros_map(file); })},
      {"Moving AI map, rows of 1,000", 1000, moving_ai, with(kp::read_moving_ai_map)},
      {"Moving AI scenario, queries", 20'000, listed("version 1\n", "$ a.map 9 9 1 2 3 4 5.$\n", ""),
       with([](const File& file) { return kp::read_moving_ai_queries(file, {9, 9}); })},
      {"CSV, queries", 20'000, listed("x0,y0,x1,y1\n", "1.$,2.$,3.$,4.$\n", ""),
       with([](const File& file) { return kp::read_queries(file); })},
      {"TSPLIB, targets", 20'000, tsplib, with([](const File& file) { return kp::read_targets(file); })},
      {"WKT, polygons", 10'000, listed("", "POLYGON(($ 0,$ 1,$.5 1,$ 0))\n", ""),
       with([](const File& file) { return kp::read_wkt(file); })},
      {"GeoJSON, polygons", 10'000,
       listed("[", R"({"type":"Polygon","coordinates":[[[$,0],[$,1],[$.5,1],[$,0]]]},)", "[]]"),
       with([](const File& file) { return kp::read_geojson(file); })},
      {"arm problems, obstacles", 10'000,
       listed(R"({"joints":["a"],"problems":[{"start":[0],"goal":[1],"obstacles":[)",
              R"({"type":"sphere","position":[$,0,0],"radius":1},)",
              R"({"type":"sphere","position":[0,0,0],"radius":1}]}]})"),
       with([](const File& file) { return kp::read_arm_problems(file); })},
      {"URDF, links", 900,
       listed("<robot name='r'><link name='0'/>",
              "<link name='$'/><joint name='$' type='continuous'><parent link='0'/><child link='$'/></joint>",
              "</robot>"),
       with([](const File& file) { return kp::read_urdf(file); })},
  };
}

}  // namespace

int main() {
  bench::section("Readers",
                 "`scripts/bench readers`. Each format is read at a size that is large for it, and at ten times that. "
                 "Linear growth is 10.\nTimes are the least of three, and memory is the peak above that of an idle "
                 "process.");
  const File folder = std::filesystem::temp_directory_path() / ("kinopath-readers-" + std::to_string(getpid()));
  std::filesystem::create_directory(folder);
  bench::table({"format", "count", "time", "growth at ten times", "memory", "growth at ten times"});
  for (const Format& format : formats(folder)) {
    const auto measure = [&](int count) {
      bench::isolated([&] { return kp::detail::write_file(folder / "input", format.text_of(count)), 0; });
      const auto idle = bench::isolated([] { return 0; });
      auto run = bench::isolated([&] { return bench::seconds_of([&] { format.read(folder / "input"); }); });
      for (int again = 0; again < 2; ++again) {
        const auto other = bench::isolated([&] { return bench::seconds_of([&] { format.read(folder / "input"); }); });
        run.value = std::min(run.value, other.value);
      }
      return std::pair{run.value, run.megabytes - idle.megabytes};
    };
    const auto [seconds, megabytes] = measure(format.usual_count);
    const auto [more_seconds, more_megabytes] = measure(10 * format.usual_count);
    bench::row({format.name, std::to_string(format.usual_count), bench::time(seconds),
                bench::figure(more_seconds / seconds), bench::memory(megabytes),
                bench::figure(more_megabytes / megabytes)});
  }
  std::filesystem::remove_all(folder);
}
