#include "kept_path.hpp"

#include <array>
#include <filesystem>
#include <fstream>
#include <vector>

#include <nlohmann/json.hpp>

#include "values.hpp"

namespace cli {
namespace {

using Json = nlohmann::json;

const Json& list_in(const Json& answer, const std::string& key, const std::string& advice) {
  if (answer.contains(key) && answer[key].is_array() && !answer[key].empty()) return answer[key];
  throw kp::InputError{"has no list \"" + key + "\": " + advice};
}

kp::PlanePath path_of_pieces(const Json& answer) {
  std::vector<kp::Piece> pieces;
  for (const Json& piece : list_in(answer, "path", "give what plan --json printed for a query that it solved")) {
    const auto number = [&](const char* key) { return piece.at(key).get<double>(); };
    pieces.push_back({{number("x"), number("y"), number("heading")}, number("curvature"), number("length")});
  }
  return kp::PlanePath{std::move(pieces)};
}

/// The pieces do not tell where a body faces while it slides.
kp::PlanePath path_of_poses(const Json& answer) {
  std::vector<kp::BodyMove> moves;
  for (const Json& numbers : list_in(answer, "poses", "plan for an omnidirectional base with --poses")) {
    const auto [x, y, heading] = numbers.get<std::array<double, 3>>();
    const kp::Pose pose{x, y, heading};
    moves.push_back(kp::BodyMove::sliding(moves.empty() ? pose : moves.back().end(), pose));
  }
  return kp::PlanePath{moves};
}

}  // namespace

kp::PlanePath read_kept_path(const std::string& file, const kp::Robot& robot) {
  const std::string name = "--keep-path " + file;
  std::ifstream stream{file};
  if (!stream || std::filesystem::is_directory(file)) refuse_file(name, "cannot be read");
  try {
    const Json answer = Json::parse(stream);
    return robot.drive == kp::Drive::omnidirectional ? path_of_poses(answer) : path_of_pieces(answer);
  } catch (const Json::exception& error) {
    const std::string message = error.what();
    refuse_file(name, message.substr(message.find(' ') + 1));  // After the library's own number for it.
  } catch (const kp::InputError& error) {
    refuse_file(name, error.what());
  }
}

}  // namespace cli
