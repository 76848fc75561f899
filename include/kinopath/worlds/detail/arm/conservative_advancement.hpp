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
//
// The spheres that cover a solid give a lower bound on its clearance, and their inner radii prove most collisions. The
// narrow phase is asked only for a lane that is nearer than the cover can tell. It measures between the surfaces of
// meshes. While those stay apart, nothing gets into a mesh or out of it, so one state tells whether anything is inside.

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

enum class ArmVerdict : std::uint8_t { free, blocked, undecided };

/// A part of a line, in shares of the whole. It is empty if `first` is past `last`.
struct LineInterval {
  double first = 0;
  double last = 1;
};

/// A line in joint space. Each array has a value for each variable.
struct JointLine {
  const double* from;
  const double* to;
  const double* deviation = nullptr;  ///< If there is one, all states that are within it of the line are meant.
};

/// It keeps its memory from one line to the next.
template <class Real>
class ArmAdvancement {
 public:
  /// Checks an interval of the line. It is undecided if some clearance is too near to 0 for the margin and the rounding
  /// of `Real`. Then the interval shrinks to what is left to prove.
  KINOPATH_INLINE ArmVerdict run(const PreparedScene<>& scene, const JointLine& line, LineInterval& interval) {
    scene_ = &scene;
    line_ = line;
    find_travels();
    error_ = scene.rounding_error<Number>(travels_);
    if (!(error_ < max_error)) return ArmVerdict::undecided;
    arm_.bind(scene.arm(), scene.tables<Number>());
    find_speeds();

    queue_.assign({std::exchange(interval, {infinity, -infinity})});
    near_pairs_.clear();
    for (std::size_t next = 0; next < queue_.size();) {
      if (queue_.size() > max_intervals) return ArmVerdict::blocked;
      const Round round = next == 0 ? Round::first : Round::later;
      next += deal_to_lanes(next);
      arm_.place(travels_, Real::load_rounded(middles_));
      if (!advance(round, interval)) return ArmVerdict::blocked;
    }
    if (interval.first <= interval.last) return ArmVerdict::undecided;
    return is_anything_nested() ? ArmVerdict::blocked : ArmVerdict::free;
  }

 private:
  using Number = Real::Number;

  /// The lanes of the first round span the whole interval, so a pair that they keep apart needs no second look.
  enum class Round : std::uint8_t { first, later };

  static constexpr std::size_t width = Real::width;

  /// A pair that is too near for its spheres to tell.
  struct UnsurePair {
    ArmCollisionPair pair;
    std::array<Number, width> clearances;
  };

  static constexpr double max_error = 0.01;  // In metres. With more, too much would be undecided.

  // Bounds the time and the memory of one proof. It allows tens of metres of sliding at twice the margin from a wall.
  static constexpr std::size_t max_intervals = std::size_t{1} << 22U;

  KINOPATH_INLINE void find_travels() {
    const KinematicTree& tree = scene_->arm().tree;
    travels_.resize(tree.bodies.size());
    for (std::size_t i = 0; const KinematicTree::Body& body : tree.bodies) {
      travels_[i++] = {body.multiplier * line_.from[body.variable] + body.offset,
                       body.multiplier * (line_.to[body.variable] - line_.from[body.variable])};
    }
  }

  KINOPATH_INLINE void find_speeds() {
    changes_.resize(scene_->arm().tree.variables.size());
    for (std::size_t i = 0; i < changes_.size(); ++i) changes_[i] = std::abs(line_.to[i] - line_.from[i]);
    bound_motions(changes_.data(), speeds_);
    if (line_.deviation != nullptr) bound_motions(line_.deviation, paddings_);
  }

  /// For each row of the motion bounds, the most metres that go with some changes of the variables. Each is too great
  /// by an epsilon for each term of its sum, and by 8 for the shares that are worked out from it.
  KINOPATH_INLINE void bound_motions(const double* changes, std::vector<Number>& distances) const {
    constexpr double least_distance = 1e-30;  // So that it can be divided by. It also outweighs a term that underflows.
    const ArmTables<Number>& tables = scene_->tables<Number>();
    const std::size_t variables = changes_.size();
    const double round_up = 1 + static_cast<double>(variables + 8) * std::numeric_limits<Number>::epsilon();
    distances.resize(tables.bound_rows);
    for (std::size_t row = 0; row < distances.size(); row += width) {
      Real sum = least_distance;
      for (std::size_t i = 0; i < variables; ++i)
        sum = sum + Real::load(&tables.motion_bounds[i * tables.bound_rows + row]) * changes[i];
      (sum * round_up).store(&distances[row]);
    }
  }

  /// How much nearer a pair may come within the deviation.
  [[nodiscard]] KINOPATH_INLINE Number padding_of(const ArmCollisionPair& pair) const {
    return line_.deviation != nullptr ? paddings_[pair.row] : 0;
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
  KINOPATH_INLINE bool advance(Round round, LineInterval& undecided) {
    const bool is_first = round == Round::first;
    if (is_first && does_last_blocker_collide()) return false;

    const Real half = Real::load_rounded(halves_);
    Real step = half;  // How far each lane is proved either way. Negative in one that is undecided.
    unsure_pairs_.clear();
    for (const ArmCollisionPair& pair : is_first ? scene_->pairs() : near_pairs_) {
      const Real needed = clearance_for(pair, is_first ? half : max(step, 0));
      if (!arm_.are_bounds_near(pair, needed) || (is_first && is_clear_by_lattice(pair))) continue;
      const Real clearance = arm_.clearance_of(pair, needed);
      if (!any_less(clearance, needed)) continue;
      if (surely_collides(pair, clearance)) {
        if (is_first) last_blocker_ = static_cast<std::size_t>(&pair - scene_->pairs().data());
        return false;
      }
      if (is_first) near_pairs_.push_back(pair);
      if (!pair.is_exact && any_less(clearance, least_trusted(pair))) {
        unsure_pairs_.push_back({pair, {}});
        clearance.store(unsure_pairs_.back().clearances.data());
      } else {
        step = min(step, step_for(pair, clearance));
      }
    }
    for (UnsurePair& unsure : unsure_pairs_) {  // Last, since the spheres of another pair may prove a collision.
      if (!refine(unsure, clearance_for(unsure.pair, max(step, 0)))) return false;
      step = min(step, step_for(unsure.pair, Real::load(unsure.clearances.data())));
    }
    if (any_less(step, half)) queue_the_rest(step, half, undecided);
    return true;
  }

  /// What blocked one line often blocks the next. Only a sure collision counts, so no answer depends on the past.
  KINOPATH_INLINE bool does_last_blocker_collide() {
    if (last_blocker_ >= scene_->pairs().size()) return false;
    const ArmCollisionPair& pair = scene_->pairs()[last_blocker_];
    return arm_.are_bounds_near(pair, 0) && arm_.is_surely_within(pair, -error_);
  }

  [[nodiscard]] KINOPATH_INLINE bool is_clear_by_lattice(const ArmCollisionPair& pair) const {
    if (pair.obstacle != ArmCollisionPair::no_obstacle) return false;
    const auto& lattice = scene_->self_pair_of(pair).lattice;
    return lattice && lattice->is_clear(line_.from, line_.to, line_.deviation);
  }

  KINOPATH_INLINE bool surely_collides(const ArmCollisionPair& pair, const Real& clearance) {
    const double gap = padding_of(pair) - error_;
    return any_less(clearance, gap) && (pair.is_exact || arm_.is_surely_within(pair, gap));
  }

  /// With less, a state is undecided.
  [[nodiscard]] KINOPATH_INLINE double least_clearance(const ArmCollisionPair& pair) const {
    return padding_of(pair) + (error_ + arm_margin);
  }

  /// A cover that has less clearance gives such short steps that the narrow phase is quicker.
  [[nodiscard]] KINOPATH_INLINE double least_trusted(const ArmCollisionPair& pair) const {
    constexpr double share_of_excess = 0.25;
    return least_clearance(pair) + share_of_excess * pair.excess;
  }

  [[nodiscard]] KINOPATH_INLINE Real clearance_for(const ArmCollisionPair& pair, const Real& step) const {
    return step * speeds_[pair.row] + least_clearance(pair);
  }

  [[nodiscard]] KINOPATH_INLINE Real step_for(const ArmCollisionPair& pair, const Real& clearance) const {
    const double least = least_clearance(pair);
    return if_less(clearance, least, -1, (clearance - (least - arm_margin / 2)) * (1 / speeds_[pair.row]));
  }

  [[nodiscard]] KINOPATH_INLINE PairPoses poses_of(const ArmCollisionPair& pair, std::size_t lane) const {
    const auto [first, second] = scene_->narrow_phase().bodies_of(pair);
    return {arm_.pose_of(first, lane), arm_.pose_of(second, lane)};
  }

  /// Asks the narrow phase for each lane whose clearance is too little, the least first. What it finds for one lane
  /// also bounds the others. False if the solids touch, and the tolerance covers the rounding.
  KINOPATH_INLINE bool refine(UnsurePair& unsure, const Real& needed) {
    const ArmCollisionPair& pair = unsure.pair;
    std::array<Number, width> enough;
    min(needed, least_trusted(pair)).store(enough.data());
    const double padding = padding_of(pair);
    for (;;) {
      const std::size_t lane = nearest_lane(unsure.clearances, enough);
      if (lane == width) return true;
      enough[lane] = -std::numeric_limits<Number>::infinity();
      const auto [clearance, is_touching] = scene_->narrow_phase().separation(
          pair, poses_of(pair, lane), {padding, error_ + arm_margin, needed[lane] - padding + arm_margin / 8});
      if (is_touching && error_ <= (1 - ArmNarrowPhase<>::share_for_shapes) * scene_->arm().tolerance) return false;
      for (std::size_t other = 0; other < width; ++other) {
        const double travel = speeds_[pair.row] * std::abs(middles_[other] - middles_[lane]);
        unsure.clearances[other] =
            std::max(unsure.clearances[other], static_cast<Number>(clearance + padding - travel));
      }
    }
  }

  /// The lane of least clearance among those that have less than enough, or `width` if there is none.
  [[nodiscard]] KINOPATH_INLINE static std::size_t nearest_lane(const std::array<Number, width>& clearances,
                                                                const std::array<Number, width>& enough) {
    std::size_t nearest = width;
    for (std::size_t lane = 0; lane < width; ++lane) {
      if (clearances[lane] < enough[lane] && (nearest == width || clearances[lane] < clearances[nearest]))
        nearest = lane;
    }
    return nearest;
  }

  /// At the state of the first lane, at which all surfaces must be proved apart.
  [[nodiscard]] KINOPATH_INLINE bool is_anything_nested() const {
    for (const ArmCollisionPair& pair : scene_->nestable_pairs()) {
      if (arm_.are_bounds_near(pair, error_) && scene_->narrow_phase().is_nested(pair, poses_of(pair, 0))) return true;
    }
    return false;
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

  const PreparedScene<>* scene_ = nullptr;
  JointLine line_{};
  double error_ = 0;  // The bound on the rounding of a clearance.
  SimdClearance<Real> arm_;
  std::vector<JointTravel> travels_;
  std::vector<double> changes_;   // Of the variables, without their signs.
  std::vector<Number> speeds_;    // For each row of the motion bounds, in metres for the whole line.
  std::vector<Number> paddings_;  // The same for the deviation.
  std::vector<LineInterval> queue_;
  std::vector<ArmCollisionPair> near_pairs_;
  std::vector<UnsurePair> unsure_pairs_;
  std::array<double, width> middles_{};
  std::array<double, width> halves_{};
  std::size_t last_blocker_ = 0;  // Among the collision pairs.
};

/// A kernel for `run_on_lanes`.
struct ArmKernel {
  const PreparedScene<>* scene;
  JointLine line;
  LineInterval* interval;

  template <class Real>
  [[nodiscard]] KINOPATH_INLINE ArmVerdict run() const {
    return check<FloatLanes<Real>>();
  }

  template <class Real>
  [[nodiscard]] KINOPATH_INLINE ArmVerdict check() const {
    thread_local ArmAdvancement<Real> kept;
    return kept.run(*scene, line, *interval);
  }
};

/// `width` is as for `run_on_lanes`. It is a template so that only its callers compile the kernel.
template <class Kernel = ArmKernel>
[[nodiscard]] bool is_proved_free(const PreparedScene<>& scene, const JointLine& line,
                                  std::size_t width = widest_lanes()) {
  LineInterval interval;
  const Kernel kernel{&scene, line, &interval};
  ArmVerdict verdict = run_on_lanes(kernel, width);
  if (verdict == ArmVerdict::undecided) verdict = kernel.template check<Lanes<baseline_width>>();
  return verdict == ArmVerdict::free;
}

}  // namespace kinopath::detail
