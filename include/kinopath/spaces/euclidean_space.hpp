#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <utility>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/geometry/box.hpp>
#include <kinopath/geometry/segment.hpp>

namespace kinopath {

/// A robot that moves in straight lines in any direction. With `Eigen::Dynamic`, the bounds give the dimension.
template <int Dimension>
class EuclideanSpace {
 public:
  using State = Vector<Dimension>;
  using Motion = Segment<Dimension>;
  static constexpr bool is_symmetric = true;

  /// States are drawn from `bounds`.
  /// @throws InputError unless the bounds are finite and in order.
  explicit EuclideanSpace(Box<Dimension> bounds) : bounds_{std::move(bounds)} {
    detail::require_box(bounds_, "bounds");
  }

  [[nodiscard]] const Box<Dimension>& bounds() const { return bounds_; }
  [[nodiscard]] std::size_t dimension() const { return static_cast<std::size_t>(bounds_.min.size()); }

  [[nodiscard]] State from_unit_cube(std::span<const double> unit) const {
    detail::require_size(unit.size(), dimension(), "a point of the unit cube");
    return bounds_.min + bounds_.size().cwiseProduct(Eigen::Map<const State>{unit.data(), bounds_.min.size()});
  }

  [[nodiscard]] Motion connect(const State& from, const State& to) const { return {from, to}; }
  [[nodiscard]] KINOPATH_FLATTEN double distance(const State& from, const State& to) const {
    return (to - from).norm();
  }
  [[nodiscard]] const State& embed(const State& state) const { return state; }

  void validate(const State& state, std::string_view name) const {
    detail::require_size(static_cast<std::size_t>(state.size()), dimension(), name);
    detail::require_finite(state, name);
  }

 private:
  Box<Dimension> bounds_;
};

}  // namespace kinopath
