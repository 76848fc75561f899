#include <functional>
#include <string>
#include <vector>

#include <kinopath/io/animation.hpp>

#include "support/catch.hpp"

TEST_CASE("A disc moves through its keyframes, and a steady stretch takes two") {
  const std::vector<Point> path{{0, 0}, {1, 0}, {2, 0}, {2, 0}, {2, 1}};
  const Keyframes keyframes = keyframes_of(path, std::identity{}, 1);
  REQUIRE(keyframes.size() == 4);
  Picture picture{{{0, 0}, {2, 2}}, {.size = 210}};
  picture.add_moving_disc(keyframes, 0.1, 8, {.fill = "red"});
  CHECK(picture.svg().find(R"(dur="8s" repeatCount="indefinite" keyTimes="0;0.00000;0.25000;0.37500;0.50000;1" )"
                           R"(values="0 0;0 0;200 0;200 0;200 -100;200 -100")") != std::string::npos);
  CHECK_REFUSED("keyframe", picture.add_moving_disc(keyframes, 0.1, 3, {}));
}
