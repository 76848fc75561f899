#pragma once

// What is known of an arm at every state: how fast its bodies can move, and which of its spheres can meet.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/linkage.hpp>

namespace kinopath::detail {

class ArmBounds {
 public:
  /// A few spheres of one body that lie together.
  struct Cluster {
    std::size_t body;
    Sphere hull;
    std::vector<std::size_t> spheres;
    Sphere range;  ///< In the root's frame: it never leaves this.
  };

  /// The spheres of two clusters that could meet.
  struct Contact {
    std::size_t first;
    std::size_t second;
    std::vector<std::pair<std::size_t, std::size_t>> spheres{};
  };

  std::vector<Cluster> clusters;
  std::vector<Contact> contacts;

  /// A row for each cluster, and then for each contact. Times the magnitudes of the joints' speeds, it bounds the speed
  /// of the cluster's centres, or that at which those of the contact close in.
  Eigen::MatrixXd levers;

  ArmBounds(const Linkage& arm, const std::vector<std::pair<std::string, std::string>>& allowed) {
    std::set<std::pair<std::string, std::string>> may_touch;
    for (const auto& [a, b] : allowed) {
      for (const std::string& name : {a, b}) {
        if (!arm.links.contains(name))
          throw InputError{"a contact is allowed for link " + name + ", which the arm does not have"};
      }
      may_touch.insert({{a, b}, {b, a}});
    }
    if (arm.spheres.size() > 5000)
      refuse("the number of an arm's spheres", "at most 5000", static_cast<double>(arm.spheres.size()));
    for (std::size_t body = 0; body < arm.bodies.size(); ++body) gather(arm, body, arm.bodies[body].spheres);

    std::vector<Eigen::RowVectorXd> rows;
    for (const Cluster& cluster : clusters) rows.push_back(lever(arm, cluster, 0));
    for (std::size_t second = 0; second < clusters.size(); ++second) {
      for (std::size_t first = 0; clusters[first].body < clusters[second].body; ++first) {
        Contact contact{first, second};
        for (const std::size_t a : clusters[first].spheres) {
          for (const std::size_t b : clusters[second].spheres) {
            if (!may_touch.contains({arm.spheres[a].link, arm.spheres[b].link})) contact.spheres.emplace_back(a, b);
          }
        }
        const std::size_t shared = shared_ancestor(arm, clusters[first].body, clusters[second].body);
        const Eigen::RowVectorXd closing = lever(arm, clusters[first], shared) + lever(arm, clusters[second], shared);
        drop_those_that_never_meet(arm, contact, closing);
        if (contact.spheres.empty()) continue;
        contacts.push_back(std::move(contact));
        rows.push_back(closing);
      }
    }
    levers.resize(std::ssize(rows), std::ssize(arm.variables));
    for (Eigen::Index i = 0; const auto& row : rows) levers.row(i++) = row;
  }

 private:
  /// Halves a body's spheres along their longest side until each part is small.
  void gather(const Linkage& arm, std::size_t body, std::vector<std::size_t> spheres) {
    constexpr std::size_t most = 10;
    if (spheres.empty()) return;
    auto box = Box<3>::around(arm.spheres[spheres[0]].centre);
    for (const std::size_t i : spheres)
      box = box.including(Box<3>::around(arm.spheres[i].centre).grown(arm.spheres[i].radius));
    if (spheres.size() > most) {
      Eigen::Index axis = 0;
      box.size().maxCoeff(&axis);
      std::ranges::stable_sort(spheres, {}, [&](std::size_t i) { return arm.spheres[i].centre[axis]; });
      const auto middle = spheres.begin() + std::ssize(spheres) / 2;
      gather(arm, body, {spheres.begin(), middle});
      return gather(arm, body, {middle, spheres.end()});
    }
    Sphere hull{(box.min + box.max) / 2, 0};
    for (const std::size_t i : spheres)
      hull.radius = std::max(hull.radius, (arm.spheres[i].centre - hull.centre).norm() + arm.spheres[i].radius);
    Sphere range = hull;
    for (std::size_t above = body; above != 0; above = arm.bodies[above].parent) {
      const Linkage::Body& joint = arm.bodies[above];
      range.radius += joint.is_prismatic ? arm.stroke(joint) : range.centre.head<2>().norm();
      range.centre = joint.origin * (joint.is_prismatic ? range.centre : Vector<3>{0, 0, range.centre.z()});
    }
    clusters.push_back({body, hull, std::move(spheres), range});
  }

  /// For the joints between a cluster and one of its ancestors: how far from each axis a centre can be.
  [[nodiscard]] static Eigen::RowVectorXd lever(const Linkage& arm, const Cluster& cluster, std::size_t ancestor) {
    Eigen::RowVectorXd greatest = Eigen::RowVectorXd::Zero(std::ssize(arm.variables));
    for (const std::size_t i : cluster.spheres) {
      Eigen::RowVectorXd row = 0 * greatest;
      Vector<3> point =
          arm.spheres[i].centre;  // The centre is within `slack` of this, in the frame of each body in turn.
      double slack = 0;
      for (std::size_t body = cluster.body; body != ancestor; body = arm.bodies[body].parent) {
        const Linkage::Body& joint = arm.bodies[body];
        row[joint.variable] += std::abs(joint.multiplier) * (joint.is_prismatic ? 1 : point.head<2>().norm() + slack);
        slack += joint.is_prismatic ? arm.stroke(joint) : point.head<2>().norm();
        point = joint.origin * (joint.is_prismatic ? point : Vector<3>{0, 0, point.z()});
      }
      greatest = greatest.cwiseMax(row);
    }
    return greatest;
  }

  [[nodiscard]] static std::size_t shared_ancestor(const Linkage& arm, std::size_t a, std::size_t b) {
    while (a != b) (a > b ? a : b) = arm.bodies[std::max(a, b)].parent;
    return a;
  }

  /// Where at most two joints move the clusters apart, a fine lattice of their values proves most pairs safe.
  void drop_those_that_never_meet(const Linkage& arm, Contact& contact, const Eigen::RowVectorXd& closing) const {
    constexpr int steps = 48;
    std::vector<Eigen::Index> between;
    Eigen::VectorXd lower{closing.size()};
    Eigen::VectorXd step{closing.size()};
    for (Eigen::Index i = 0; const Joint& joint : arm.variables) {
      lower[i] = joint.lower;
      step[i] = (joint.upper - joint.lower) / steps;
      if (closing[i++] > 0) between.push_back(i - 1);
    }
    if (between.size() > 2 || contact.spheres.empty()) return;
    std::vector<std::pair<std::size_t, std::size_t>> near;
    const double doubt = closing.dot(step) / 2 + 1e-3;
    for (int code = 0; code < std::pow(steps, between.size()); ++code) {
      Eigen::VectorXd state = lower;
      for (int rest = code; const Eigen::Index i : between)
        state[i] += step[i] * (std::exchange(rest, rest / steps) % steps + 0.5);
      const auto poses = arm.poses(state);
      const Transform relative = poses[clusters[contact.first].body].inverse() * poses[clusters[contact.second].body];
      std::erase_if(contact.spheres, [&](const auto& pair) {
        const Sphere& a = arm.spheres[pair.first];
        const Sphere& b = arm.spheres[pair.second];
        const bool is_near = (a.centre - relative * b.centre).norm() < a.radius + b.radius + doubt;
        if (is_near) near.push_back(pair);
        return is_near;
      });
    }
    contact.spheres = std::move(near);
  }
};

}  // namespace kinopath::detail
