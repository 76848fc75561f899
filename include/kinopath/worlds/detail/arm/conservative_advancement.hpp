#pragma once

// Continuous collision checking of an arm along a line in joint space, by conservative advancement with bisection
// (Schwarzer, Saha and Latombe, 2005). A state's clearance, over a bound on how fast a collision pair closes in, is how
// far along the line that pair surely stays apart. The paper's bound holds at every state. Here it is the speed at
// the state itself, towards the other part, plus what the acceleration could add. So a graze takes few steps.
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
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/core/detail/float_lanes.hpp>
#include <kinopath/worlds/detail/arm/lane_refinement.hpp>

namespace kinopath::detail {

enum class ArmVerdict : std::uint8_t { free, blocked, undecided };

/// It keeps its memory from one line to the next.
template <class Real>
class ArmAdvancement {
 public:
  /// Checks an interval of the line. It is undecided if some clearance is too near to 0 for the margin and the rounding
  /// of `Real`. Then the interval shrinks to what is left to prove.
  KINOPATH_INLINE ArmVerdict run(const PreparedScene<>& scene, const JointLine& line, LineInterval& interval) {
    scene_ = &scene;
    line_ = line;
    bounds_.take_up(scene, line);
    if (!(bounds_.error() < max_error)) return ArmVerdict::undecided;
    arm_.bind(scene.arm(), scene.tables<Number>());

    queue_.assign({std::exchange(interval, {infinity, -infinity})});
    near_pairs_.clear();
    for (std::size_t next = 0; next < queue_.size();) {
      if (queue_.size() > max_intervals) return ArmVerdict::blocked;
      const Round round = next == 0 ? Round::first : Round::later;
      next += deal_to_lanes(next);
      arm_.place(bounds_.travels(), Real::load_rounded(middles_));
      if (round == Round::first) {
        if (does_recent_blocker_collide()) return ArmVerdict::blocked;
        bounds_.bound_motions(scene, line);
      }
      if (!advance(round, interval)) return ArmVerdict::blocked;
    }
    if (interval.first <= interval.last) return ArmVerdict::undecided;
    return is_anything_nested() ? ArmVerdict::blocked : ArmVerdict::free;
  }

 private:
  using Number = Real::Number;
  using Refinement = LaneRefinement<Real>;
  using UnsurePair = Refinement::UnsurePair;

  /// The lanes of the first round span the whole interval, so a pair that they keep apart needs no second look.
  enum class Round : std::uint8_t { first, later };

  static constexpr std::size_t width = Real::width;

  static constexpr double max_error = 0.01;  // In metres. With more, too much would be undecided.

  // Bounds the time and the memory of one proof.
  static constexpr std::size_t max_intervals = std::size_t{1} << 22U;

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

  /// What blocked one line often blocks the next. Only a sure collision counts, so no answer depends on the past.
  KINOPATH_INLINE bool does_recent_blocker_collide() {
    const std::vector<ArmCollisionPair>& pairs = scene_->pairs();
    for (std::size_t i = 0; i < blockers_.size(); ++i) {
      if (blockers_[i] >= pairs.size()) continue;
      const ArmCollisionPair& pair = pairs[blockers_[i]];
      arm_.place_bounds(pair);
      if (!arm_.are_bounds_near(pair, 0) || !arm_.is_surely_within(pair, -bounds_.error())) continue;
      for (; i > 0; --i) std::swap(blockers_[i], blockers_[i - 1]);
      return true;
    }
    return false;
  }

  KINOPATH_INLINE void remember_blocker(const ArmCollisionPair& pair) {
    const auto number = static_cast<std::size_t>(&pair - scene_->pairs().data());
    std::size_t displaced = number;
    for (std::size_t& blocker : blockers_) {
      std::swap(blocker, displaced);
      if (displaced == number) return;
    }
  }

  /// Advances both ways from the middle of each lane's interval, and queues what it does not reach. False if a lane's
  /// state surely collides.
  KINOPATH_INLINE bool advance(Round round, LineInterval& undecided) {
    const Real half = Real::load_rounded(halves_);
    arm_.place_all_bounds();
    arm_.set_moving(bounds_.travels());
    if (round == Round::first) find_near_pairs(half);

    Real step = half;  // How far each lane is proved either way. Negative in one that is undecided.
    unsure_pairs_.clear();
    std::size_t still_near = 0;
    for (const ArmCollisionPair* pair : near_pairs_) {
      if (round == Round::later && !arm_.are_bounds_near(*pair, needed_by_bounds(*pair, half))) continue;
      const auto [clearance, its_step] = advance_by_spheres(*pair, half);
      if (!any_less(its_step, half)) continue;
      if (surely_collides(*pair, clearance)) {
        remember_blocker(*pair);
        return false;
      }
      if (round == Round::first) near_pairs_[still_near++] = pair;
      if (!pair->is_exact &&
          any_less(if_less(its_step, half, clearance, infinity), Refinement::least_trusted(bounds_, *pair))) {
        put_off(*pair, clearance, its_step);
      } else {
        step = min(step, its_step);
      }
    }
    if (round == Round::first) near_pairs_.resize(still_near);

    if (!refine_unsure_pairs(step)) return false;
    if (any_less(step, half)) queue_the_rest(step, half, undecided);
    return true;
  }

  /// The narrow phase comes last, since the spheres of another pair may prove a collision. The deepest pair goes first.
  KINOPATH_INLINE void put_off(const ArmCollisionPair& pair, const Real& clearance, const Real& step) {
    UnsurePair& unsure = unsure_pairs_.emplace_back(UnsurePair{&pair});
    clearance.store(unsure.clearances.data());
    step.store(unsure.steps.data());
    unsure.depth = -*std::min_element(unsure.clearances.begin(), unsure.clearances.end()) / pair.excess;
    if (unsure.depth > unsure_pairs_.front().depth) std::swap(unsure, unsure_pairs_.front());
  }

  /// Cuts the step to what each of them allows. False if one surely collides.
  KINOPATH_INLINE bool refine_unsure_pairs(Real& step) {
    for (UnsurePair& unsure : unsure_pairs_) {
      std::array<Number, width> wanted_steps;
      max(step, 0).store(wanted_steps.data());
      if (!Refinement{*scene_, line_, bounds_, arm_, middles_, halves_, wanted_steps}.refine(unsure)) {
        remember_blocker(*unsure.pair);
        return false;
      }
      step = min(step, Real::load(unsure.steps.data()));
    }
    return true;
  }

  /// Those that their bounding spheres, or their lattice, do not keep apart over the lanes' intervals.
  KINOPATH_INLINE void find_near_pairs(const Real& half) {
    Real needed = 0;
    std::size_t row = ~std::size_t{0};
    for (const ArmCollisionPair& pair : scene_->pairs()) {
      if (std::exchange(row, pair.row) != pair.row) needed = needed_by_bounds(pair, half);
      if (!arm_.are_bounds_near(pair, needed)) continue;
      if (!pair.is_clear_by_lattice(line_, {0, 1})) near_pairs_.push_back(&pair);
    }
  }

  /// The bound on acceleration is for a chain of joints, and not for two branches that both move.
  [[nodiscard]] KINOPATH_INLINE ClosingSpeed<Real> closing_speed(const ArmCollisionPair& pair, const Real& half) const {
    const Real greatest = bounds_.speed(pair.row);
    return {pair.is_chain() ? half * (bounds_.acceleration(pair.row) / 2) + bounds_.velocity_error() : greatest,
            greatest};
  }

  /// The clearance with which a pair's bounding spheres stay apart over a step. It is the same for all of one row.
  [[nodiscard]] KINOPATH_INLINE Real needed_by_bounds(const ArmCollisionPair& pair, const Real& step) const {
    if (!pair.has_obstacle()) return step * bounds_.speed(pair.row) + bounds_.least_clearance(pair.row);
    return step * closing_speed(pair, step).bound(arm_.speed_of(pair.cluster)) + bounds_.least_clearance(pair.row);
  }

  KINOPATH_INLINE Advance<Real> advance_by_spheres(const ArmCollisionPair& pair, const Real& half) {
    const double least = bounds_.least_clearance(pair.row);
    const auto [clearance, step] = arm_.advance(pair, closing_speed(pair, half), least - arm_margin / 2, half);
    return {clearance, if_less(clearance, least, -1, step)};
  }

  KINOPATH_INLINE bool surely_collides(const ArmCollisionPair& pair, const Real& clearance) {
    const double gap = bounds_.padding(pair.row) - bounds_.error();
    return any_less(clearance, gap) && (pair.is_exact || arm_.is_surely_within(pair, gap));
  }

  /// At the state of the first lane, at which all surfaces must be proved apart.
  [[nodiscard]] KINOPATH_INLINE bool is_anything_nested() const {
    for (const ArmCollisionPair& pair : scene_->nestable_pairs()) {
      if (!arm_.are_bounds_near(pair, bounds_.error())) continue;
      if (scene_->narrow_phase().is_nested(pair, arm_.poses_in_lane(pair, 0))) return true;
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
  LineBounds<Real> bounds_;
  SimdClearance<Real> arm_;
  std::vector<LineInterval> queue_;
  std::vector<const ArmCollisionPair*> near_pairs_;
  std::vector<UnsurePair> unsure_pairs_;
  std::array<double, width> middles_{};
  std::array<double, width> halves_{};
  std::array<std::size_t, 12> blockers_{};  // Numbers of collision pairs, the most recent first.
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
