#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include <kinopath/spaces/detail/operations.hpp>

namespace kinopath {

/// Two robots as one, such as a base and its arm. Both move at once and arrive together, and a length is the hypotenuse
/// of theirs. A product may be a part of another.
template <ConfigurationSpace First, ConfigurationSpace Second>
class ProductSpace {
 public:
  using State = std::pair<typename First::State, typename Second::State>;
  static constexpr bool is_symmetric = SymmetricSpace<First> && SymmetricSpace<Second>;

  /// A motion in each space. They start and end together.
  struct Motion {
    First::Motion first;
    Second::Motion second;

    [[nodiscard]] double length() const { return std::hypot(first.length(), second.length()); }
    [[nodiscard]] State at(double distance) const {
      return {first.at(along(first, distance)), second.at(along(second, distance))};
    }

    [[nodiscard]] Motion part(double from, double to) const {
      return {first.part(along(first, from), along(first, to)), second.part(along(second, from), along(second, to))};
    }

   private:
    [[nodiscard]] double along(const auto& own, double distance) const {
      return distance <= 0 ? 0 : own.length() * std::min(distance / length(), 1.0);
    }
  };

  ProductSpace(First first, Second second) : first_{std::move(first)}, second_{std::move(second)} {}

  [[nodiscard]] std::size_t dimension() const { return first_.dimension() + second_.dimension(); }

  [[nodiscard]] State from_unit_cube(std::span<const double> unit) const {
    detail::require_size(unit.size(), dimension(), "a point of the unit cube");
    return {first_.from_unit_cube(unit.first(first_.dimension())),
            second_.from_unit_cube(unit.subspan(first_.dimension()))};
  }

  [[nodiscard]] Motion connect(const State& from, const State& to) const {
    return {first_.connect(from.first, to.first), second_.connect(from.second, to.second)};
  }

  [[nodiscard]] Eigen::VectorXd embed(const State& state) const
    requires EmbeddedSpace<First> && EmbeddedSpace<Second>
  {
    const auto& head = first_.embed(state.first);
    const auto& tail = second_.embed(state.second);
    return (Eigen::VectorXd{head.size() + tail.size()} << head, tail).finished();
  }

  void validate(const State& state, std::string_view name) const {
    detail::validate_state(first_, state.first, std::string{name});
    detail::validate_state(second_, state.second, std::string{name});
  }

 private:
  First first_;
  Second second_;
};

}  // namespace kinopath
