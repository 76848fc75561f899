#pragma once

// A drive says how to steer between two poses where nothing is in the way, and what motion costs. The searches and the
// path optimiser know a vehicle by this alone, so each is written, and compiled, once.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <kinopath/curves/dubins.hpp>
#include <kinopath/curves/reeds_shepp.hpp>
#include <kinopath/spaces/detail/word.hpp>

namespace kinopath::detail {

enum class Kinematics : std::uint8_t {
  holonomic,        ///< Slides, and never turns.
  car,              ///< Rolls on lines, and on arcs no tighter than its radius.
  differential,     ///< Rolls on lines and any arcs, and turns on the spot.
  omnidirectional,  ///< All that a differential drive does, and slides while it turns.
};

/// In metres, beside the length.
struct MotionCosts {
  double reverse = 0;  ///< For each metre in reverse.
  double cusp = 0;     ///< For each change of gear.
  double spin = 0;     ///< For each radian of turning on the spot, or while sliding.
  double stop = 0;     ///< For each turn on the spot.
};

/// Some ways between two poses, cheapest first.
class RankedWords {
 public:
  struct Entry {
    Word word;
    double cost;
  };

  void insert(const Word& word, double cost) {
    if (count_ == entries_.size() && cost >= entries_.back().cost) return;
    count_ = std::min(count_ + 1, entries_.size());
    std::size_t place = count_ - 1;
    for (; place > 0 && cost < entries_[place - 1].cost; --place) entries_[place] = entries_[place - 1];
    entries_[place] = {word, cost};
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] const Entry& operator[](std::size_t i) const { return entries_[i]; }
  [[nodiscard]] const Entry* begin() const { return entries_.data(); }
  [[nodiscard]] const Entry* end() const { return entries_.data() + count_; }

 private:
  std::array<Entry, 4> entries_;
  std::size_t count_ = 0;
};

struct DriveModel {
  Kinematics kinematics = Kinematics::holonomic;
  bool can_reverse = false;
  double arc_radius = 0;  ///< A car's tightest, or the one on which a base likes to round a corner.
  MotionCosts costs{};

  [[nodiscard]] bool has_heading() const { return kinematics != Kinematics::holonomic; }
  [[nodiscard]] bool can_slide() const { return !has_heading() || kinematics == Kinematics::omnidirectional; }
  [[nodiscard]] bool can_spin() const { return has_heading() && kinematics != Kinematics::car; }
  [[nodiscard]] double turn_radius() const { return kinematics == Kinematics::car ? arc_radius : 0; }

  [[nodiscard]] double cost_of(const Step& step) const {
    constexpr double reluctance = 1e-9;  // Where reversing is free, ties still go to driving forward.
    const double turning = costs.spin * std::abs(step.turn);
    if (step.is_slide) return std::sqrt(step.travel * step.travel + turning * turning);
    if (step.travel == 0) return turning + costs.stop;
    if (step.travel < 0) return -step.travel * (1 + costs.reverse + reluctance);
    return step.travel;
  }

  [[nodiscard]] double cost_of_change(Gear before, Gear after) const {
    return before != Gear::none && after != Gear::none && before != after ? costs.cusp : 0;
  }

  /// With the changes of gear in it, and those to what is around it.
  [[nodiscard]] double cost_of(const Word& word, GearsAround around = {}) const {
    double cost = 0;
    Gear gear = around.before;
    for (const Step& step : word) {
      cost += cost_of(step) + cost_of_change(gear, step.gear());
      if (step.gear() != Gear::none) gear = step.gear();
    }
    return cost + cost_of_change(gear, around.after);
  }

  /// No way between the poses costs less. It is several times as quick as `steer`.
  [[nodiscard]] double least_cost(const Pose& from, const Pose& to) const {
    if (kinematics != Kinematics::car) return distance_between(from.position(), to.position());
    if (can_reverse) return reeds_shepp_length(from, to, arc_radius);
    return dubins_length(from, to, arc_radius);
  }

  /// There is at least one way.
  [[nodiscard]] RankedWords steer(const Pose& from, const Pose& to, GearsAround around = {}) const {
    Steering steering{this, from, to, around, {}};
    if (can_slide()) steering.offer_slides();
    if (can_spin()) steering.offer_rolls();
    if (kinematics == Kinematics::car) steering.offer_curves();
    return steering.words;
  }

 private:
  /// One call of `steer`.
  struct Steering {
    const DriveModel* drive;
    Pose from;
    Pose to;
    GearsAround around;
    RankedWords words;

    void offer(const Word& word) { words.insert(word, drive->cost_of(word, around)); }

    [[nodiscard]] double chord() const { return distance_between(from.position(), to.position()); }

    void offer_slides() {
      const double turn = wrap_angle(to.heading - from.heading);
      const Step slide{chord(), 0, true};
      if (slide.travel == 0 && drive->has_heading()) return;
      offer({{slide.travel, turn, true}});
      if (turn == 0) return;
      offer({{0, turn}, slide});
      offer({slide, {0, turn}});
    }

    /// The shortest curve, and where that changes gear or pays for reversing, the shortest in one gear.
    void offer_curves() {
      const double radius = drive->arc_radius;
      if (!drive->can_reverse) return offer(Word::along(shortest_dubins(from, to, radius).pieces()));
      const ReedsSheppCurve shortest = shortest_reeds_shepp(from, to, radius);
      offer(Word::along(shortest.pieces()));
      const double cost = words[0].cost;
      if (cost <= shortest.length() * (1 + 1e-6)) return;
      const Word first = words[0].word;
      if (first.uses(Gear::reverse) && dubins_length(from, to, radius) < cost)
        offer(Word::along(shortest_dubins(from, to, radius).pieces()));
      if (first.uses(Gear::forward) && dubins_length(to, from, radius) < cost)
        offer(Word::along(shortest_dubins(to, from, radius).pieces()).retraced());
    }

    /// A line, with an arc or a turn on the spot at each end.
    void offer_rolls() {
      if (chord() == 0) {
        const double turn = wrap_angle(to.heading - from.heading);
        offer({{0, turn}});
        if (turn != 0) offer({{0, turn - std::copysign(two_pi, turn)}});
        return;
      }
      for (const Gear gear : {Gear::forward, Gear::reverse}) {
        const bool is_hopeless = gear == Gear::reverse && chord() * (1 + drive->costs.reverse) > words[0].cost * 1.5;
        if (gear == Gear::reverse && (!drive->can_reverse || is_hopeless)) continue;
        const TurnLineTurn family = gear == Gear::forward ? TurnLineTurn{from, to} : TurnLineTurn{to, from};
        for (const double first_radius : {drive->arc_radius, 0.0}) {
          for (const double last_radius : {drive->arc_radius, 0.0}) {
            const std::optional<Word> word = family.with_radii(first_radius, last_radius);
            if (word) offer(gear == Gear::forward ? *word : word->retraced());
          }
        }
      }
    }
  };
};

}  // namespace kinopath::detail
