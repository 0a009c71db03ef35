#include <span>
#include <vector>

#include <stereofield/goniometer.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("each frame is a point, oldest first, across the end of the ring too", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::Goniometer<T> scope;
  REQUIRE(!scope.prepare(0));
  REQUIRE(scope.prepare(1000));
  const Audio<T> in = noise<T>(90);
  std::vector<sf::ScopePoint<T>> points(100);
  WorstError error;
  for (int round = 0; round < 5; ++round) {
    scope.process(in[0]);
    CHECK(scope.process(in.part(1, 89)) == 89);
    CHECK(scope.read(std::span(points).first(30)) == 30);
    CHECK(scope.read(std::span(points).subspan(30)) == 60);
    for (std::size_t i = 0; i < in.size(); ++i) {
      error.add(sf::Frame{points[i].x, points[i].y},
                sf::Frame{(Exact{in.right[i]} - in.left[i]) / std::numbers::sqrt2_v<Exact>,
                          (Exact{in.left[i]} + in.right[i]) / std::numbers::sqrt2_v<Exact>});
    }
  }
  CHECK(error.value() <= 2 * epsilon<T>);
  scope.process(Audio<T>(40, 1, not_a_number<T>).view());
  CHECK(
      (scope.read(points) == 40 && points[39].x == 0 && points[39].y == 0 && scope.dropped() == 0));
}

TEST_CASE("a goniometer holds 100 ms, then drops the oldest points and counts them") {
  sf::Goniometer<float> scope;
  const std::size_t capacity = scope.capacity();
  CHECK(capacity >= 4800);
  scope.process((Audio<float>(capacity, 1, 1) + Audio<float>(77, -1, -1)).view());
  std::vector<sf::ScopePoint<float>> points(capacity + 1);
  CHECK(scope.dropped() == 77);
  CHECK(scope.read(points) == capacity);
  CHECK(points[capacity - 78].y > 0);
  CHECK(points[capacity - 77].y < 0);
  CHECK(points[capacity - 1].y < 0);
  scope.process(sf::Frame<float>{1, 1});
  scope.reset();
  CHECK(scope.dropped() == 0);
  CHECK(scope.read(points) == 0);

  scope.process(Audio<float>(capacity, -1, -1).view());
  scope.reset(); // This frees all its room, though nothing was read.
  scope.process(Audio<float>(capacity, 1, 1).view());
  CHECK(scope.dropped() == 0);
  CHECK(scope.read(points) == capacity);
  CHECK(points[0].y > 0);
}

} // namespace
} // namespace test
