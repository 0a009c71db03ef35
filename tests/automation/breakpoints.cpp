#include <stereofield/breakpoints.hpp>
#include <stereofield/decibels.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

TEST_CASE("a curve interpolates, holds its ends, and steps where two points share a time") {
  const sf::Breakpoints curve{{1, -1}, {3, 1}, {3, 5}, {3, 7}, {4, 8}};
  CHECK(curve.value_at(-infinity<double>) == -1);
  CHECK(curve.value_at(not_a_number<double>) == -1);
  CHECK(curve.value_at(1) == -1);
  CHECK(curve.value_at(2.5) == 0.5);
  CHECK(close(curve.value_at(std::nextafter(3.0, 0.0)), 1, 1e-15));
  CHECK(curve.value_at(3) == 7);
  CHECK(curve.value_at(3.5) == 7.5);
  CHECK(curve.value_at(infinity<double>) == 8);
  CHECK(sf::Breakpoints{}.value_at(1) == 0);
  CHECK(sf::Breakpoints{{0, -1e308}, {2, 1e308}}.value_at(1) == 0);
  CHECK(sf::Breakpoints{{0, -1e308}, {0x1p-20, 1e308}}.value_at(0x1p-21) == 0);
  CHECK(sf::Breakpoints{{0, 2}, {5e-324, -1e308}}.value_at(0) == 2);
}

TEST_CASE("points are sorted, equal times keep their order, and NaN and +inf are skipped") {
  const sf::Breakpoints curve(std::vector<std::pair<double, double>>{
      {2, 9}, {1, 4}, {not_a_number<double>, 1}, {1, 3}, {0, infinity<double>}});
  CHECK(std::ranges::equal(curve.points(), std::vector<sf::Breakpoint>{{1, 4}, {1, 3}, {2, 9}}));
}

TEMPLATE_TEST_CASE(
    "render gives value_at of each frame's time, after hours and on dense curves too", "",
    TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::int64_t first = GENERATE(std::int64_t{-50}, std::int64_t{48'000} * 3600 * 30);
  const double spacing = GENERATE(0.01, 30.0);
  Random random(1);
  std::vector<sf::Breakpoint> points;
  points.reserve(20'000);
  for (int i = 0; i < 20'000; ++i) {
    points.push_back(
        {(static_cast<double>(first) + 100 + i * spacing) / 48'000, random.between(-1, 1)});
  }
  const sf::Breakpoints curve(points);
  std::vector<T> out(1000);
  CHECK(curve.render(out, first, 48'000));
  std::vector<T> expected;
  for (std::int64_t frame = first; frame < first + 1000; ++frame) {
    expected.push_back(static_cast<T>(curve.value_at(static_cast<double>(frame) / 48'000)));
  }
  CHECK(same_bits(out, expected));
  CHECK(out[100 + 30] == static_cast<T>(points[spacing < 1 ? 3000 : 1].value));
}

TEMPLATE_TEST_CASE("any block of a curve with steps, holds and extremes has the bits of value_at",
                   "", float, double, long double) {
  using T = TestType;
  constexpr double rate = 44'100;
  const std::array values{0.0, -0.0, 1.0, 1.0, -0.3, 1e-320, 1e300, -1.7e308, 1.7e308};
  constexpr double largest = std::same_as<T, float> ? 0x1.fffffep127 : infinity<double>;
  Random random(2);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<sf::Breakpoint> points(random.below(12));
    for (sf::Breakpoint& point : points) {
      const auto frame = static_cast<double>(random.below(15) * random.below(100));
      point = {(frame + (trial % 2 == 0 ? 0 : random.between(0, 1))) / rate,
               values.at(random.below(values.size()))};
    }
    const sf::Breakpoints curve(points);
    std::vector<T> out(1500);
    for (std::size_t done = 0, frames = 0; done < out.size(); done += frames) {
      frames = std::min(out.size() - done, random.below(trial % 3 == 0 ? 20 : 900));
      curve.render(std::span(out).subspan(done, frames), static_cast<std::int64_t>(done) - 9, rate);
    }
    bool same = true;
    for (std::size_t i = 0; i < out.size(); ++i) {
      const double value = curve.value_at((static_cast<double>(i) - 9) / rate);
      const auto expected = static_cast<T>(std::clamp(value, -largest, largest));
      same = same && std::isfinite(value) && out[i] == expected &&
             std::signbit(out[i]) == std::signbit(expected);
    }
    REQUIRE(same);
  }
}

TEST_CASE("a segment is within 4 epsilon of its line, and stays between its ends") {
  Random random(3);
  WorstError error;
  bool between_ends = true;
  for (int trial = 0; trial < 20'000; ++trial) {
    const sf::Breakpoint from{random.between(0, 3600), random.between(-1, 1)};
    const sf::Breakpoint to{from.seconds + std::pow(10, random.between(-6, 3)),
                            random.between(-1, 1)};
    const sf::Breakpoints curve{from, to};
    const double seconds =
        trial % 2 == 0 ? random.between(from.seconds, to.seconds) : std::nextafter(to.seconds, 0.0);
    const double value = curve.value_at(seconds);
    const Exact progress = (Exact{seconds} - from.seconds) / (Exact{to.seconds} - from.seconds);
    error.add(value, from.value + (Exact{to.value} - from.value) * progress);
    between_ends = between_ends && (value - from.value) * (value - to.value) <= 0 &&
                   curve.value_at(from.seconds) == from.value;
  }
  CHECK(error.value() <= 4 * epsilon<double>);
  CHECK(between_ends);
}

TEST_CASE("a step lands on its frame after ten hours, and a bad rate gives the first value") {
  const sf::Breakpoints curve{{36'000, 1}, {36'000, 2}};
  std::array<float, 3> out{};
  curve.render(std::span<float>(out), std::int64_t{36'000} * 44'100 - 1, 44'100);
  CHECK(out == std::array{1.0F, 2.0F, 2.0F});
  CHECK_FALSE(curve.render(out, 1, 0));
  CHECK(out == std::array{1.0F, 1.0F, 1.0F});
}

TEMPLATE_TEST_CASE("a curve in decibels can reach minus infinity, and leave it", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  constexpr double silence = -infinity<double>;
  const sf::Breakpoints curve{{1, silence}, {2, 0},       {3, silence}, {4, silence},
                              {5, -200},    {6, silence}, {7, -44},     {8, silence}};
  const std::vector<T> expected{-infinity<T>, -infinity<T>, -infinity<T>, -72,          0,
                                -72,          -infinity<T>, -infinity<T>, -infinity<T>, -200,
                                -200,         -200,         -infinity<T>, -94,          -44,
                                -94,          -infinity<T>, -infinity<T>};
  std::vector<T> rendered(expected.size());
  curve.render(rendered, 0, 2);
  CHECK(rendered == expected);
  for (std::size_t frame = 0; frame < expected.size(); ++frame) {
    CHECK(curve.value_at(static_cast<double>(frame) / 2) == expected[frame]);
  }
  CHECK(sf::gain_from_db(rendered.back()) == 0);
}

} // namespace
} // namespace test
