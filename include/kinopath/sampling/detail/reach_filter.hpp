#pragma once

// Which poses a forward car may reach within some length, r. As r shrinks they become an ever smaller share of those in
// a disc, which is all that a kd-tree over positions can find. So the poses near a place are tested on vector lanes
// (SIMD) by a bound that is far cheaper than a Dubins length.
//
// The bound: a curve that turns by an angle in all passes every heading on the way, and spends at least as long at each
// as the single arc does. So it ends where that arc does, plus a remainder no longer than r less the arc. And no curve
// gets less far along the heading halfway through its turn than two arcs do, which swing out as far as they can and
// back. So the remainder lies in a cone about that heading.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/core/detail/lane_math.hpp>
#include <kinopath/sampling/detail/k_nearest.hpp>
#include <kinopath/search/detail/prefetch.hpp>
#include <kinopath/spaces/detail/operations.hpp>

namespace kinopath::detail {

/// Some poses, side by side for vector lanes.
struct PoseBlock {
  static constexpr std::size_t room = 8;
  using Row = std::array<double, room>;
  Row x{};
  Row y{};
  Row heading{};
  Row cosine{};
  Row sine{};
  std::array<NodeId, room> nodes{};
  std::uint32_t size = 0;

  KINOPATH_INLINE void fetch() const {
    for (const Row* row : {&x, &y, &heading, &cosine, &sine}) prefetch(row);
    prefetch(&nodes);
    prefetch(&size);
  }
};

/// Lists the nodes that the bound does not rule out.
struct ReachTest {
  std::span<const PoseBlock* const> blocks;
  Pose query;
  double sense;  ///< 1 from the query, and -1 to it: a curve driven backwards has its headings exchanged.
  double radius;
  double turn_radius;
  NodeId* found;  ///< With room for all.
  std::size_t* count;

  template <class Real>
  KINOPATH_INLINE void run() const {
    constexpr double rounding = 1e-9;  // Well over the tolerance of a Dubins curve, in turning radii.
    const double slack = rounding * (1 + (std::abs(query.x) + std::abs(query.y) + radius) / turn_radius);
    const double reach = radius / turn_radius + slack;
    const double chord_of_reach = 2 * std::sin(reach / 2);
    const Planar<Real> ahead{std::cos(query.heading), std::sin(query.heading)};
    const double scale = sense / turn_radius;
    std::size_t size = 0;
    for (std::size_t number = 0; number < blocks.size(); ++number) {
      constexpr std::size_t blocks_fetched_ahead = 4;
      blocks[std::min(number + blocks_fetched_ahead, blocks.size() - 1)]->fetch();
      const PoseBlock* block = blocks[number];
      PoseBlock::Row margins;
      for (std::size_t i = 0; i < PoseBlock::room; i += Real::width) {
        const Planar<Real> offset{(Real::load(&block->x[i]) - query.x) * scale,
                                  (Real::load(&block->y[i]) - query.y) * scale};
        const Planar<Real> direction{Real::load(&block->cosine[i]), Real::load(&block->sine[i])};
        const Real difference = Real::load(&block->heading[i]) - query.heading;
        const Real turn = difference - two_pi * nearest_whole(difference * (1 / two_pi));
        margin_of<Real>({dot(ahead, offset), cross(ahead, offset)}, turn,
                        {dot(ahead, direction), cross(ahead, direction)}, reach, chord_of_reach, slack)
            .store(&margins[i]);
      }
      for (std::size_t i = 0; i < block->size; ++i) {
        found[size] = block->nodes[i];
        size += static_cast<std::size_t>(margins[i] >= 0);
      }
    }
    *count = size;
  }

  /// Negative for a pose that is out of reach. It is in the query's frame, at turning radius 1.
  template <class Real>
  KINOPATH_INLINE static Real margin_of(const Planar<Real>& place, const Real& turn, const Planar<Real>& direction,
                                        double reach, double chord_of_reach, double slack) {
    const Real hand = if_less(turn, 0, -1, 1);
    const Planar<Real> arc{hand * direction.y, hand * (1 - direction.x)};
    const Planar<Real> remainder{place.x - arc.x, place.y - arc.y};
    const Real spare = reach - abs(turn);
    const Real distance = sqrt(dot(remainder, remainder));
    Real margin = spare - distance;
    if (reach < two_pi) {
      const Planar<Real> halfway{1 + direction.x, direction.y};
      const Real gain_of_swing =
          chord_of_reach - sqrt(dot(arc, arc));  // Along that heading, if it takes all the spare.
      const Real least_along = min(gain_of_swing * distance, gain_of_swing * spare);
      margin = min(margin, (dot(remainder, halfway) + 4 * slack) * spare - least_along * sqrt(dot(halfway, halfway)));
    }
    if (reach < pi) return margin;
    const Planar<Real> the_long_way{place.x + arc.x, place.y + arc.y};
    const Real spare_the_long_way = (reach - two_pi) + abs(turn);
    return max(margin, spare_the_long_way * abs(spare_the_long_way) - dot(the_long_way, the_long_way));
  }
};

/// Poses on a grid over their positions. It is laid out anew whenever they have doubled.
template <class = void>
class ReachFilter {
 public:
  void clear() { size_ = laid_out_for_ = 0; }

  /// Every node within `radius` of the query, and some others. `poses` may only have grown since it was last called or
  /// cleared. The next call overwrites them.
  [[nodiscard]] std::span<const NodeId> near(std::span<const Pose> poses, const Pose& query, Direction direction,
                                             double radius, double turn_radius) {
    if (poses.size() > 2 * laid_out_for_) lay_out(poses, radius);
    for (; size_ < poses.size(); ++size_) add(poses[size_]);

    blocks_.clear();
    const Point ahead =
        (direction == Direction::outward ? 1.0 : -1.0) * Point{std::cos(query.heading), std::sin(query.heading)};
    for (std::size_t row = row_of(query.y - radius); row <= row_of(query.y + radius); ++row) {
      for (std::size_t column = column_of(query.x - radius); column <= column_of(query.x + radius); ++column) {
        if (!may_reach_cell(column, row, query.position(), ahead, radius, turn_radius)) continue;
        for (const PoseBlock& block : cells_[row * columns_ + column]) blocks_.push_back(&block);
      }
    }
    found_.resize(std::max(found_.size(), PoseBlock::room * blocks_.size()));
    std::size_t count = 0;
    const Pose wrapped{query.x, query.y, wrap_angle(query.heading)};
    run_on_lanes(ReachTest{blocks_, wrapped, direction == Direction::outward ? 1.0 : -1.0, radius, turn_radius,
                           found_.data(), &count});
    return {found_.data(), count};
  }

 private:
  /// The cells at the border also hold all that is beyond.
  [[nodiscard]] std::size_t step_of(double offset, std::size_t count) const {
    return static_cast<std::size_t>(std::clamp(offset / side_, 0.0, static_cast<double>(count - 1)));
  }
  [[nodiscard]] std::size_t column_of(double x) const { return step_of(x - corner_.x(), columns_); }
  [[nodiscard]] std::size_t row_of(double y) const { return step_of(y - corner_.y(), rows_); }

  /// A car gets behind itself only after half a turn.
  [[nodiscard]] bool may_reach_cell(std::size_t column, std::size_t row, const Point& place, const Point& ahead,
                                    double radius, double turn_radius) const {
    if (column == 0 || row == 0 || column + 1 == columns_ || row + 1 == rows_) return true;
    constexpr double centre_to_corner = 0.71;  // In sides, rounded up.
    const Point offset =
        corner_ + side_ * Point{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5} - place;
    const double behind = std::max(radius - pi * turn_radius, 0.0);
    const double wide = radius + centre_to_corner * side_;
    return offset.squaredNorm() <= wide * wide && offset.dot(ahead) >= -behind - centre_to_corner * side_;
  }

  void lay_out(std::span<const Pose> poses, double radius) {
    constexpr double side_in_radii = 0.3;  // Larger cells hold more that is out of reach, and smaller ones idle lanes.
    Box<2> box = Box<2>::around(poses.front().position());
    for (const Pose& pose : poses) box = box.including(pose.position());
    const double most_along_a_side = std::sqrt(static_cast<double>(poses.size()));
    corner_ = box.min;
    side_ = std::max(side_in_radii * radius, box.size().maxCoeff() / most_along_a_side);
    columns_ = 1 + static_cast<std::size_t>(box.size().x() / side_);
    rows_ = 1 + static_cast<std::size_t>(box.size().y() / side_);
    cells_.clear();
    cells_.resize(columns_ * rows_);
    laid_out_for_ = poses.size();
    size_ = 0;
  }

  void add(const Pose& pose) {
    std::vector<PoseBlock>& cell = cells_[row_of(pose.y) * columns_ + column_of(pose.x)];
    if (cell.empty() || cell.back().size == PoseBlock::room) {
      cell.reserve(cell.size() + 1 + cell.size() / 4);
      cell.emplace_back();
    }
    PoseBlock& block = cell.back();
    const std::size_t lane = block.size++;
    block.x[lane] = pose.x;
    block.y[lane] = pose.y;
    block.heading[lane] = wrap_angle(pose.heading);
    block.cosine[lane] = std::cos(pose.heading);
    block.sine[lane] = std::sin(pose.heading);
    block.nodes[lane] = static_cast<NodeId>(size_);
  }

  Point corner_{0, 0};
  double side_ = 1;
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  std::vector<std::vector<PoseBlock>> cells_;
  std::size_t size_ = 0;
  std::size_t laid_out_for_ = 0;
  std::vector<const PoseBlock*> blocks_;
  std::vector<NodeId> found_;
};

}  // namespace kinopath::detail
