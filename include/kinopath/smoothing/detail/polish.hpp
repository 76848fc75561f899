#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/smoothing/shortcut.hpp>

namespace kinopath::detail {

/// What a path in the plane costs beyond its length.
struct PathPenalties {
  double cusp = 0;                              ///< In metres.
  std::function<double(const Point&)> place{};  ///< For each metre there.
  double spacing = 1;                           ///< At which to sample that.
};

/// Lowers the cost of a free path in the plane by random local changes: shortcuts, and nudges of a place on it.
template <ConfigurationSpace Space, class Checker>
class Polisher {
 public:
  using Motion = Space::Motion;
  using State = Space::State;

  /// `scale` is the size, in metres, of the bends that it should attend to. All references must outlive it.
  Polisher(const Space& space, const Checker& checker, const PathPenalties& penalties, double scale, std::uint64_t seed)
      : space_{&space}, checker_{&checker}, penalties_{&penalties}, scale_{scale}, random_{seed} {}

  [[nodiscard]] Path<Motion> polish(Path<Motion> path, BudgetMeter& meter) {
    if (meter.is_spent()) return path;
    path_ = std::move(path);
    drop_joins();
    const bool has_places = static_cast<bool>(penalties_->place);
    for (int round = 0, idle = 0; round < (has_places ? 30 : 10) && idle < 2 && !meter.is_spent(); ++round) {
      const std::size_t tries = 12 * (path_->motions().size() + (has_places ? 3 : 0)) - 12;
      gain_ = 0;
      for (std::size_t i = 0; i < tries && !meter.is_spent(); ++i) i % 3 == 0 ? cut() : nudge();
      drop_joins();
      idle = gain_ < 2e-4 * path_->length() ? idle + 1 : 0;
    }
    return std::move(*path_);
  }

 private:
  /// The distance of a join, or where places have a cost, perhaps any distance.
  [[nodiscard]] std::pair<std::size_t, double> some_place() {
    const std::size_t count = path_->motions().size();
    if (count == 1 || (penalties_->place && random_.index(2) == 0)) return {0, random_.uniform(0, path_->length())};
    const std::size_t join = 1 + random_.index(count - 1);
    return {join, path_->distance_to(join)};
  }

  [[nodiscard]] double some_reach() { return scale_ * std::exp2(random_.uniform(-2, 5)); }

  void cut() {
    const double middle = some_place().second;
    const double from = std::max(middle - some_reach(), 0.0);
    const double to = std::min(middle + some_reach(), path_->length());
    offer(from, {space_->connect(path_->at(from), path_->at(to))}, to, least_gain());
  }

  void nudge() {
    const auto [join, middle] = some_place();
    const double from = join > 0 ? path_->distance_to(join - 1) : std::max(middle - some_reach(), 0.0);
    const double to = join > 0 ? path_->distance_to(join + 1) : std::min(middle + some_reach(), path_->length());
    const State first = path_->at(from);
    const State last = path_->at(to);
    const State here = path_->at(middle);
    const double size = std::exp2(random_.uniform(-5, 0));
    for (int attempt = 0; attempt < 4; ++attempt) {
      const State state = moved(here, size);
      const double length = space_->distance(first, state) + space_->distance(state, last);
      if ((!penalties_->place && length >= to - from) || !checker_->is_free(state)) continue;
      return offer(from, {space_->connect(first, state), space_->connect(state, last)}, to,
                   join > 0 ? 0 : least_gain());
    }
  }

  [[nodiscard]] State moved(const State& state, double size) {
    const double x = scale_ * size * random_.uniform(-1, 1);
    const double y = scale_ * size * random_.uniform(-1, 1);
    if constexpr (std::is_same_v<State, Pose>) {
      return {state.x + x, state.y + y, wrap_angle(state.heading + size * random_.uniform(-0.7, 0.7))};
    } else {
      return state + Point{x, y};
    }
  }

  /// A join must earn its place: a robot that cannot steer stops at each.
  [[nodiscard]] double least_gain() const { return scale_ * (std::is_same_v<State, Pose> ? 0.004 : 0.02); }

  void drop_joins() {
    for (std::size_t join = 1; join < path_->motions().size();) {
      const std::size_t count = path_->motions().size();
      const double from = path_->distance_to(join - 1);
      const double to = path_->distance_to(join + 1);
      offer(from, {space_->connect(path_->at(from), path_->at(to))}, to,
            -1e-9 * scale_ - (penalties_->place ? least_gain() : 0));
      join = path_->motions().size() < count ? std::max<std::size_t>(join - 1, 1) : join + 1;
    }
  }

  void offer(double from, std::vector<Motion> bridge, double to, double least_gain) {
    double gain = to - from;
    for (const Motion& motion : bridge) gain -= motion.length();
    if (penalties_->place) {
      gain += place_cost(*path_, from, to);
      for (const Motion& motion : bridge) gain -= place_cost(motion, 0, motion.length());
    }
    if (gain <= least_gain - penalties_->cusp * 2) return;
    if (penalties_->cusp > 0)
      gain += penalties_->cusp * (cusps(from, path_->part(from, to).motions(), to) - cusps(from, bridge, to));
    if (gain <= least_gain ||
        !std::ranges::all_of(bridge, [&](const Motion& motion) { return checker_->is_free(motion); }))
      return;
    path_ = bridged(*path_, from, bridge, to);
    gain_ += gain;
  }

  template <class M>
  [[nodiscard]] double place_cost(const M& motion, double from, double to) const {
    const int count = static_cast<int>(std::min((to - from) / penalties_->spacing, 2000.0)) + 1;
    double sum = 0;
    for (int i = 0; i < count; ++i)
      sum += penalties_->place(position_of(motion.at(from + (to - from) * (i + 0.5) / count)));
    return sum * (to - from) / count;
  }

  /// The changes of direction along the motions, and where they meet the rest of the path.
  [[nodiscard]] int cusps(double from, const std::vector<Motion>& motions, double to) const {
    int count = 0;
    if constexpr (std::is_same_v<State, Pose>) {
      char last = 0;
      const auto pass = [&](const Motion& motion) {
        for (const char letter : motion.word()) {
          if (last != 0 && (last < 'a') != (letter < 'a')) ++count;  // Lower case is in reverse.
          last = letter;
        }
      };
      const double hair = 1e-6 * scale_;
      if (from > hair) pass(path_->part(from - hair, from - hair / 2).motions().front());
      std::ranges::for_each(motions, pass);
      if (to + hair < path_->length()) pass(path_->part(to + hair / 2, to + hair).motions().front());
    }
    return count;
  }

  const Space* space_;
  const Checker* checker_;
  const PathPenalties* penalties_;
  double scale_;
  Random random_;
  std::optional<Path<Motion>> path_;
  double gain_ = 0;
};

}  // namespace kinopath::detail
