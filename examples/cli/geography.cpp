#include "geography.hpp"

#if defined(KINOPATH_HAS_GEOGRAPHIC)
#include <kinopath/io/geographic.hpp>
#endif

#include "console.hpp"

namespace cli {

#if defined(KINOPATH_HAS_GEOGRAPHIC)

namespace {

class LocalGeography final : public Geography {
 public:
  explicit LocalGeography(const kp::Shapes& shapes) : projection_{kp::LocalProjection::centred_on(shapes)} {}

  [[nodiscard]] kp::Point origin() const override { return projection_.origin(); }

  [[nodiscard]] kp::Shapes to_plane(const kp::Shapes& shapes) const override {
    return projection_.to_plane(shapes, warn);
  }

  [[nodiscard]] kp::Query to_plane(kp::Query query) const override {
    if (query.start_heading) query.start_heading = projection_.heading_in_plane(query.start, *query.start_heading);
    if (query.goal_heading) query.goal_heading = projection_.heading_in_plane(query.goal, *query.goal_heading);
    query.start = projection_.to_plane(query.start);
    query.goal = projection_.to_plane(query.goal);
    return query;
  }

  [[nodiscard]] kp::Waypoint to_plane(kp::Waypoint waypoint) const override {
    kp::HeadingRange& headings = waypoint.headings;
    const bool is_free = headings.greatest - headings.least >= kp::two_pi;
    if (!is_free) {
      headings.least = projection_.heading_in_plane(waypoint.position, headings.least);
      headings.greatest = projection_.heading_in_plane(waypoint.position, headings.greatest);
    }
    waypoint.position = projection_.to_plane(waypoint.position);
    return waypoint;
  }

  void write_paths(const std::string& file, const std::vector<kp::PlanePath>& paths) const override {
    kp::write_geojson(file, paths, projection_);
  }

 private:
  kp::LocalProjection projection_;
};

}  // namespace

std::shared_ptr<const Geography> geography_round(const kp::Shapes& shapes) {
  return std::make_shared<LocalGeography>(shapes);
}

#else

std::shared_ptr<const Geography> geography_round(const kp::Shapes& /*shapes*/) {
  throw kp::InputError{
      "this kinopath was built without GeographicLib. Install it (on Debian, libgeographiclib-dev) and build again"};
}

#endif

}  // namespace cli
