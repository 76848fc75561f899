#include <variant>
#include <vector>

#include <kinopath/io/arm_picture.hpp>

#include "arm_solver.hpp"

namespace cli {

void draw_answer(const kp::Arm& robot, const kp::ArmTask& task, const ArmAnswer& answer, const std::string& title,
                 const ArmArguments& arguments, const CommonArguments& common) {
  kp::ArmPictureOptions options{.title = title};
  if (!arguments.view.empty()) {
    const std::vector<double> angles = numbers_of(arguments.view, "--view", "AZIMUTH[,ELEVATION]");
    options.azimuth = angles[0];
    if (angles.size() > 1) options.elevation = angles[1];
  }
  const auto* pose = std::get_if<kp::PoseGoal>(&task.goal);
  if (pose != nullptr) options.link = pose->link;

  std::vector states{task.start};
  if (answer.trajectory) {
    constexpr int steps = 180;
    for (int i = 1; i <= steps; ++i)
      states.push_back(answer.trajectory->at(answer.trajectory->duration() * i / steps).position);
  } else if (answer.path) {
    kp::draw_arm_motion(robot, task.scene, *answer.path, options).save(common.svg);
    return;
  } else if (pose != nullptr) {
    options.mark = pose->pose.translation;
  } else {
    states.push_back(std::get<Eigen::VectorXd>(task.goal));
  }
  kp::draw_arm(robot, task.scene, states, options).save(common.svg);
}

}  // namespace cli
