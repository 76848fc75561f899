#include <string>
#include <vector>

#include <kinopath/control/timing.hpp>
#include <kinopath/io/csv.hpp>
#include <kinopath/io/drive_picture.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

TEST_CASE("A moving body turns the shorter way round about its own position") {
  Picture picture{{{0, 0}, {20, 10}}, {.size = 210}};
  const std::vector<PoseKeyframe> keyframes{{0, {0, 0, 0.75 * pi}}, {1, {10, 5, -0.75 * pi}}};
  picture.add_moving_body(keyframes, ring_of({{-1, -1}, {1, 1}}), 0, 4);
  const std::string svg = picture.svg();
  CHECK(svg.find(R"(keyTimes="0;0.00000;0.25000;1" values="0 0;0 0;100 -50;100 -50")") != std::string::npos);
  CHECK(svg.find(R"(values="0 5 105;0 5 105;-90 5 105;-90 5 105")") != std::string::npos);
  CHECK_REFUSED("in order", picture.add_moving_body(keyframes, {}, 1, 0.5));
}

TEST_CASE("A drive has its plots and its rows") {
  const TimingOptions limits{.wheelbase = 1};
  const Trajectory trajectory = time_path(PlanePath{{{{1, 1, 0}, 0.5, 3}}}, limits);
  const Run run = simulate(trajectory, LyapunovTracker{}, {.limits = limits});
  Picture picture{{{0, 0}, {5, 5}}};
  add_drive(picture, trajectory, {.radius = 0.2, .turn_radius = 2}, {.run = &run});
  const std::string svg = picture.svg();
  for (const char* words : {">speed, m/s<", ">curvature, 1/m<", ">tracking error, m<", ">4 s<", R"(type="rotate")"})
    CHECK(svg.find(words) != std::string::npos);
  CHECK_REFUSED("a point of a plot", picture.add_plot({"bad", {{{{0, infinity}}}}}));

  const support::Scratch scratch;
  write_trajectory(scratch / "rows.csv", trajectory, 2);
  CHECK(scratch.read("rows.csv").starts_with("t,x,y,heading,v,omega,steering\n0,1,1,0,0,0,0.46364"));
}
