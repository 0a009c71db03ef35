#include <array>
#include <cfenv>

#include <stereofield/level_meter.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

template <std::floating_point T>
std::array<T, 8> all_of(const sf::Levels<T>& levels) {
  return {levels.left.rms_db, levels.left.peak_db, levels.right.rms_db, levels.right.peak_db,
          levels.mid.rms_db,  levels.mid.peak_db,  levels.side.rms_db,  levels.side.peak_db};
}

/// A block of 0 is frame by frame.
template <std::floating_point T>
sf::Levels<T> levels_of(sf::LevelMeter<T> meter, const Audio<T>& in, std::size_t block = 4096) {
  for (std::size_t at = 0; at < in.size(); at += std::max<std::size_t>(block, 1)) {
    block == 0 ? meter.process(in[at]) : static_cast<void>(meter.process(in.part(at, block)));
  }
  return meter.levels();
}

template <std::floating_point T>
bool reads(const sf::Levels<T>& levels, const std::array<T, 8>& expected, Exact tolerance) {
  return std::ranges::equal(all_of(levels), expected,
                            [&](T a, T b) { return close(a, b, tolerance); });
}

TEMPLATE_TEST_CASE("a full-scale sine reads -3.01 and 0 from the start, and silence -200", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  STATIC_REQUIRE(std::is_trivially_copyable_v<sf::Levels<T>>);
  const sf::LevelMeter<T> meter;
  const T rms = static_cast<T>(-3.0103);
  const T half = 2 * rms;
  CHECK(reads<T>(meter.levels(), {-200, -200, -200, -200, -200, -200, -200, -200}, 0));
  CHECK(reads<T>(levels_of(meter, sine<T>(4800, 1000, 1, 1)), {rms, 0, rms, 0, rms, 0, -200, -200},
                 0.005));
  CHECK(reads<T>(levels_of(meter, sine<T>(4800, 1000, 0, 1)),
                 {-200, -200, rms, 0, rms + half, half, rms + half, half}, 0.005));
  // A side that is 100 dB down is not lost to rounding.
  CHECK(close(levels_of(meter, sine<T>(4800, 1000, 1, 1 - 2e-5)).side.rms_db, -103.01, 0.05));
}

TEMPLATE_TEST_CASE("no peak is missed, and it falls at its rate or holds", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::LevelMeter<T> meter;
  meter.set_fall_db_per_second(0);
  for (std::size_t at = 0; at < 70; ++at) {
    Audio<T> click(70);
    click.right[at] = -2;
    REQUIRE(close(levels_of(meter, click + Audio<T>(at * 99), 70).right.peak_db, 6.0206, 1e-4));
  }
  meter.set_fall_db_per_second(40);
  meter.set_fall_db_per_second(not_a_number<double>);
  meter.prepare(96'000);
  CHECK(close(levels_of(meter, Audio<T>(1, 1, 1) + Audio<T>(second)).mid.peak_db, -20, 0.2));
}

TEMPLATE_TEST_CASE("any block split reads the same levels within 0.2 dB", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::LevelMeter<T> meter;
  meter.prepare(GENERATE(1000.0, 44'100.0));
  meter.set_fall_db_per_second(GENERATE(11.8, 1000.0));
  meter.set_window_ms(GENERATE(1.0, 300.0));
  const Audio<T> in = awkward<T>() + noise<T>(3000, 1) + noise<T>(1501, 2, 0.01);
  for (const std::size_t block : {1U, 33U, 512U, 9999U}) {
    CHECK(reads(levels_of(meter, in, block), all_of(levels_of(meter, in, 0)), 0.2));
  }
}

TEMPLATE_TEST_CASE("levels average since a reset, skip bad frames, and fade without subnormals", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::LevelMeter<T> meter;
  meter.set_averaging(sf::Averaging::since_reset);
  const auto levels = levels_of(meter, Audio<T>(500, 1, 1) + Audio<T>(250, not_a_number<T>, 9) +
                                           Audio<T>(250, 0x1p41, 0));
  CHECK(close(levels.left.rms_db, -3.0103, 1e-3));
  CHECK(close(levels.left.peak_db, 0, 0.2));

  meter.set_averaging(sf::Averaging::window);
  meter.set_window_ms(1);
  meter.set_fall_db_per_second(1000);
  meter.process(noise<T>(999).view());
  std::feclearexcept(FE_UNDERFLOW);
  CHECK(reads<T>(levels_of(meter, Audio<T>(5 * second)),
                 {-200, -200, -200, -200, -200, -200, -200, -200}, 0));
  CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);
}

TEST_CASE("db_from_gain is exactly 0 at 1, minus infinity at 0, and undoes gain_from_db") {
  CHECK(sf::db_from_gain(1.0F) == 0);
  CHECK(sf::db_from_gain(-1.0) == 0);
  CHECK(sf::db_from_gain(10) == 20);
  CHECK(sf::db_from_gain(0.0F) == -infinity<float>);
  CHECK(close(sf::db_from_gain(sf::gain_from_db(-7.5)), -7.5, 1e-12));
}

TEMPLATE_TEST_CASE("a bad channel leaves the other's level alone", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  Audio<T> in = sine<T>(second, 440, 1, 0);
  std::ranges::fill(in.right, GENERATE(not_a_number<T>, infinity<T>));
  sf::LevelMeter<T> meter;
  meter.process(in.view());
  CHECK(close(meter.levels().left.rms_db, -3.01, 0.02));
  CHECK(meter.levels().right.peak_db == -200);
  meter.reset();
  meter.process(sf::Frame<T>{not_a_number<T>, 1});
  CHECK(meter.levels().right.peak_db == 0);
}

} // namespace
} // namespace test
