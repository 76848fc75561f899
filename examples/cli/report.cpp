#include "report.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <kinopath/spaces/dense_poses.hpp>

#include "console.hpp"
#include "values.hpp"

namespace cli {
namespace {

bool is_count(double value) { return value == std::floor(value) && std::abs(value) < 1e15; }

std::string rounded(double value, int digits) {
  std::array<char, 32> text{};
  char* const end = text.data() + text.size();
  return {text.data(), std::to_chars(text.data(), end, value, std::chars_format::general, digits).ptr};
}

std::string members_of(const kinopath::Piece& piece) {
  return R"("x":)" + json_number(piece.start.x) + R"(,"y":)" + json_number(piece.start.y) + R"(,"heading":)" +
         json_number(piece.start.heading) + R"(,"curvature":)" + json_number(piece.curvature) + R"(,"length":)" +
         json_number(piece.travel);
}

std::string piece_json(const kinopath::Piece& piece) { return '{' + members_of(piece) + '}'; }

std::string slide_json(const kinopath::BodyMove& move) {
  return '{' + members_of(move.track()) + R"(,"body_heading":)" + json_number(move.start.heading) + R"(,"body_turn":)" +
         json_number(move.turn) + '}';
}

bool slides(const kinopath::PlanePath& path) {
  return std::ranges::any_of(path.moves(), [](const kinopath::BodyMove& move) { return move.bearing.has_value(); });
}

}  // namespace

std::string json_number(double value) {
  if (!std::isfinite(value)) return "null";
  return is_count(value) ? std::to_string(static_cast<long long>(value)) : text_of(value);
}

Report::Report(kinopath::Status status, double seconds) {
  add_json("status", '"' + std::string{to_string(status)} + '"');
  add_json("seconds", json_number(seconds));
  summary_ = std::string{to_string(status)} + " in " +
             (seconds < 0.9995 ? rounded(1000 * seconds, 3) + " ms" : rounded(seconds, 4) + " s");
}

void Report::add_number(std::string_view key, double value) {
  add_json(key, json_number(value));
  say(key, is_count(value) ? json_number(value) : rounded(value, std::abs(value) < 1 ? 3 : 7));
}

void Report::add_word(std::string_view key, std::string_view word) {
  add_json(key, '"' + std::string{word} + '"');
  say(key, word);
}

void Report::add_flag(std::string_view key, bool value) {
  add_json(key, value ? "true" : "false");
  say(key, value ? "yes" : "no");
}

void Report::add_json(std::string_view key, std::string_view json) {
  json_.append(json_.empty() ? "\"" : ",\"").append(key).append("\":").append(json);
}

void Report::add_path(const kinopath::PlanePath& path) {
  add_number("length", path.length());
  if (!slides(path)) return add_json("path", json_array(path.motions(), piece_json));
  add_json("path", json_array(path.moves(), slide_json));
}

void Report::add_poses(const kinopath::PlanePath& path, double step) {
  const auto to_json = [](const kinopath::Pose& pose) {
    return json_array(std::array{pose.x, pose.y, pose.heading}, json_number);
  };
  add_json("poses", json_array(dense_poses(path, step), to_json));
}

void Report::add_reason(const kinopath::Reason& reason) {
  add_json("reason", '"' + reason.text + '"');
  if (reason.place) add_json("place", json_array(*reason.place, json_number));
  summary_ += ": " + reason.text;
}

void Report::print(const CommonArguments& common) const { print_line(common.is_json ? '{' + json_ + "}" : summary_); }

void Report::say(std::string_view key, std::string_view text) {
  std::string words{key};
  std::ranges::replace(words, '_', ' ');
  summary_.append(summary_.empty() ? "" : ", ").append(words).append(" ").append(text);
}

}  // namespace cli
