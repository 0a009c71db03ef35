#include <cfenv>
#include <utility>

#include <stereofield/position_meter.hpp>
#include <stereofield/snapshot.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/delays.hpp"
#include "../support/sources.hpp"

namespace test {
namespace {

template <std::floating_point T>
struct Summary {
  explicit Summary(const sf::PositionMap<T>& map) {
    T highest = 0;
    for (std::size_t band = 0; band < map.bands; ++band) {
      for (std::size_t column = 0; column < map.columns; ++column) {
        total += map.power(band, column);
        if (map.power(band, column) > highest) {
          highest = map.power(band, column);
          hz = map.center_hz(band);
          degrees = map.angle_degrees(column);
        }
      }
    }
  }

  Exact total = 0;
  T hz = 0;
  T degrees = 0;
};

TEMPLATE_TEST_CASE("a tone is in its band, at its angle, with its power", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double rate = GENERATE(8000.0, 48'000.0, 192'000.0);
  for (int column = 0; column < 72; column += 3) {
    // The angle is 1.1 degrees from the column's center, which is just inside it.
    const double degrees = column * 2.5 - 90;
    const double angle = (degrees + (column % 2 == 0 ? 1.1 : -1.1) + 45) * std::numbers::pi / 180;
    sf::PositionMeter<T> meter;
    meter.prepare(rate);
    meter.set_window_ms(20);
    meter.process(
        sine<T>(static_cast<std::size_t>(rate / 4), 1000, std::cos(angle), std::sin(angle), rate)
            .view());
    sf::Snapshot<sf::PositionMap<T>> snapshot;
    snapshot.publish(meter.map());
    const Summary found(snapshot.read());
    CAPTURE(rate, degrees, found.degrees, found.total);
    CHECK(found.hz == 1000);
    CHECK(found.degrees == degrees);
    CHECK(close(found.total, 0.25, 0.001));
  }
}

TEMPLATE_TEST_CASE(
    "the map fades with its window or keeps all, for any split and after bad samples", "",
    TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in =
      awkward<T>() + panned(noise<T>(2 * second), -1) + panned(noise<T>(second), 0.5);
  sf::PositionMeter<T> whole;
  sf::PositionMeter<T> split;
  whole.process(in.view());
  for (std::size_t at = 0; at < in.size(); at += 38) {
    split.process(in[at]);
    split.process(in.part(at + 1, 37));
  }
  CHECK(Summary(whole.map()).degrees == 22.5);
  CHECK(Summary(whole.map()).total == Summary(split.map()).total);
  CHECK(whole.map().power(31, 0) == 0);
  CHECK(whole.map().power(0, 72) == 0);
  for (std::size_t band = 0; band < sf::PositionMap<T>::bands; ++band) {
    CHECK(whole.map().power(band, 45) > 0);
  }

  split.set_averaging(sf::Averaging::since_reset);
  split.reset();
  CHECK(Summary(split.map()).total == 0);
  split.process(in.view());
  CHECK(Summary(split.map()).degrees == -45);

  whole.set_window_ms(10);
  std::feclearexcept(FE_UNDERFLOW);
  whole.process(Audio<T>(4 * second).view());
  CHECK(Summary(whole.map()).total == 0);
  CHECK(whole.inverted_share() == 0);
  CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);
}

TEMPLATE_TEST_CASE(
    "the inverted power share goes by power, and by the last 3 s if they were louder", "",
    TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> both = mixed(sine<T>(second, 500, 0.3, 0.3), sine<T>(second, 3000, 0.1, -0.1));
  sf::PositionMeter<T> meter;
  CHECK(meter.inverted_power_share() == 0);
  meter.process(both.view());
  CHECK(close(meter.inverted_power_share(), 0.1, 0.002));
  meter.process(sine<T>(second / 2, 3000, 0.1, -0.1).view());
  CHECK(meter.inverted_power_share() > 0.1L);
  CHECK(meter.inverted_power_share() < 0.2L);
}

TEMPLATE_TEST_CASE("the inverted share counts audible bins that are almost all side", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const auto share_of = [](const Audio<T>& audio) {
    sf::PositionMeter<T> meter;
    meter.process(audio.view());
    return meter.inverted_share();
  };
  const Audio<T> music = offset_noise<T>(0, 1, [](double hz) { return hz < 3070; });
  const auto inverted = [](double gain) {
    const auto scale = sf::StereoMatrix<T>::gains(static_cast<T>(gain), static_cast<T>(gain));
    return processed(scale,
                     offset_noise<T>(0, -1, [](double hz) { return hz > 3070 && hz < 6000; }, 2));
  };
  CHECK(close(share_of(mixed(music, inverted(0.3))), 0.5, 0.03));
  CHECK(share_of(mixed(music, inverted(0.002))) == 0);
  CHECK(share_of(related_noise<T>(second, -1, 0, 1e-4)) == 0);
  CHECK(share_of(related_noise<T>(second, -1)) == 1);
  CHECK(share_of(noise<T>(second)) < 0.02L);
}

} // namespace
} // namespace test
