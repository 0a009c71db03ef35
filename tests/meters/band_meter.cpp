#include <cfenv>

#include <stereofield/band_meter.hpp>
#include <stereofield/correlation_meter.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

template <std::floating_point T>
sf::Bands<T> bands_of(const Audio<T>& in, double rate = 48'000) {
  sf::BandMeter<T> meter;
  meter.prepare(rate);
  meter.process(in.view());
  return meter.bands();
}

TEMPLATE_TEST_CASE("an inverted bass shows under a centered treble, with or without DC", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const T dc = GENERATE(T{0}, T{0.5});
  Audio<T> in = sine<T>(96'000, 125, 0.25, -0.25);
  const Audio<T> treble = sine<T>(in.size(), 4000, 0.25, 0.25);
  for (std::size_t i = 0; i < in.size(); ++i) {
    in.left[i] += treble.left[i] + dc;
    in.right[i] += treble.right[i] + dc;
  }
  const sf::Bands<T> bands = bands_of(in);
  CHECK(bands[2].center_hz == 125);
  CHECK(bands[2].correlation < -0.95);
  CHECK(bands[2].mono_loss_db > 30);
  CHECK(
      (bands[7].center_hz == 4000 && bands[7].correlation > 0.95 && bands[7].mono_loss_db < 0.01));
  CHECK(close(sf::CorrelationMeter<T>{}.process(in.view()), dc == 0 ? 0 : 0.8, 0.02));
}

TEMPLATE_TEST_CASE(
    "a sine reads its level in its band, 3 dB less at an edge and 12 dB less next door", "",
    TEST_SAMPLE_TYPES) {
  const double rate = GENERATE(48'000.0, 192'000.0);
  for (const std::size_t band : {0U, 5U, 9U}) {
    const double center = 31.25 * (1U << band);
    const auto level = [&](double hz) {
      return bands_of(sine<TestType>(static_cast<std::size_t>(2 * rate), hz, 1, 1, rate),
                      rate)[band]
          .level_db;
    };
    CAPTURE(rate, band);
    CHECK(close(level(center), -3.01, 0.15));
    CHECK(close(level(center / std::numbers::sqrt2), -6.02, 0.15));
    CHECK(level(center / 2) < (band == 9 && rate == 48'000 ? -11 : -15));
  }
}

TEST_CASE("the bands are the octaves that fit the rate") {
  for (const auto& [rate, count] :
       {std::pair{1000.0, 4U}, {8000.0, 7U}, {32'000.0, 9U}, {44'100.0, 10U}, {1'536'000.0, 10U}}) {
    const sf::Bands<float> bands = bands_of(Audio<float>(), rate);
    CHECK(bands.size() == count);
    CHECK(bands.front().center_hz == 31.25F);
    CHECK(bands.back().level_db == -200);
    CHECK(bands.back().correlation == 0);
  }
}

TEMPLATE_TEST_CASE(
    "band readings do not depend on the split or the level, and bad samples count as silence", "",
    TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double peak = GENERATE(0x1p-17, 0x1p31);
  const sf::Bands<T> expected = bands_of(related_noise<T>(10'000, -0.5, 0.5));
  const Audio<T> in = Audio<T>(5, not_a_number<T>, 1) + Audio<T>(5, 1, 0x1p41) +
                      related_noise<T>(10'000, -0.5, 0.5, peak);
  sf::BandMeter<T> meter;
  for (std::size_t at = 0, block = 0; at < in.size(); at += 1 + block++) {
    meter.process(in[at]);
    meter.process(in.part(at + 1, block));
  }
  WorstError error;
  for (std::size_t band = 0; band < expected.size(); ++band) {
    error.add(meter.bands()[band].correlation, expected[band].correlation);
  }
  CHECK(error.value() <= (std::same_as<T, float> ? 1e-5L : 1e-10L));
}

TEMPLATE_TEST_CASE("the window forgets, an average since reset does not, and silence stays normal",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = sine<T>(48'000, 1000, 1, -1) + sine<T>(144'000, 1000, 1, 1);
  CHECK(bands_of(in)[5].correlation > 0.999);

  sf::BandMeter<T> meter;
  CHECK(meter.window_ms() == 300);
  meter.set_averaging(sf::Averaging::since_reset);
  meter.process(in.view());
  CHECK(close(meter.bands()[5].correlation, 0.5, 0.001));
  CHECK(close(meter.bands()[5].level_db, -3.01, 0.01));

  meter.set_averaging(sf::Averaging::window);
  meter.set_window_ms(5);
  std::feclearexcept(FE_UNDERFLOW);
  meter.process(Audio<T>(200'000, 1, 1).view());
  meter.process(Audio<T>(200'000).view());
  CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);
  CHECK(meter.bands()[0].level_db == -200);
}

} // namespace
} // namespace test
