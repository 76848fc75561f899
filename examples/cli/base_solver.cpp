#include <optional>

#include "base_spaces.hpp"
#include "space_setup.hpp"

namespace cli {
namespace {

/// The two bases have one kind of motion, so one space serves both, and the planners are compiled once.
class EitherBase : public kp::DifferentialSpace {
 public:
  explicit EitherBase(const World& world) : DifferentialSpace{differential_space(world)} {
    if (world.robot().drive == kp::Drive::omnidirectional) sliding_ = omnidirectional_space(world);
  }

  [[nodiscard]] Motion connect(const kp::Pose& from, const kp::Pose& to) const {
    return sliding_ ? sliding_->connect(from, to) : DifferentialSpace::connect(from, to);
  }

  [[nodiscard]] double distance(const kp::Pose& from, const kp::Pose& to) const {
    return sliding_ ? sliding_->distance(from, to) : DifferentialSpace::distance(from, to);
  }

 private:
  std::optional<kp::OmnidirectionalSpace> sliding_;
};

}  // namespace

Solver base_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  return pose_solver(EitherBase{world}, world, arguments, common);
}

}  // namespace cli
