#pragma once

// OMPL's planners on kinopath's problems, with their answers as kinopath's paths.

#include <cmath>
#include <memory>
#include <optional>
#include <type_traits>
#include <vector>

#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/SE2StateSpace.h>
#include <ompl/geometric/SimpleSetup.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <kinopath/spaces.hpp>

#include "harness.hpp"

namespace bench {

namespace ob = ompl::base;
namespace og = ompl::geometric;

/// A car space for OMPL on kinopath's curves, which are faster than its own. In Debian's build, those abort on an
/// assertion that its planners soon meet.
template <class Car>
class OmplCarSpace : public ob::SE2StateSpace {
 public:
  explicit OmplCarSpace(const Car& car) : car_{car} {}

  static kp::Pose read(const ob::State* state) {
    const auto* pose = state->as<StateType>();
    return {pose->getX(), pose->getY(), pose->getYaw()};
  }
  static void write(const kp::Pose& pose, ob::State* state) {
    state->as<StateType>()->setXY(pose.x, pose.y);
    state->as<StateType>()->setYaw(pose.heading == kp::pi ? -kp::pi : pose.heading);
  }

  bool isMetricSpace() const override { return kp::SymmetricSpace<Car>; }
  bool hasSymmetricDistance() const override { return kp::SymmetricSpace<Car>; }
  bool hasSymmetricInterpolate() const override { return kp::SymmetricSpace<Car>; }
  double distance(const ob::State* from, const ob::State* to) const override {
    return car_.distance(read(from), read(to));
  }
  unsigned validSegmentCount(const ob::State* from, const ob::State* to) const override {
    return StateSpace::validSegmentCount(from, to);  // NOLINT(bugprone-parent-virtual-call): by the curve's length.
  }

  /// It keeps the last curve, as OMPL's own motion validator for cars does.
  void interpolate(const ob::State* from, const ob::State* to, double share, ob::State* out) const override {
    if (!curve_ || ends_ != std::pair{read(from), read(to)}) {
      ends_ = {read(from), read(to)};
      curve_ = car_.connect(ends_.first, ends_.second);
    }
    write(curve_->at(share * curve_->length()), out);
  }

 private:
  Car car_;
  mutable std::pair<kp::Pose, kp::Pose> ends_;
  mutable std::optional<typename Car::Motion> curve_;
};

template <class Space>
class OmplVectorSpace : public ob::RealVectorStateSpace {
 public:
  using Vector = Space::State;
  explicit OmplVectorSpace(const Space& space) : RealVectorStateSpace{static_cast<unsigned>(space.dimension())} {}

  [[nodiscard]] Vector read(const ob::State* state) const {
    return Eigen::Map<const Vector>{state->as<StateType>()->values, getDimension()};
  }
  static void write(const Vector& point, ob::State* state) { std::ranges::copy(point, state->as<StateType>()->values); }
};

enum class Simplify : bool { no, yes };

/// One query. OMPL checks a motion at states `step` apart, each with kinopath's checker.
template <class Space>
class OmplProblem {
 public:
  using State = Space::State;

  template <class Checker>
  OmplProblem(const Space& space, const Checker& checker, const State& start, const State& goal, double step)
      : space_{space}, peer_{std::make_shared<Peer>(space)}, setup_{peer_} {
    ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
    ob::RealVectorBounds bounds{static_cast<unsigned>(space.bounds().min.size())};
    std::ranges::copy(space.bounds().min, bounds.low.begin());
    std::ranges::copy(space.bounds().max, bounds.high.begin());
    peer_->setBounds(bounds);
    peer_->setLongestValidSegmentFraction(step / peer_->getMaximumExtent());
    setup_.setStateValidityChecker(
        [&checker, this](const ob::State* state) { return checker.is_free(peer_->read(state)); });
    std::array<ob::ScopedState<>, 2> ends{ob::ScopedState<>{peer_}, ob::ScopedState<>{peer_}};
    peer_->write(start, ends[0].get());
    peer_->write(goal, ends[1].get());
    setup_.setStartAndGoalStates(ends[0], ends[1]);
  }

  template <class Planner>
  Planner& use() {
    const auto planner = std::make_shared<Planner>(setup_.getSpaceInformation());
    setup_.setPlanner(planner);
    setup_.setup();
    return *planner;
  }

  [[nodiscard]] og::SimpleSetup& setup() { return setup_; }

  /// The seconds that RRT-Connect takes, and then the simplifier if it is asked for. Setting them up is not counted.
  double connect(double max_seconds, Simplify simplify) {
    use<og::RRTConnect>();
    return seconds_of([&] {
      setup_.solve(ob::timedPlannerTerminationCondition(max_seconds));
      if (simplify == Simplify::yes && setup_.haveExactSolutionPath()) setup_.simplifySolution();
    });
  }

  /// Nothing unless the goal itself was reached.
  [[nodiscard]] std::optional<kp::Path<typename Space::Motion>> path() const {
    if (!setup_.haveExactSolutionPath()) return std::nullopt;
    std::vector<State> states;
    for (const ob::State* state : setup_.getSolutionPath().getStates()) states.push_back(peer_->read(state));
    return path_through(space_, states);
  }

 private:
  using Peer = std::conditional_t<std::is_same_v<State, kp::Pose>, OmplCarSpace<Space>, OmplVectorSpace<Space>>;

  Space space_;
  std::shared_ptr<Peer> peer_;
  og::SimpleSetup setup_;
};

}  // namespace bench
