// The arm's checker against dense sampling. The oracle has its own kinematics, on quaternions of long doubles, and its
// own distances. KINOPATH_CASES sets the number of cases.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <iostream>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/worlds/arm_checker.hpp>

#include "support/catch.hpp"

namespace arm_oracle {
namespace {

#if defined(__x86_64__)
using Wide = long double;
#else
using Wide = double;  // Elsewhere a long double is no wider, or is slow.
#endif

struct Xyz {
  Wide x = 0, y = 0, z = 0;

  Xyz operator+(const Xyz& b) const { return {x + b.x, y + b.y, z + b.z}; }
  Xyz operator-(const Xyz& b) const { return {x - b.x, y - b.y, z - b.z}; }
  Xyz operator*(Wide k) const { return {k * x, k * y, k * z}; }
  [[nodiscard]] Wide dot(const Xyz& b) const { return x * b.x + y * b.y + z * b.z; }
  [[nodiscard]] Xyz cross(const Xyz& b) const { return {y * b.z - z * b.y, z * b.x - x * b.z, x * b.y - y * b.x}; }
  [[nodiscard]] Wide length() const { return std::sqrt(dot(*this)); }
  [[nodiscard]] Xyz unit() const { return *this * (1 / length()); }
  [[nodiscard]] Vector<3> rounded() const {
    return {static_cast<double>(x), static_cast<double>(y), static_cast<double>(z)};
  }
};

struct Rigid {
  Xyz place{};
  Xyz v{};  // With `w`, a unit quaternion.
  Wide w = 1;

  static Rigid about(const Xyz& axis, Wide angle) {
    return {{}, axis.unit() * std::sin(angle / 2), std::cos(angle / 2)};
  }
  [[nodiscard]] Xyz rotate(const Xyz& p) const {
    return p * (w * w - v.dot(v)) + v * (2 * v.dot(p)) + v.cross(p) * (2 * w);
  }
  [[nodiscard]] Xyz apply(const Xyz& p) const { return place + rotate(p); }
  [[nodiscard]] Xyz undo(const Xyz& p) const { return Rigid{{}, v * -1, w}.rotate(p - place); }
  [[nodiscard]] Rigid then(const Rigid& b) const {
    return {apply(b.place), b.v * w + v * b.w + v.cross(b.v), w * b.w - v.dot(b.v)};
  }

  [[nodiscard]] Transform rounded() const {
    const Vector<3> part = v.rounded();
    return Transform::from_quaternion(place.rounded(), {part.x(), part.y(), part.z(), static_cast<double>(w)});
  }
};

struct Bead {
  std::size_t link;
  Xyz centre;
  double radius;
  bool is_fixed = false;  // To the root, so that it may touch the scene.
};

/// Link i + 1 hangs from hinge i.
struct Hinge {
  std::size_t parent;
  Joint::Type type;
  Rigid origin;
  Xyz axis;
  double lower;
  double upper;
  int variable = -1;
  double multiplier = 1;
  double offset = 0;
};

struct Block {
  Obstacle::Shape shape;
  Rigid pose;
  Xyz half;  // Of a round one: its radius twice, and half its length.

  [[nodiscard]] Wide distance(const Xyz& point) const {
    const Xyz p = pose.undo(point);
    Xyz nearest{0, 0, std::clamp(p.z, -half.z, half.z)};
    if (shape == Obstacle::Shape::capsule) return (p - nearest).length() - half.x;
    if (shape == Obstacle::Shape::box) {
      nearest.x = std::clamp(p.x, -half.x, half.x);
      nearest.y = std::clamp(p.y, -half.y, half.y);
    } else {
      const Wide radial = std::sqrt(p.x * p.x + p.y * p.y);
      nearest = nearest + Xyz{p.x, p.y, 0} * (radial > half.x ? half.x / radial : 1);
    }
    return (p - nearest).length();
  }

  [[nodiscard]] Obstacle obstacle() const {
    const Vector<3> size = (half * 2).rounded();
    if (shape == Obstacle::Shape::box) return Obstacle::box("", pose.rounded(), size);
    if (shape == Obstacle::Shape::cylinder) return Obstacle::cylinder("", pose.rounded(), size.x() / 2, size.z());
    return Obstacle::capsule("", pose.rounded(), size.x() / 2, size.z());
  }
};

struct Trial {
  std::vector<Hinge> hinges;
  std::vector<Bead> beads;
  std::vector<std::array<std::size_t, 2>> bead_pairs;  // Those that may not touch.
  std::vector<Block> blocks;
  ArmDescription description;
  Eigen::VectorXd from;
  Eigen::VectorXd to;
  double scale = 1;
  Wide aim = 0;  // The share of the motion at which trouble was put.

  [[nodiscard]] std::vector<Rigid> link_poses(Wide share) const {
    std::vector<Rigid> poses(1);
    for (const Hinge& hinge : hinges) {
      Rigid moved;
      if (hinge.variable >= 0) {
        const Wide start = from[hinge.variable];
        const Wide value = hinge.multiplier * (start + share * (to[hinge.variable] - start)) + hinge.offset;
        moved =
            hinge.type == Joint::Type::prismatic ? Rigid{hinge.axis.unit() * value} : Rigid::about(hinge.axis, value);
      }
      poses.push_back(poses[hinge.parent].then(hinge.origin).then(moved));
    }
    return poses;
  }

  [[nodiscard]] std::vector<Xyz> centres(Wide share) const {
    const std::vector<Rigid> poses = link_poses(share);
    std::vector<Xyz> all;
    for (const Bead& bead : beads) all.push_back(poses[bead.link].apply(bead.centre));
    return all;
  }

  [[nodiscard]] Wide clearance(Wide share) const {
    const std::vector<Xyz> at = centres(share);
    Wide least = infinity;
    for (std::size_t i = 0; i < at.size(); ++i) {
      if (beads[i].is_fixed) continue;
      for (const Block& block : blocks) least = std::min(least, block.distance(at[i]) - beads[i].radius);
    }
    for (const auto& [a, b] : bead_pairs)
      least = std::min(least, (at[a] - at[b]).length() - beads[a].radius - beads[b].radius);
    return least;
  }

  /// What `ArmChecker` says that it may err by: 0.01 mm, and a rounding that grows with lengths and with angles.
  [[nodiscard]] double promised_margin() const {
    Wide length = 1 + blocks[0].pose.place.length();
    Wide radians = 0;
    for (const Hinge& hinge : hinges) {
      length += hinge.origin.place.length();
      if (hinge.variable >= 0)
        radians += std::abs(hinge.multiplier) * (std::abs(from[hinge.variable]) + std::abs(to[hinge.variable]));
    }
    return static_cast<double>(1e-5 + length * (1e-12 + 4e-15 * radians));
  }

  /// Samples evenly and at the aim, and then narrows in on every dip.
  [[nodiscard]] Wide least_clearance(int steps) const {
    Wide least = clearance(aim);
    if (from == to) return least;
    std::vector<Wide> samples;
    for (int i = 0; i <= steps && least > 0; ++i)
      least = std::min(least, samples.emplace_back(clearance(Wide{1} * i / steps)));
    for (std::size_t i = 0; i < samples.size() && least > 0; ++i) {
      const std::size_t before = std::max<std::size_t>(i, 1) - 1;
      const std::size_t after = std::min(i + 1, samples.size() - 1);
      const Wide rise = std::max(samples[before], samples[after]) - samples[i];
      if (samples[i] > std::min(samples[before], samples[after]) || rise < 1e-8) continue;
      least = std::min(least, least_between(static_cast<Wide>(before) / steps, static_cast<Wide>(after) / steps));
    }
    return least;
  }

  [[nodiscard]] Wide least_between(Wide low, Wide high) const {
    for (int round = 0; round < 24; ++round) {
      const Wide middle = (low + high) / 2;
      const Wide nudge = (high - low) / 100;
      if (clearance(middle - nudge) < clearance(middle + nudge)) {
        high = middle + nudge;
      } else {
        low = middle - nudge;
      }
    }
    return clearance((low + high) / 2);
  }
};

class TrialMaker {
 public:
  explicit TrialMaker(std::uint64_t seed) : random_{seed} {}

  /// A new arm, with a motion on which two of its links may graze.
  Trial arm() {
    Trial trial;
    trial.scale = one_of({0.05, 1, 1, 1, 30});
    const std::size_t count = 1 + random_.index(6);
    while (trial.hinges.size() < count) add_hinge(trial);
    for (std::size_t link = 0; link <= count; ++link) {
      const auto beads = static_cast<int>(link == count ? one_of({1, 2, 12}) : one_of({0, 1, 1, 2}));
      for (int i = 0; i < beads; ++i)
        trial.beads.push_back({link, offset(0.3 * trial.scale), trial.scale * one_of({1e-4, 0.01, 0.04})});
    }
    choose_motion(trial);
    if (is_chosen(0.4)) add_grazing_bead(trial);
    describe(trial);
    return trial;
  }

  void choose_motion(Trial& trial) {
    std::vector<double> from;
    std::vector<double> to;
    const double reach = one_of({0, 1e-12, 1e-4, 0.1, 0.1, 1, 1, 1});
    for (const Hinge& hinge : trial.hinges) {
      if (hinge.variable != std::ssize(from)) continue;
      const auto value = [&] {
        return one_of({hinge.lower, hinge.upper, between(hinge), between(hinge), between(hinge)});
      };
      const double turns = hinge.type == Joint::Type::continuous ? one_of({0, 0, 7, -5000}) : 0;
      const double start = value();
      const double end =
          is_chosen(0.2) ? start : std::clamp(start + reach * (value() - start), hinge.lower, hinge.upper);
      from.push_back(start + turns);
      to.push_back(end + turns);
    }
    trial.from = Eigen::Map<Eigen::VectorXd>{from.data(), std::ssize(from)};
    trial.to = Eigen::Map<Eigen::VectorXd>{to.data(), std::ssize(to)};
    trial.aim = one_of({0, 1, random_.uniform(), random_.uniform(), random_.uniform(), random_.uniform()});
  }

  /// A face, an edge, a corner or a round side lies a small gap from one sphere, at a tangent to its way or across it.
  void choose_obstacle(Trial& trial) {
    const std::size_t target = is_chosen(0.6) ? trial.beads.size() - 1 : random_.index(trial.beads.size());
    const Xyz centre = trial.centres(trial.aim)[target];
    const auto size = [&] { return trial.scale * one_of({0, 0, 1e-6, 1e-3, 0.02, 0.02, 0.3, 1000}); };
    Block block{static_cast<Obstacle::Shape>(random_.index(3)), {}, {size(), size(), size()}};
    if (block.shape != Obstacle::Shape::box) block.half.y = block.half.x;

    Xyz touch{block.half.x, 0, 0};  // A point of its surface, and a normal there.
    Xyz normal{1, 0, 0};
    if (is_chosen(0.5)) touch.z = block.half.z;
    if (touch.z == block.half.z && block.shape != Obstacle::Shape::capsule) normal.z = one_of({0, 1, 1e6});
    if (block.shape == Obstacle::Shape::box && is_chosen(0.5)) {
      touch.y = block.half.y;
      normal.y = 1;
    }
    normal = normal.unit();
    const Xyz towards = is_chosen(0.8) ? across_way(trial, target) : offset(1).unit();
    const Xyz halfway = normal + towards;
    block.pose = Rigid::about(towards, random_.uniform(-pi, pi)).then(Rigid::about(halfway, std::acos(Wide{-1})));
    block.pose.place = centre - towards * (trial.beads[target].radius + gap()) - block.pose.rotate(touch);
    trial.blocks = {block};
  }

 private:
  double one_of(std::initializer_list<double> values) { return values.begin()[random_.index(values.size())]; }
  bool is_chosen(double chance) { return random_.uniform() < chance; }
  double between(const Hinge& hinge) { return random_.uniform(hinge.lower, hinge.upper); }
  double gap() { return one_of({-1e-3, -1e-5, -1e-6, -1e-8, 0, 1e-6, 1.6e-5, 3e-5, 1e-4, 1e-3, 0.02}); }

  Xyz offset(double extent) {
    return {random_.uniform(-extent, extent), random_.uniform(-extent, extent), random_.uniform(-extent, extent)};
  }

  Xyz across_way(const Trial& trial, std::size_t bead) {
    const Xyz way = trial.centres(trial.aim + 1e-4)[bead] - trial.centres(trial.aim - 1e-4)[bead];
    const Xyz across = way.cross(offset(1));
    return across.length() > 0 ? across.unit() : offset(1).unit();
  }

  void add_hinge(Trial& trial) {
    const std::size_t number = trial.hinges.size();
    const auto type = static_cast<Joint::Type>(random_.index(number == 0 ? 3 : 4));
    const double unit = type == Joint::Type::prismatic ? trial.scale / 4 : 1;
    const bool is_square = is_chosen(0.3);  // Axes that are parallel, as in real arms.
    Hinge hinge{is_chosen(0.8) ? number : random_.index(number + 1),
                type,
                is_square ? Rigid{} : Rigid::about(offset(1), random_.uniform(-pi, pi)),
                is_square ? Xyz{0, 0, one_of({-1, 1, 3})} : offset(1),
                -unit * one_of({0, 1, 3}),
                unit * one_of({0.5, 2, 6})};
    const double far = number == 0 ? one_of({0, 0, 0, 100, 3000, 5e6}) : 0;
    const Vector<3> place = (offset(0.5 * trial.scale) + Xyz{far, -far, 0}).rounded();
    hinge.origin.place = {place.x(), place.y(), place.z()};

    int variables = 0;
    for (const Hinge& other : trial.hinges) variables = std::max(variables, other.variable + 1);
    if (type != Joint::Type::fixed) hinge.variable = variables;
    const bool may_mimic = number > 0 && (type == Joint::Type::revolute || type == Joint::Type::prismatic);
    if (may_mimic && is_chosen(0.3)) mimic_first(trial.hinges[0], unit, hinge);
    trial.hinges.push_back(hinge);
  }

  void mimic_first(const Hinge& first, double unit, Hinge& hinge) {
    const bool wraps = first.type == Joint::Type::continuous;
    if (wraps && hinge.type == Joint::Type::prismatic) return;
    hinge.variable = 0;
    hinge.multiplier = wraps ? one_of({-2, -1, 1}) : unit * one_of({-3, -1, 0, 0.5, 2}) / first.upper;
    hinge.offset = unit * one_of({0, 0.7});
  }

  void add_grazing_bead(Trial& trial) {
    const std::size_t target = trial.beads.size() - 1;
    std::size_t link = random_.index(trial.hinges.size());
    const double radius = 0.02 * trial.scale;
    const Xyz place =
        trial.centres(trial.aim)[target] + across_way(trial, target) * (trial.beads[target].radius + radius + gap());
    // A branch that stayed at the root would become kilometres long, and pass the limit on the work of a proof.
    if (trial.link_poses(trial.aim)[link].undo(place).length() > 20 * trial.scale) link = 0;
    trial.beads.insert(trial.beads.begin(), {link, trial.link_poses(trial.aim)[link].undo(place), radius});
  }

  static void describe(Trial& trial) {
    ArmDescription& arm = trial.description;
    arm.links = {{"0"}};
    std::vector<std::size_t> body_of{0};
    int variables = 0;
    for (const Hinge& hinge : trial.hinges) {
      const std::string name = std::to_string(arm.links.size());
      body_of.push_back(hinge.type == Joint::Type::fixed ? body_of[hinge.parent] : arm.links.size());
      arm.links.push_back({name});
      arm.joints.push_back({name, std::to_string(hinge.parent), name, hinge.type, hinge.origin.rounded(),
                            hinge.axis.rounded(), hinge.lower, hinge.upper});
      if (hinge.variable == variables) {
        ++variables;
      } else if (hinge.variable == 0) {
        arm.joints.back().mimic = {"1", hinge.multiplier, hinge.offset};
      }
    }
    for (Bead& bead : trial.beads) {
      arm.links[bead.link].spheres.push_back({bead.centre.rounded(), bead.radius});
      bead.is_fixed = body_of[bead.link] == 0;
    }
    pair_beads(trial, body_of);
  }

  /// Links that overlap with all joints at their lower limits may touch. Any that always overlap are among them.
  static void pair_beads(Trial& trial, const std::vector<std::size_t>& body_of) {
    Trial folded = trial;
    for (int variable = 0; const Hinge& hinge : trial.hinges) {
      if (hinge.variable == variable)
        folded.from[variable++] = hinge.type == Joint::Type::continuous ? -pi : hinge.lower;
    }
    const std::vector<Xyz> at = folded.centres(0);
    const std::vector<Bead>& beads = trial.beads;
    std::set<std::pair<std::size_t, std::size_t>> allowed;
    for (std::size_t a = 0; a < beads.size(); ++a) {
      for (std::size_t b = 0; b < beads.size(); ++b) {
        if (body_of[beads[a].link] == body_of[beads[b].link]) continue;
        if ((at[a] - at[b]).length() > beads[a].radius + beads[b].radius + 1e-6) continue;
        allowed.emplace(beads[a].link, beads[b].link);
        trial.description.allowed_contacts.emplace_back(std::to_string(beads[a].link), std::to_string(beads[b].link));
      }
    }
    for (std::size_t a = 0; a < beads.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (body_of[beads[a].link] != body_of[beads[b].link] && !allowed.contains({beads[a].link, beads[b].link}))
          trial.bead_pairs.push_back({a, b});
      }
    }
  }

  Random random_;
};

struct Tally {
  long cases = 0;
  long clear = 0;
  long false_free = 0;
  long false_blocked = 0;
  long blocked_beyond_margin = 0;
  double widest_blocked = 0;

  void add(const Trial& trial, const Arm& arm, const detail::ArmModel& model) {
    const double margin = trial.promised_margin();
    const Scene scene{trial.blocks[0].obstacle()};
    const detail::PreparedScene prepared{model, scene};
    const bool is_free = ArmChecker{arm, scene}.is_free(JointSpace::Motion{trial.from, trial.to, 1});
    bool is_any_free = is_free;
    bool is_any_blocked = !is_free;
    for (std::size_t width = 1; width < detail::widest_lanes(); width *= 2) {
      const bool is_proved = detail::is_proved_free(prepared, {trial.from.data(), trial.to.data()}, width);
      is_any_free |= is_proved;
      is_any_blocked |= !is_proved;
    }
    auto least = static_cast<double>(trial.least_clearance(100));
    if (is_any_blocked && least > margin) least = std::min(least, static_cast<double>(trial.least_clearance(20'000)));
    ++cases;
    clear += static_cast<long>(least > 0);
    false_free += static_cast<long>(is_any_free && least <= 0);
    false_blocked += static_cast<long>(!is_free && least > 0);
    blocked_beyond_margin += static_cast<long>(is_any_blocked && least > margin);
    if (is_any_blocked) widest_blocked = std::max(widest_blocked, least);
  }
};

}  // namespace
}  // namespace arm_oracle

TEST_CASE("An arm's checker agrees with dense sampling where trouble is likeliest") {
  constexpr long cases_for_each_arm = 8;
  const char* wanted = std::getenv("KINOPATH_CASES");
  const long cases = wanted != nullptr ? std::atol(wanted) : 320;
  arm_oracle::Tally tally;
  for (std::uint64_t seed = 0; tally.cases < cases; ++seed) {
    arm_oracle::TrialMaker maker{seed};
    arm_oracle::Trial trial = maker.arm();
    const Arm arm{trial.description};
    const detail::ArmModel model{trial.description};
    for (long i = 0; i < cases_for_each_arm; ++i) {
      if (i >= 2) maker.choose_motion(trial);  // The first motion is the one on which two links graze.
      maker.choose_obstacle(trial);
      tally.add(trial, arm, model);
    }
    CAPTURE(seed, tally.widest_blocked);
    REQUIRE(tally.false_free == 0);
    REQUIRE(tally.blocked_beyond_margin == 0);
  }
  CHECK(tally.clear > tally.cases / 5);
  CHECK(tally.clear < tally.cases * 4 / 5);
  if (wanted == nullptr) return;
  std::cout << tally.cases << " cases, " << tally.clear << " clear, " << tally.false_free << " falsely free, "
            << tally.false_blocked << " falsely blocked, with at most " << tally.widest_blocked << " m of clearance\n";
}
