#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/plane/compound_questions.hpp>

namespace kinopath {

/// A checker in the plane whose type is chosen at run time, so that a program compiles its planners once for every map
/// and shape. Its copies share the checker that it was made from, and keep that alive.
class AnyPlaneChecker : public detail::CompoundQuestions<AnyPlaneChecker> {
 public:
  /// From a `DiscChecker`, a `PolygonChecker`, a `FootprintChecker`, or any other with the members below.
  template <ClearanceEstimator Checker>
    requires MoveChecker<Checker>
  explicit AnyPlaneChecker(std::shared_ptr<Checker> checker)
      : checker_{std::make_shared<Model<Checker>>(std::move(checker))} {}

  /// Whether the robot is clear of every obstacle, at one place or along a whole motion.
  [[nodiscard]] bool is_free(const Point& point) const { return checker_->is_free(point); }
  [[nodiscard]] bool is_free(const Pose& pose) const { return checker_->is_free(pose); }
  [[nodiscard]] bool is_free(const Segment<2>& segment) const { return checker_->is_free(segment); }
  [[nodiscard]] bool is_free(const Piece& piece) const { return checker_->is_free(piece); }
  template <class = void>  // So that three values in braces stay a piece.
  [[nodiscard]] bool is_free(const BodyMove& move) const {
    return checker_->is_free(move);
  }
  using CompoundQuestions::is_free;

  /// The distance from the robot to the nearest obstacle.
  [[nodiscard]] double clearance(const Pose& pose) const { return checker_->clearance(pose); }

  /// See `ClearanceEstimator`.
  [[nodiscard]] double clearance_estimate(const Point& point) const { return checker_->clearance_estimate(point); }
  [[nodiscard]] double clearance_error() const { return checker_->clearance_error(); }

  /// See `CorridorChecker`.
  [[nodiscard]] bool keeps_room(const BodyMove& move, double room) const { return checker_->keeps_room(move, room); }
  [[nodiscard]] double point_clearance(const Point& point, double enough) const {
    return checker_->point_clearance(point, enough);
  }
  void add_corners(const Box<2>& box, std::vector<Point>& corners) const { checker_->add_corners(box, corners); }
  [[nodiscard]] std::vector<Point> footprint() const { return checker_->footprint(); }
  [[nodiscard]] double radius() const { return checker_->radius(); }

 private:
  struct Interface {
    [[nodiscard]] virtual bool keeps_room(const BodyMove&, double) const = 0;
    [[nodiscard]] virtual double point_clearance(const Point&, double) const = 0;
    virtual void add_corners(const Box<2>&, std::vector<Point>&) const = 0;
    [[nodiscard]] virtual std::vector<Point> footprint() const = 0;
    [[nodiscard]] virtual double radius() const = 0;
    [[nodiscard]] virtual bool is_free(const Point&) const = 0;
    [[nodiscard]] virtual bool is_free(const Pose&) const = 0;
    [[nodiscard]] virtual bool is_free(const Segment<2>&) const = 0;
    [[nodiscard]] virtual bool is_free(const Piece&) const = 0;
    [[nodiscard]] virtual bool is_free(const BodyMove&) const = 0;
    [[nodiscard]] virtual double clearance(const Pose&) const = 0;
    [[nodiscard]] virtual double clearance_estimate(const Point&) const = 0;
    [[nodiscard]] virtual double clearance_error() const = 0;

   protected:
    ~Interface() = default;
  };

  template <class Checker>
  struct Model final : Interface {
    std::shared_ptr<Checker> checker;

    explicit Model(std::shared_ptr<Checker> shared) : checker{std::move(shared)} {}
    [[nodiscard]] bool keeps_room(const BodyMove& move, double room) const override {
      return checker->keeps_room(move, room);
    }
    [[nodiscard]] double point_clearance(const Point& point, double enough) const override {
      return checker->point_clearance(point, enough);
    }
    void add_corners(const Box<2>& box, std::vector<Point>& corners) const override {
      checker->add_corners(box, corners);
    }
    [[nodiscard]] std::vector<Point> footprint() const override { return checker->footprint(); }
    [[nodiscard]] double radius() const override { return checker->radius(); }
    [[nodiscard]] bool is_free(const Point& point) const override { return checker->is_free(point); }
    [[nodiscard]] bool is_free(const Pose& pose) const override { return checker->is_free(pose); }
    [[nodiscard]] bool is_free(const Segment<2>& segment) const override { return checker->is_free(segment); }
    [[nodiscard]] bool is_free(const Piece& piece) const override { return checker->is_free(piece); }
    [[nodiscard]] bool is_free(const BodyMove& move) const override { return checker->is_free(move); }
    [[nodiscard]] double clearance(const Pose& pose) const override { return checker->clearance(pose); }
    [[nodiscard]] double clearance_estimate(const Point& point) const override {
      return checker->clearance_estimate(point);
    }
    [[nodiscard]] double clearance_error() const override { return checker->clearance_error(); }
  };

  std::shared_ptr<const Interface> checker_;
};

}  // namespace kinopath
