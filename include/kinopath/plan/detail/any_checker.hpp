#pragma once

#include <memory>
#include <utility>

#include <kinopath/core/detail/access.hpp>
#include <kinopath/worlds/detail/plane_checker.hpp>

namespace kinopath::detail {

/// A view of any of the library's checkers in the plane, so that planners are compiled once for all of them.
class AnyChecker : public PlaneChecker<AnyChecker> {
 public:
  /// From a pointer to a checker that outlives it, or a shared pointer.
  template <class Pointer>
    requires requires(const Pointer& pointer) { core_of(*pointer).roughness(); }
  explicit AnyChecker(Pointer checker) : core_{std::make_shared<Model<Pointer>>(std::move(checker))} {}

  [[nodiscard]] bool is_free(const Point& point) const { return core_.checker->is_free(point); }
  [[nodiscard]] bool is_free(const Pose& pose) const { return core_.checker->is_free(pose); }
  [[nodiscard]] bool is_free(const Segment<2>& segment) const { return core_.checker->is_free(segment); }
  [[nodiscard]] bool is_free(const Piece& piece) const { return core_.checker->is_free(piece); }
  using PlaneChecker::is_free;

  [[nodiscard]] double clearance(const Pose& pose) const { return core_.checker->clearance(pose); }

 private:
  friend Access;

  struct Interface {
    virtual ~Interface() = default;
    [[nodiscard]] virtual bool is_free(const Point&) const = 0;
    [[nodiscard]] virtual bool is_free(const Pose&) const = 0;
    [[nodiscard]] virtual bool is_free(const Segment<2>&) const = 0;
    [[nodiscard]] virtual bool is_free(const Piece&) const = 0;
    [[nodiscard]] virtual double clearance(const Pose&) const = 0;
    [[nodiscard]] virtual double rough_clearance(const Point&) const = 0;
    [[nodiscard]] virtual double roughness() const = 0;
  };

  template <class Pointer>
  struct Model : Interface {
    Pointer checker;

    explicit Model(Pointer viewed) : checker{std::move(viewed)} {}
    [[nodiscard]] bool is_free(const Point& point) const override { return checker->is_free(point); }
    [[nodiscard]] bool is_free(const Pose& pose) const override { return checker->is_free(pose); }
    [[nodiscard]] bool is_free(const Segment<2>& segment) const override { return checker->is_free(segment); }
    [[nodiscard]] bool is_free(const Piece& piece) const override { return checker->is_free(piece); }
    [[nodiscard]] double clearance(const Pose& pose) const override { return checker->clearance(pose); }
    [[nodiscard]] double rough_clearance(const Point& point) const override {
      return core_of(*checker).rough_clearance(point);
    }
    [[nodiscard]] double roughness() const override { return core_of(*checker).roughness(); }
  };

  struct Core {
    std::shared_ptr<const Interface> checker;

    [[nodiscard]] double rough_clearance(const Point& point) const { return checker->rough_clearance(point); }
    [[nodiscard]] double roughness() const { return checker->roughness(); }
  };

  Core core_;
};

}  // namespace kinopath::detail
