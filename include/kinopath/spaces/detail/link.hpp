#pragma once

// What the planners for cars and bases work on: words that are laid between poses, and the checker that proves them.

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <kinopath/spaces/detail/drive_model.hpp>

namespace kinopath::detail {

/// A word between two poses.
struct SteeredLink {
  Pose from;
  Pose to;
  Word word;

  /// The move of each step. Those beyond the word's size mean nothing.
  [[nodiscard]] std::array<BodyMove, Word::most_steps> moves() const {
    std::array<BodyMove, Word::most_steps> all;
    for (std::size_t i = 0; i < word.size(); ++i) all[i] = word[i].placed(i == 0 ? from : all[i - 1].end(), to);
    return all;
  }
};

/// Links, each starting where the last one ends.
using Chain = std::vector<SteeredLink>;

/// There is at least one move, if there is a link.
[[nodiscard]] inline std::vector<BodyMove> moves_of(const Chain& chain) {
  std::vector<BodyMove> all;
  for (const SteeredLink& link : chain) {
    const auto moves = link.moves();
    for (std::size_t i = 0; i < link.word.size(); ++i) all.push_back(moves[i]);
  }
  if (all.empty() && !chain.empty()) all.push_back({chain.front().from});
  return all;
}

[[nodiscard]] inline double cost_of(const DriveModel& drive, const Chain& chain) {
  double cost = 0;
  Gear gear = Gear::none;
  for (const SteeredLink& link : chain) {
    cost += drive.cost_of(link.word, {.before = gear});
    gear = link.word.last_gear(gear);
  }
  return cost;
}

/// All that those planners ask of a robot on a map. A virtual call costs little beside a sweep, and it lets them be
/// compiled once for every map and shape.
class BodyChecker {
 public:
  [[nodiscard]] virtual bool is_free(const Pose& pose) const = 0;

  /// The body must be free at the move's start.
  [[nodiscard]] virtual bool stays_free(const BodyMove& move) const = 0;

  /// The same for a move that will be driven from its end to its start. It sweeps the same area.
  [[nodiscard]] virtual bool stays_free_in_retrospect(const BodyMove& move) const { return stays_free(move); }

  /// An estimate of the clearance of a disc inside the body, with its centre at a point, and the most that it errs by.
  /// They guide a search, and no proof rests on them.
  [[nodiscard]] virtual double disc_clearance(const Point& centre) const = 0;
  [[nodiscard]] virtual double disc_clearance_error() const = 0;

  /// If each move stays free, then each starts free, so they may be checked in any order. Turns go first: they are
  /// short, and they lie where the obstacles are.
  [[nodiscard]] bool is_link_free(const SteeredLink& link) const {
    const auto moves = link.moves();
    for (std::size_t i = 0; i < link.word.size(); ++i) {
      if (moves[i].turn != 0 && !stays_free(moves[i])) return false;
    }
    for (std::size_t i = 0; i < link.word.size(); ++i) {
      if (moves[i].turn == 0 && !stays_free(moves[i])) return false;
    }
    return is_free(link.from);
  }

  /// The cheapest of the words that is free, and costs less than `limit`.
  [[nodiscard]] const RankedWords::Entry* first_free(const Pose& from, const Pose& to, const RankedWords& words,
                                                     double limit) const {
    double last_cost = -1;
    for (const RankedWords::Entry& entry : words) {
      if (!(entry.cost < limit)) break;
      if (entry.cost != last_cost && is_link_free({from, to, entry.word})) return &entry;
      last_cost = entry.cost;
    }
    return nullptr;
  }

 protected:
  ~BodyChecker() = default;
};

}  // namespace kinopath::detail
