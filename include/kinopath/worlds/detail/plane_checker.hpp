#pragma once

#include <algorithm>

#include <kinopath/geometry/segment.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath::detail {

/// Gives a checker of poses, segments and pieces the questions that are made of those.
template <class Checker>
class PlaneChecker {
 public:
  /// A curve.
  template <PlaneMotion M>
  [[nodiscard]] bool is_free(const M& motion) const {
    const auto pieces = motion.pieces();
    if (motion.length() == 0) return self().is_free(pieces.front().start);
    // The lines are the likeliest to be blocked, and the cheapest to check.
    const auto are_free = [&](bool is_line) {
      return std::ranges::all_of(pieces, [&](const Piece& piece) {
        return piece.travel == 0 || (piece.curvature == 0) != is_line || self().is_free(piece);
      });
    };
    return are_free(true) && are_free(false);
  }

  template <PlaneMotion M>
  [[nodiscard]] bool is_free(const Path<M>& path) const {
    return std::ranges::all_of(path.motions(), [&](const M& motion) { return self().is_free(motion); });
  }

 private:
  friend Checker;
  PlaneChecker() = default;

  [[nodiscard]] const Checker& self() const { return static_cast<const Checker&>(*this); }
};

inline void require_finite(const Segment<2>& segment) {
  require_finite(segment.from, "a segment's start");
  require_finite(segment.to, "a segment's end");
}

}  // namespace kinopath::detail
