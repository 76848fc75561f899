// An arm takes a can from a shelf and stands it on the table: pose goals, straight moves, a held object and timing.

#include <iostream>
#include <variant>
#include <vector>

#include <kinopath/control/joint_timing.hpp>
#include <kinopath/io/arm_picture.hpp>
#include <kinopath/io/arm_problems.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/plan/arm.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const kp::ArmTasks file = kp::read_arm_tasks("examples/data/shelf.json");
  const kp::ArmTask& task = file.tasks.front();
  kp::ArmDescription description = kp::read_urdf("examples/data/picker.urdf");
  description.moving_joints = file.joints;
  description.held_joints = file.held_joints;
  const kp::Arm arm{description};
  const auto limits = kp::JointTimingOptions::for_joints(arm.joints(), 5);

  // Reach for the can, and come straight in with the fingers on either side of it.
  const kp::PoseGoal& grasp = std::get<kp::PoseGoal>(task.goal);
  const kp::ArmChecker empty_handed{arm, task.scene};
  const auto reach = kp::plan_arm_to_pose(empty_handed, task.start, grasp, {.approach = task.approach});
  std::cout << "reach: " << kp::time_path(*reach, empty_handed, limits).duration() << " s\n";

  // From here on the can is a part of the arm, and no longer of the scene.
  kp::Scene scene = task.scene;
  const kp::Obstacle can = scene.back();
  scene.pop_back();
  const kp::ArmChecker holding{arm.holding({"tool", can.at(grasp.pose.inverse() * can.pose())}), scene};

  // Lift it off the board, and then carry it to where it is lowered onto the table.
  const auto lift = kp::straight_move(holding, reach->goal(), {"tool", kp::Transform{{0, 0, 0.03}} * grasp.pose});
  const kp::PoseGoal standing{.link = "can", .pose = {{-0.1, -0.62, 0.065}}, .match = kp::PoseMatch::z_axis};
  const auto carry = kp::plan_arm_to_pose(holding, lift->goal(), standing, {.approach = {0, 0, -0.1}});

  std::vector motions = lift->motions();
  motions.insert(motions.end(), carry->motions().begin(), carry->motions().end());
  const kp::Path path{motions};
  const kp::JointTrajectory timed = kp::time_path(path, holding, limits);
  std::cout << "carry: " << timed.duration() << " s, or " << kp::time_path(path, limits).duration()
            << " s with a stop at each corner\n";

  std::vector<Eigen::VectorXd> states;
  for (const double time : timed.sample_times(0.02)) states.push_back(timed.at(time).position);
  kp::draw_arm(holding.arm(), scene, states,
               {.title = "An arm takes a can from a shelf, and stands it on the table", .link = "can"})
      .save(argc > 1 ? argv[1] : "pick_from_shelf.svg");
}
