#pragma once

#include <kinopath/geometry/segment.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath::detail {

/// Gives a checker of poses, segments, pieces and moves the questions that are made of those.
template <class Checker>
class CompoundQuestions {
 public:
  /// A curve, or the motion of a base.
  template <PlaneMotion M>
  [[nodiscard]] bool is_free(const M& motion) const {
    if constexpr (requires { motion.moves(); }) {
      return are_free(motion.moves());
    } else {
      const auto pieces = motion.pieces();
      if (motion.length() == 0) return self().is_free(pieces.front().start);
      // The lines are the likeliest to be blocked, and the cheapest to check.
      for (const Piece& piece : pieces) {
        if (piece.travel != 0 && piece.curvature == 0 && !self().is_free(piece)) return false;
      }
      for (const Piece& piece : pieces) {
        if (piece.travel != 0 && piece.curvature != 0 && !self().is_free(piece)) return false;
      }
      return true;
    }
  }

  template <PlaneMotion M>
  [[nodiscard]] bool is_free(const Path<M>& path) const {
    for (const M& motion : path.motions()) {
      if (!self().is_free(motion)) return false;
    }
    return true;
  }

  /// With the turns on the spot at its corners, and the body's own heading where it slides.
  [[nodiscard]] bool is_free(const PlanePath& path) const { return are_free(path.moves()); }

 private:
  friend Checker;
  CompoundQuestions() = default;

  [[nodiscard]] const Checker& self() const { return static_cast<const Checker&>(*this); }

  template <class Moves>
  [[nodiscard]] bool are_free(const Moves& moves) const {
    for (const BodyMove& move : moves) {
      if (!self().is_free(move)) return false;
    }
    return true;
  }
};

inline void require_finite(const Segment<2>& segment) {
  require_finite(segment.from, "a segment's start");
  require_finite(segment.to, "a segment's end");
}

}  // namespace kinopath::detail
