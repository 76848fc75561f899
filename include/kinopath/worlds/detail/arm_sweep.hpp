#pragma once

// The proof that an arm is free along a line in joint space. Each lane takes one state of the line, and finds how far
// along it that state's clearances surely last, from bounds on how fast each sphere can move. What they do not cover
// is tried next, the widest gaps first, so a collision is found as soon as by sampling.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/core/detail/float_lanes.hpp>
#include <kinopath/worlds/detail/arm_setting.hpp>

namespace kinopath::detail {

/// A state with less clearance than this, in metres, may count as blocked. It bounds the work of a proof.
inline constexpr double arm_margin = 1e-5;

enum class Verdict : std::uint8_t { free, touching, doubtful };

/// A stretch of a line that is not yet proved, in shares of the whole.
struct Unproved {
  double first = 0;
  double last = 1;
};

/// It keeps its memory from one line to the next.
template <class Real>
class ArmSweep {
 public:
  /// In doubt if some clearance is too near to 0 for the margin and the rounding of `Real`. Then `stretch` shrinks to
  /// what is left to prove.
  KINOPATH_INLINE Verdict run(const ArmSetting& setting, const Eigen::VectorXd& from, const Eigen::VectorXd& to,
                              Unproved& stretch) {
    const Linkage& linkage = setting.linkage();
    travels_.resize(linkage.bodies.size());
    for (std::size_t i = 0; const Linkage::Body& body : linkage.bodies) {
      travels_[i++] = {body.multiplier * from[body.variable] + body.offset,
                       body.multiplier * (to[body.variable] - from[body.variable])};
    }
    const double error = setting.rounding_error<Number>(travels_);
    if (!(error < greatest_error)) return Verdict::doubtful;
    arm_.bind(linkage, setting.bounds(), setting.tables<Number>());
    find_speeds(setting.tables<Number>(), from, to);

    gaps_.assign({std::exchange(stretch, {infinity, -infinity})});
    near_.clear();
    for (std::size_t next = 0; next < gaps_.size();) {
      const bool is_first = next == 0;
      next += share_out(next);
      arm_.place(travels_, Real::load_rounded(middles_));
      if (!cover_lanes(setting.threats(), is_first, error, stretch)) return Verdict::touching;
    }
    return stretch.first == infinity ? Verdict::free : Verdict::doubtful;
  }

 private:
  using Number = Real::Number;
  static constexpr std::size_t width = Real::width;
  static constexpr double greatest_error = 0.01;  // In metres. With more, too much would be in doubt.

  /// A little too great, which makes up for the rounding of their sums and of each share that comes from them.
  KINOPATH_INLINE void find_speeds(const ArmTables<Number>& tables, const Eigen::VectorXd& from,
                                   const Eigen::VectorXd& to) {
    const double excess = 1 + static_cast<double>(from.size() + 8) * std::numeric_limits<Number>::epsilon();
    speeds_.resize(static_cast<std::size_t>(tables.levers.rows()));
    for (std::size_t row = 0; row < speeds_.size(); row += width) {
      Real sum = 1e-30;
      for (Eigen::Index i = 0; i < from.size(); ++i)
        sum = sum + Real::load(&tables.levers(0, i) + row) * std::abs(to[i] - from[i]);
      (sum * excess).store(&speeds_[row]);
    }
  }

  /// Gives the lanes the gaps from `next` on, and says how many. With lanes to spare, each gap is cut into several.
  KINOPATH_INLINE std::size_t share_out(std::size_t next) {
    const std::size_t taken = std::min(width, gaps_.size() - next);
    for (std::size_t i = 0, lane = 0; i < taken; ++i) {
      const std::size_t parts = (width + i) / taken;
      const auto [first, last] = gaps_[next + i];
      const double half = (last - first) / static_cast<double>(2 * parts);
      for (std::size_t part = 0; part < parts; ++part, ++lane) {
        halves_[lane] = half;
        middles_[lane] = first + static_cast<double>(2 * part + 1) * half;
      }
    }
    return taken;
  }

  /// False if a lane's state surely collides. Otherwise it queues what their clearances leave uncovered. The first
  /// lanes span the stretch, so a threat that they keep off everywhere needs no second look.
  KINOPATH_INLINE bool cover_lanes(const std::vector<Threat>& threats, bool is_first, double error, Unproved& doubt) {
    Real clearance;
    // What blocked one line often blocks the next. Only a sure collision counts, so no answer depends on the past.
    if (is_first && last_blocker_ < threats.size() && arm_.is_near(threats[last_blocker_], -error, clearance))
      return false;

    const Real least = error + arm_margin;
    const Real half = Real::load_rounded(halves_);
    Real cover = half;  // Negative in a lane that is in doubt.
    for (const Threat& threat : is_first ? threats : near_) {
      const Number speed = speeds_[threat.row];
      if (!arm_.is_near(threat, (is_first ? half : max(cover, 0)) * speed + least, clearance)) continue;
      if (any_less(clearance, -error)) {
        if (is_first) last_blocker_ = static_cast<std::size_t>(&threat - threats.data());
        return false;
      }
      cover = min(cover, if_less(clearance, least, -1, (clearance - (error + arm_margin / 2)) * (1 / speed)));
      if (is_first) near_.push_back(threat);
    }
    if (any_less(cover, half)) queue_gaps(cover, half, doubt);
    return true;
  }

  KINOPATH_INLINE void queue_gaps(const Real& cover, const Real& half, Unproved& doubt) {
    for (std::size_t lane = 0; lane < width; ++lane) {
      const double first = middles_[lane] - halves_[lane];
      const double last = middles_[lane] + halves_[lane];
      if (cover[lane] < 0) {
        doubt = {std::min(doubt.first, first), std::max(doubt.last, last)};
      } else if (cover[lane] < half[lane]) {
        gaps_.push_back({middles_[lane] + cover[lane], last});
        gaps_.push_back({first, middles_[lane] - cover[lane]});
      }
    }
  }

  ArmLanes<Real> arm_;
  std::vector<JointTravel> travels_;
  std::vector<Number> speeds_;  // For each row of the levers, in metres for the whole line.
  std::vector<Unproved> gaps_;
  std::vector<Threat> near_;
  std::array<double, width> middles_{};
  std::array<double, width> halves_{};
  std::size_t last_blocker_ = 0;  // Among the threats.
};

/// A kernel for `run_on_lanes`.
struct ArmKernel {
  const ArmSetting* setting;
  const Eigen::VectorXd* from;
  const Eigen::VectorXd* to;
  Unproved* stretch;

  template <class Real>
  [[nodiscard]] KINOPATH_INLINE Verdict run() const {
    return sweep<FloatLanes<Real>>();
  }

  template <class Real>
  [[nodiscard]] KINOPATH_INLINE Verdict sweep() const {
    thread_local ArmSweep<Real> kept;
    return kept.run(*setting, *from, *to, *stretch);
  }
};

/// Floats settle nearly every line, and doubles the rest. `width` is as for `run_on_lanes`.
[[nodiscard]] inline bool is_proved_free(const ArmSetting& setting, const Eigen::VectorXd& from,
                                         const Eigen::VectorXd& to, std::size_t width = widest_lanes()) {
  Unproved stretch;
  const ArmKernel kernel{&setting, &from, &to, &stretch};
  const Verdict verdict = run_on_lanes(kernel, width);
  return (verdict == Verdict::doubtful ? kernel.sweep<Lanes<baseline_width>>() : verdict) == Verdict::free;
}

}  // namespace kinopath::detail
