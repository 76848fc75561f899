#pragma once

// The command line, as it was typed. Text that is empty was not given.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "drive_arguments.hpp"

namespace cli {

struct CommonArguments {
  bool is_json = false;
  std::string svg;
  std::uint64_t seed = 1;
  std::optional<double> seconds;
  std::optional<std::int64_t> iterations;
  int threads = 1;
};

struct EndArguments {
  std::string start;
  std::string goal;
  std::string queries;
};

struct VehicleArguments {
  std::string kind;
  std::optional<double> turn_radius;
  bool is_forward_only = false;
  std::optional<double> reverse_cost;
  std::optional<double> cusp_cost;
};

struct WorldArguments {
  std::string map;
  double radius = 0;
  double margin = 0;
  std::string footprint;
  std::string unknown = "blocked";
  std::string bounds;
  bool is_free_space = false;
  std::optional<double> line_width;
  bool is_geographic = false;
  std::optional<int> occupied_from;
  std::vector<std::string> keep_out;
};

/// For a robot in service. Only the default planner takes these.
struct LiveArguments {
  std::string goal_tolerance;
  std::optional<double> start_tolerance;
  std::optional<double> cost_weight;
  std::string keep_path;
  std::optional<double> switch_gain;

  [[nodiscard]] bool has_any() const {
    return !goal_tolerance.empty() || start_tolerance || cost_weight || !keep_path.empty();
  }
};

struct PlanArguments {
  WorldArguments world;
  EndArguments ends;
  VehicleArguments vehicle;
  DriveArguments drive;
  std::string planner;
  std::string smoother;
  std::string via;
  std::string geojson;
  double clearance = 0;
  std::optional<double> pose_step;
  LiveArguments live;
};

struct CurveArguments {
  std::string points;
  std::optional<double> start_heading;
  std::optional<double> goal_heading;
  bool is_closed = false;
  EndArguments ends;
  VehicleArguments vehicle;
};

// Each subcommand says whether it solved every query.
[[nodiscard]] bool plan(const PlanArguments& arguments, const CommonArguments& common);
[[nodiscard]] bool curve(const CurveArguments& arguments, const CommonArguments& common);
[[nodiscard]] bool info(const WorldArguments& arguments, const CommonArguments& common);

}  // namespace cli
