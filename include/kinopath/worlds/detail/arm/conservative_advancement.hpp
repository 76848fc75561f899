#pragma once

// Continuous collision checking of an arm along a line in joint space, by conservative advancement with bisection
// (Schwarzer, Saha and Latombe, 2005). A state's clearance, over a bound on how fast a collision pair closes in, is how
// far along the line that pair surely stays apart.
//
// Invariant: every state of the line has at least half the margin, or lies in a queued interval or in the one that is
// left undecided. Each clearance is first lessened by the bound on its rounding, so every error is towards "blocked".
//
// The paper takes one pair and one interval at a time. Here each SIMD lane takes one interval, the widest first, so a
// collision is found as soon as by sampling. Floats decide nearly every line, and doubles the rest.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/core/detail/float_lanes.hpp>
#include <kinopath/worlds/detail/arm/prepared_scene.hpp>

namespace kinopath::detail {

/// A state with less clearance than this, in metres, beyond twice the bound on rounding, may count as blocked.
inline constexpr double arm_margin = 1e-5;

enum class ArmVerdict : std::uint8_t { free, blocked, undecided };

/// A part of a line, in shares of the whole. It is empty if `first` is past `last`.
struct LineInterval {
  double first = 0;
  double last = 1;
};

/// It keeps its memory from one line to the next.
template <class Real>
class ArmAdvancement {
 public:
  /// Checks an interval of the line. It is undecided if some clearance is too near to 0 for the margin and the rounding
  /// of `Real`. Then the interval shrinks to what is left to prove.
  KINOPATH_INLINE ArmVerdict run(const PreparedScene<>& scene, const double* from, const double* to,
                                 LineInterval& interval) {
    const ArmModel& arm = scene.arm();
    find_travels(arm.tree, from, to);
    const double error = scene.rounding_error<Number>(travels_);
    if (!(error < max_error)) return ArmVerdict::undecided;
    arm_.bind(arm, scene.tables<Number>());
    find_speeds(scene.tables<Number>(), from, to, arm.tree.variables.size());

    queue_.assign({std::exchange(interval, {infinity, -infinity})});
    near_pairs_.clear();
    for (std::size_t next = 0; next < queue_.size();) {
      if (queue_.size() > max_intervals) return ArmVerdict::blocked;
      const Round round = next == 0 ? Round::first : Round::later;
      next += deal_to_lanes(next);
      arm_.place(travels_, Real::load_rounded(middles_));
      if (!advance(scene.pairs(), round, error, interval)) return ArmVerdict::blocked;
    }
    return interval.first > interval.last ? ArmVerdict::free : ArmVerdict::undecided;
  }

 private:
  using Number = Real::Number;

  /// The lanes of the first round span the whole interval, so a pair that they keep apart needs no second look.
  enum class Round : std::uint8_t { first, later };

  static constexpr std::size_t width = Real::width;
  static constexpr double max_error = 0.01;  // In metres. With more, too much would be undecided.

  // Bounds the time and the memory of one proof. It allows tens of metres of sliding at twice the margin from a wall.
  static constexpr std::size_t max_intervals = std::size_t{1} << 22U;

  KINOPATH_INLINE void find_travels(const KinematicTree& tree, const double* from, const double* to) {
    travels_.resize(tree.bodies.size());
    for (std::size_t i = 0; const KinematicTree::Body& body : tree.bodies) {
      travels_[i++] = {body.multiplier * from[body.variable] + body.offset,
                       body.multiplier * (to[body.variable] - from[body.variable])};
    }
  }

  /// Each is too great by an epsilon for each term of its sum, and by 8 for the shares that are worked out from it.
  KINOPATH_INLINE void find_speeds(const ArmTables<Number>& tables, const double* from, const double* to,
                                   std::size_t variables) {
    constexpr double least_speed = 1e-30;  // So that it can be divided by. It also outweighs a term that underflows.
    const double round_up = 1 + static_cast<double>(variables + 8) * std::numeric_limits<Number>::epsilon();
    speeds_.resize(tables.bound_rows);
    for (std::size_t row = 0; row < speeds_.size(); row += width) {
      Real sum = least_speed;
      for (std::size_t i = 0; i < variables; ++i)
        sum = sum + Real::load(&tables.motion_bounds[i * tables.bound_rows + row]) * std::abs(to[i] - from[i]);
      (sum * round_up).store(&speeds_[row]);
    }
  }

  /// Gives the lanes the intervals from `next` on, and says how many. With lanes to spare, each is cut into several.
  KINOPATH_INLINE std::size_t deal_to_lanes(std::size_t next) {
    const std::size_t taken = std::min(width, queue_.size() - next);
    for (std::size_t i = 0, lane = 0; i < taken; ++i) {
      const std::size_t parts = (width + i) / taken;
      const auto [first, last] = queue_[next + i];
      const double half = (last - first) / static_cast<double>(2 * parts);
      for (std::size_t part = 0; part < parts; ++part, ++lane) {
        halves_[lane] = half;
        middles_[lane] = first + static_cast<double>(2 * part + 1) * half;
      }
    }
    return taken;
  }

  /// Advances both ways from the middle of each lane's interval, and queues what it does not reach. False if a lane's
  /// state surely collides.
  KINOPATH_INLINE bool advance(const std::vector<ArmCollisionPair>& all_pairs, Round round, double error,
                               LineInterval& undecided) {
    const bool is_first = round == Round::first;
    Real clearance;
    // What blocked one line often blocks the next. Only a sure collision counts, so no answer depends on the past.
    if (is_first && last_blocker_ < all_pairs.size() && arm_.is_near(all_pairs[last_blocker_], -error, clearance))
      return false;

    const Real least_clearance = error + arm_margin;
    const Real half = Real::load_rounded(halves_);
    Real step = half;  // How far each lane is proved either way. Negative in one that is undecided.
    for (const ArmCollisionPair& pair : is_first ? all_pairs : near_pairs_) {
      const Number speed = speeds_[pair.row];
      const Real wanted_step = is_first ? half : max(step, 0);
      if (!arm_.is_near(pair, wanted_step * speed + least_clearance, clearance)) continue;
      if (any_less(clearance, -error)) {
        if (is_first) last_blocker_ = static_cast<std::size_t>(&pair - all_pairs.data());
        return false;
      }
      const Real safe_step = (clearance - (error + arm_margin / 2)) * (1 / speed);
      step = min(step, if_less(clearance, least_clearance, -1, safe_step));
      if (is_first) near_pairs_.push_back(pair);
    }
    if (any_less(step, half)) queue_the_rest(step, half, undecided);
    return true;
  }

  KINOPATH_INLINE void queue_the_rest(const Real& step, const Real& half, LineInterval& undecided) {
    for (std::size_t lane = 0; lane < width; ++lane) {
      const double first = middles_[lane] - halves_[lane];
      const double last = middles_[lane] + halves_[lane];
      if (step[lane] < 0) {
        // An interval that rounding has left empty is undecided all the same.
        undecided = {std::min({undecided.first, first, last}), std::max({undecided.last, first, last})};
      } else if (step[lane] < half[lane]) {
        queue_.push_back({middles_[lane] + step[lane], last});
        queue_.push_back({first, middles_[lane] - step[lane]});
      }
    }
  }

  SimdClearance<Real> arm_;
  std::vector<JointTravel> travels_;
  std::vector<Number> speeds_;  // For each row of the motion bounds, in metres for the whole line.
  std::vector<LineInterval> queue_;
  std::vector<ArmCollisionPair> near_pairs_;
  std::array<double, width> middles_{};
  std::array<double, width> halves_{};
  std::size_t last_blocker_ = 0;  // Among the collision pairs.
};

/// A kernel for `run_on_lanes`.
struct ArmKernel {
  const PreparedScene<>* scene;
  const double* from;
  const double* to;
  LineInterval* interval;

  template <class Real>
  [[nodiscard]] KINOPATH_INLINE ArmVerdict run() const {
    return check<FloatLanes<Real>>();
  }

  template <class Real>
  [[nodiscard]] KINOPATH_INLINE ArmVerdict check() const {
    thread_local ArmAdvancement<Real> kept;
    return kept.run(*scene, from, to, *interval);
  }
};

/// `width` is as for `run_on_lanes`. It is a template so that only its callers compile the kernel.
template <class Kernel = ArmKernel>
[[nodiscard]] bool is_proved_free(const PreparedScene<>& scene, const Eigen::VectorXd& from, const Eigen::VectorXd& to,
                                  std::size_t width = widest_lanes()) {
  LineInterval interval;
  const Kernel kernel{&scene, from.data(), to.data(), &interval};
  ArmVerdict verdict = run_on_lanes(kernel, width);
  if (verdict == ArmVerdict::undecided) verdict = kernel.template check<Lanes<baseline_width>>();
  return verdict == ArmVerdict::free;
}

}  // namespace kinopath::detail
