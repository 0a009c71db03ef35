#include <optional>
#include <utility>

#include <stereofield/delay_finder.hpp>
#include <stereofield/matrix.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/delays.hpp"

namespace test {
namespace {

template <std::floating_point T>
std::optional<sf::ChannelOffset> offset_of(const Audio<T>& audio) {
  sf::DelayFinder<T> finder;
  finder.process(audio.view());
  return finder.offset();
}

double frames_of(const std::optional<sf::ChannelOffset>& offset) {
  return offset ? offset->frames : not_a_number<double>;
}

TEMPLATE_TEST_CASE("a second of noise gives the offset and polarity, 20 dB above other noise", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const auto [late, gain] = GENERATE(std::pair{0.0, 1.0}, std::pair{2.5, -1.0},
                                     std::pair{-239.27, 1.0}, std::pair{1438.4, -1.0});
  const Audio<T> hiss = noise<T>(48'000, 9, 0.01 * std::numbers::sqrt3);
  const auto check = [&, late = late, gain = gain](const Audio<T>& audio, double tolerance) {
    const auto offset = offset_of(audio);
    REQUIRE(offset);
    CAPTURE(late, offset->frames, offset->confidence);
    CHECK(close(offset->frames, late, tolerance));
    CHECK(offset->inverted == (gain < 0));
    CHECK(offset->confidence > 0.9);
  };
  check(mixed(offset_noise<T>(late, gain, white), hiss), 0.02);
  check(mixed(offset_noise<T>(late, gain,
                              [](double hz) { return 1 / std::sqrt(std::max(hz, 20.0)); }),
              hiss),
        0.02);
  check(offset_noise<T>(late, gain, [](double hz) { return hz < 1000; }), 0.05);
}

TEST_CASE("there is no offset for silence, a dead channel, unrelated channels or a tone") {
  CHECK_FALSE(sf::DelayFinder<float>{}.offset());
  CHECK_FALSE(offset_of(Audio<float>(48'000)));
  CHECK_FALSE(offset_of(Audio<float>(48'000, 1, 1)));
  CHECK_FALSE(offset_of(related_noise<float>(48'000, 0)));
  CHECK_FALSE(offset_of(offset_noise<float>(1700, 1, white)));
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    CHECK_FALSE(offset_of(noise<float>(seed * 6000, seed)));
  }
  for (const double hz : {20.0, 100.0, 440.0, 1000.0, 9999.0}) {
    Audio<float> tone = sine<float>(48'000, hz, 0.5, 0.5);
    CHECK_FALSE(offset_of(tone));
    std::rotate(tone.right.begin(), tone.right.begin() + 7, tone.right.end());
    CHECK_FALSE(offset_of(mixed(tone, noise<float>(48'000, 1, 0.01))));
  }
}

TEST_CASE("the finder follows a change within its window, for any split and after bad samples") {
  const Audio<float> first = offset_noise<float>(10, 1, white);
  const Audio<float> in =
      awkward<float>() + first + first + first + offset_noise<float>(-3, 1, white, 2);
  sf::DelayFinder<float> whole;
  whole.set_window_ms(1);
  CHECK(whole.window_ms() == 100);
  sf::DelayFinder<float> split = whole;
  whole.process(in.view());
  for (std::size_t at = 0; at < in.size(); at += 38) {
    split.process(in[at]);
    split.process(in.part(at + 1, 37));
  }
  CHECK(close(frames_of(whole.offset()), -3, 0.02));
  CHECK(close(frames_of(split.offset()), frames_of(whole.offset()), 1e-9));

  whole.set_averaging(sf::Averaging::since_reset);
  CHECK_FALSE(whole.prepare(48'000, not_a_number<double>));
  whole.reset();
  CHECK_FALSE(whole.offset());
  whole.process(in.view());
  CHECK(close(frames_of(whole.offset()), 10, 0.1));

  REQUIRE(whole.prepare(8000, 100));
  whole.process(offset_noise<float>(777.5, 1, white).view());
  CHECK(close(frames_of(whole.offset()), 777.5, 0.02));
}

TEST_CASE(
    "faint mono treble, as a codec leaves, does not outvote the offset of all that is heard") {
  const Audio<float> heard = offset_noise<float>(
      5.5, 1, [](double hz) { return hz < 4000 ? 1 / std::max(hz, 200.0) : 0; });
  const Audio<float> treble = offset_noise<float>(0, 1, [](double hz) { return hz > 8000; }, 2);
  const auto faint = sf::StereoMatrix<float>::gains(0.005F, 0.005F);
  const auto offset = offset_of(mixed(heard, processed(faint, treble)));
  CHECK(close(frames_of(offset), 5.5, 0.05));
}

/// Bass that is 12 frames late, under hiss. A click would outvote it.
template <std::floating_point T>
Audio<T> late_bass(double hiss) {
  return mixed(
      offset_noise<T>(12, 1, [](double hz) { return hz > 40 && hz < 700 ? 1 / (hz * hz) : 0; }),
      noise<T>(48'000, 5, hiss));
}

TEMPLATE_TEST_CASE("a dropout or a NaN does not pull the offset toward 0", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> bass = late_bass<T>(GENERATE(1e-5, 5e-4));
  const T filling = GENERATE(T{0}, not_a_number<T>);
  for (const std::size_t frames : {1U, 512U, 5000U}) {
    for (std::size_t first = 30'000; first < 40'000; first += 1111) {
      Audio<T> in = bass;
      std::fill_n(&in.left[first], frames, filling);
      std::fill_n(&in.right[first], frames, filling);
      CAPTURE(frames, first);
      CHECK(close(frames_of(offset_of(in)), 12, 0.1));
    }
  }
}

TEST_CASE("nor does a dropout that is dithered, holds a sample or repeats a block") {
  const Audio<float> bass = late_bass<float>(1e-5);
  const Audio<float> dither = noise<float>(48'000, 6, 3e-5);
  const std::size_t frames = GENERATE(3U, 64U, 5000U);
  for (std::size_t first = 30'000; first < 40'000; first += 2222) {
    const auto offset_with = [&](const auto& frame_at) {
      Audio<float> in = bass;
      for (std::size_t i = first; i < first + frames; ++i) {
        in.left[i] = frame_at(i).left;
        in.right[i] = frame_at(i).right;
      }
      return frames_of(offset_of(in));
    };
    CAPTURE(frames, first);
    CHECK(close(offset_with([&](std::size_t i) { return dither[i]; }), 12, 0.1));
    CHECK(close(offset_with([&](std::size_t /*i*/) { return bass[first - 1]; }), 12, 0.1));
    CHECK(close(offset_with([&](std::size_t i) { return bass[i - frames]; }), 12, 0.1));
  }
}

TEST_CASE("impulses and the edges of a sawtooth are sound, and have an offset") {
  const bool impulses = GENERATE(true, false);
  const std::size_t late = GENERATE(0U, 3U);
  Audio<float> in(96'000);
  for (std::size_t i = 0; i + late < in.size(); ++i) {
    const std::size_t period = 100 + i / 6000 * 37;
    const float saw = static_cast<float>(i % period) / static_cast<float>(period) - 0.5F;
    in.left[i] = !impulses ? saw : i % 9001 == 1000 ? 0.8F : 0;
    in.right[i + late] = -0.7F * in.left[i];
  }
  const auto offset = offset_of(in);
  CHECK(close(frames_of(offset), static_cast<double>(late), 0.02));
  CHECK(offset.value_or(sf::ChannelOffset{}).inverted);
}

TEST_CASE("an offset is forgotten after three windows of silence, unless all frames count") {
  const Audio<float> sound = offset_noise<float>(10, 1, white);
  const double hiss = GENERATE(0.0, 1e-4);
  CHECK(offset_of(sound + noise<float>(72'000, 1, hiss)));
  CHECK_FALSE(offset_of(sound + noise<float>(144'000, 1, hiss)));
  sf::DelayFinder<float> finder;
  finder.set_averaging(sf::Averaging::since_reset);
  finder.process((sound + noise<float>(480'000, 1, hiss)).view());
  CHECK(close(frames_of(finder.offset()), 10, 0.02));
}

TEST_CASE("at the longest reach, four seconds give the same bounds") {
  const double late = GENERATE(-4700.3, 2.5, 3000.75);
  const auto pink = [](double hz) { return 1 / std::sqrt(std::max(hz, 20.0)); };
  const auto offset_at_reach = [](const Audio<float>& audio) {
    sf::DelayFinder<float> finder;
    finder.prepare(48'000, 100);
    finder.process(audio.view());
    return frames_of(finder.offset());
  };
  const Audio<float> hiss = noise<float>(192'000, 9, 0.01 * std::numbers::sqrt3);
  CHECK(close(offset_at_reach(mixed(offset_noise<float>(late, 1, pink, 1, 4), hiss)), late, 0.02));
  CHECK(close(offset_at_reach(offset_noise<float>(
                  late, 1, [](double hz) { return hz < 1000; }, 1, 4)),
              late, 0.05));
}

} // namespace
} // namespace test
