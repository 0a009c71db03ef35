#include <cstddef>
#include <vector>

#include <stereofield/bass_mono.hpp>
#include <stereofield/crossfeed.hpp>
#include <stereofield/multiband_width.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/filters.hpp"

namespace test {
namespace {

template <std::floating_point T, std::size_t N>
Exact worst_response_error(sf::MultibandWidth<T, N> bands, const std::vector<double>& crossovers,
                           double rate) {
  bands.prepare(rate);
  for (std::size_t n = 0; n < N; ++n) {
    bands.set_width(n, static_cast<T>((n * 3 + 1) % 5) / 2);
  }
  for (std::size_t n = 0; n < crossovers.size(); ++n) {
    bands.set_crossover_hz(n, static_cast<T>(crossovers[n]));
  }
  const MidSideResponse<T> found(bands, rate);
  WorstError error;
  for (int step = 0; step < 14; ++step) {
    const double hz = 20 * std::pow(1.7, step);
    double width = bands.width(N - 1);
    for (std::size_t n = N - 1; n-- > 0;) {
      const double below = 1 / (1 + std::pow(warped_ratio(hz, bands.crossover_hz(n), rate), 4));
      width = below * bands.width(n) + (1 - below) * width;
    }
    error.add(std::abs(found.mid_at(hz)), 1);
    error.add(std::abs(found.side_at(hz) / found.mid_at(hz) - width), 0);
  }
  return error.value();
}

TEMPLATE_TEST_CASE("the mono sum is flat, and side over mid follows the bands' widths", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  CHECK(worst_response_error(sf::MultibandWidth<T>{}, {}, 48'000) < 1e-5L);
  CHECK(worst_response_error(sf::MultibandWidth<T>{}, {200, 400, 800}, 44'100) < 1e-5L);
  CHECK(worst_response_error(sf::MultibandWidth<T>{}, {20'000, 20, 900}, 96'000) < 1e-5L);
}

TEST_CASE("two bands and six follow the same rule") {
  CHECK(worst_response_error(sf::MultibandWidth<double, 2>{}, {}, 48'000) < 1e-5L);
  CHECK(worst_response_error(sf::MultibandWidth<double, 6>{}, {}, 48'000) < 1e-5L);
}

TEST_CASE("the bands' settings have defaults and limits, and a bad index is ignored") {
  sf::MultibandWidth<float> bands;
  bands.set_width(4, 2);
  bands.set_crossover_hz(3, 50);
  CHECK(bands.crossover_hz(0) == 100);
  CHECK(bands.crossover_hz(1) == 750);
  CHECK(bands.crossover_hz(2) == 5000);
  CHECK(bands.width(3) == 1);
  CHECK(bands.width(4) == 0);
  CHECK(bands.crossover_hz(3) == 0);
  bands.set_width(0, 9);
  bands.set_crossover_hz(0, 1);
  CHECK(bands.width(0) == 2);
  CHECK(bands.crossover_hz(0) == 20);
}

TEMPLATE_TEST_CASE("the bands move without a click, and are stable", "", TEST_SAMPLE_TYPES) {
  using Bands = sf::MultibandWidth<TestType>;
  Bands bands;
  bands.set_width(0, 0);
  check_enabling<TestType>(bands);
  CHECK(worst_switch_click<TestType>(gliding(bands),
                                     [](Bands& b, bool on) { b.set_width(1, on ? 2 : 0); }) <= 2);
  CHECK(worst_switch_click<TestType>(
            gliding(bands), [](Bands& b, bool on) { b.set_crossover_hz(0, on ? 400 : 40); }) <= 2);
  check_stable<TestType>(bands,
                         [](Bands& b, bool high) { b.set_crossover_hz(0, high ? 20'000 : 20); });
}

TEST_CASE("a jump of a crossover or a cutoff makes no burst") {
  const bool keep_mid = GENERATE(false, true);
  sf::MultibandWidth<float, 2> bands;
  sf::BassMono<float> bass;
  sf::Crossfeed<float> crossfeed;
  bands.set_keep_mid(keep_mid);
  bands.set_width(0, keep_mid ? 0 : 1);
  bass.set_keep_mid(keep_mid);
  crossfeed.set_keep_mid(keep_mid);
  const auto set_cutoff = [](auto& filter, bool high) { filter.set_cutoff_hz(high ? 2000 : 20); };
  // A sweep across the tone within a millisecond rings a little more than a jump does.
  const auto [frames, most] = GENERATE(std::pair{0.0, 2.5L}, std::pair{4.0, 2.5L},
                                       std::pair{16.0, 2.8L}, std::pair{40.0, 2.8L});
  const auto set_crossover = [](auto& b, bool high) { b.set_crossover_hz(0, high ? 20'000 : 200); };
  CHECK(worst_burst<float>(bands, set_crossover, frames) < most);
  CHECK(worst_burst<float>(bass, set_cutoff, frames) < most);
  CHECK(worst_burst<float>(crossfeed, set_cutoff, frames) < most);
}

TEMPLATE_TEST_CASE("with keep_mid the side has first-order slopes, and widths of 1 change nothing",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::MultibandWidth<T> bands;
  check_keeping_mid<T>(bands);
  bands.set_keep_mid(true);
  CHECK(is_bypass<T>(bands));

  const bool in_order = GENERATE(true, false);
  const std::array<T, 4> widths{2, 0, 2, static_cast<T>(0.5)};
  for (std::size_t n = 0; n < 4; ++n) {
    bands.set_width(n, widths.at(n));
  }
  bands.set_crossover_hz(0, in_order ? 100 : 3000);
  const MidSideResponse<T> found(bands, 48'000);
  WorstError error;
  for (int step = 0; step < 14; ++step) {
    const double hz = 20 * std::pow(1.7, step);
    std::complex<double> width = widths[3];
    T crossover = 0;
    for (std::size_t n = 0; n < 3; ++n) {
      crossover = std::max(crossover, bands.crossover_hz(n));
      width += double{widths.at(n) - widths.at(n + 1)} /
               std::complex(1.0, warped_ratio(hz, crossover, 48'000));
    }
    error.add(std::abs(found.side_at(hz) - width) + std::abs(found.mid_at(hz) - 1.0), 0);
    CHECK(std::abs(found.side_at(hz)) <= 2);
  }
  CHECK(error.value() < 1e-5L);
}

TEMPLATE_TEST_CASE("a crossover that glides far does not click", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::MultibandWidth<T, 2> bands;
  bands.set_keep_mid(GENERATE(false, true));
  bands.set_width(0, GENERATE(as<T>{}, 1, 0));
  const T low = GENERATE(as<T>{}, 20, 50, 100, 200);
  const T high = GENERATE(as<T>{}, 1000, 5000, 20'000);
  CAPTURE(low, high, bands.keep_mid(), bands.width(0));
  CHECK(worst_switch_click<T>(gliding(bands), [&](auto& b, bool on) {
          b.set_crossover_hz(0, on ? high : low);
        }) <= 2);
}

TEMPLATE_TEST_CASE("a crossover glides in equal ratios, within 0.7%, and arrives on time", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const auto [from, to] =
      GENERATE(std::pair<T, T>{20, 20'000}, std::pair<T, T>{5000, 100}, std::pair<T, T>{100, 120});
  const std::int32_t frames = GENERATE(9600, 100'003);
  sf::detail::RatioGlide<T> glide({20, 20'000, from});
  glide.set(to, frames);
  WorstError error;
  for (std::int32_t frame = 1; frame <= frames; ++frame) {
    REQUIRE(glide.moving());
    glide.advance(1);
    const Exact expected = from * std::pow(Exact{to} / from, static_cast<Exact>(frame) / frames);
    error.add(glide.segment().current() / expected, 1);
  }
  CHECK(error.value() <= 0.007L);
  CHECK(glide.segment().rests_at(to));
}

TEMPLATE_TEST_CASE("with keep_mid, crossovers that pass each other stay within the largest width",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::MultibandWidth<T, 3> bands;
  bands.set_keep_mid(true);
  for (std::size_t band = 0; band < 3; ++band) {
    bands.set_width(band, band == 1 ? 0 : 2);
  }
  Random random(1);
  Audio<T> audio = sine<T>(4 * second, 700, 1, -1);
  for (std::size_t done = 0; done < audio.size();) {
    bands.set_glide_ms(random.between(200, 600));
    bands.set_crossover_hz(random.below(2), random.below(2) == 0 ? 40 : 12'000);
    done += bands.process(audio.view().subview(done, random.below(9000)));
  }
  CHECK(worst_difference(audio, Audio<T>(audio.size()), 4800) <= 2.02L);

  bands.set_crossover_hz(0, 12'000);
  bands.set_crossover_hz(1, 40);
  bands.snap();
  CHECK(bands.tail_frames() == 0); // the two steps cancel
}

} // namespace
} // namespace test
