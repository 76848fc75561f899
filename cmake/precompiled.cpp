// The one source of kinopath::precompiled.

#include <kinopath/control/timing.hpp>
#include <kinopath/plan/planner.hpp>
// After the declarations.
#include <kinopath/plan/detail/definitions.hpp>

namespace kinopath {

template class Planner<OccupancyGrid>;
template class Planner<PolygonMap>;

template Result<PlanePath> plan(const OccupancyGrid&, const Robot&, const Waypoint&, const Waypoint&,
                                const PlanOptions&, const PlannerOptions&);
template Result<PlanePath> plan(const PolygonMap&, const Robot&, const Waypoint&, const Waypoint&, const PlanOptions&,
                                const PlannerOptions&);

template Trajectory time_path(const PlanePath&, const TimingOptions&);

}  // namespace kinopath
