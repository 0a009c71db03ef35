#include <cfenv>
#include <vector>

#include <stereofield/correlation_meter.hpp>
#include <stereofield/mono_checker.hpp>
#include <stereofield/phase_log.hpp>

#include "support/audio.hpp"
#include "support/catch.hpp"
#include "support/delays.hpp"

namespace test {
namespace {

template <class Meter>
Meter without_dc() {
  Meter meter;
  CHECK_FALSE(meter.remove_dc());
  meter.set_remove_dc(true);
  return meter;
}

TEMPLATE_TEST_CASE("an offset 30 dB above the signal moves a settled correlation by less than 0.01",
                   "", float, double) {
  using T = TestType;
  const Audio<T> quiet = related_noise<T>(48'000, GENERATE(-0.8, 0.0, 0.5), 0.6, 0.04);
  const Audio<T> in =
      mixed(quiet, Audio<T>(48'000, static_cast<T>(0.73), static_cast<T>(GENERATE(-0.5, 0.5))));
  const T clean = sf::CorrelationMeter<T>{}.process(quiet.view());
  CHECK_FALSE(close(sf::CorrelationMeter<T>{}.process(in.view()), clean, 0.01));
  // From the start, and when it comes on later.
  CHECK(close(without_dc<sf::CorrelationMeter<T>>().process(in.view()), clean, 0.01));
  CHECK(close(without_dc<sf::CorrelationMeter<T>>().process((quiet + in).view()), clean, 0.01));
  auto checker = without_dc<sf::MonoChecker<T>>();
  checker.process(in.view());
  CHECK(close(checker.process(sf::Frame<T>{in[0]}).correlation, clean, 0.01));
}

TEMPLATE_TEST_CASE("DC alone is silence, and its end leaves nothing subnormal", "", float, double) {
  using T = TestType;
  const Audio<T> dc(200'000, static_cast<T>(0.3), static_cast<T>(-0.7));
  auto meter = without_dc<sf::CorrelationMeter<T>>();
  meter.process(dc.part(0, 100));
  CHECK(meter.signal() == sf::Signal::silent);
  std::feclearexcept(FE_UNDERFLOW);
  meter.process((noise<T>(999) + dc).view());
  CHECK(meter.signal() == sf::Signal::silent);
  meter.process(Audio<T>(400'000).view());
  CHECK((meter.signal() == sf::Signal::silent && std::fetestexcept(FE_UNDERFLOW) == 0));

  auto log = without_dc<sf::PhaseLog<T>>();
  std::vector<sf::SegmentKind> kinds;
  const auto note = [&](const sf::Segment& segment) { kinds.push_back(segment.kind); };
  log.process((dc + mixed(related_noise<T>(48'000, 1, 0, 0.05), dc)).view(), note);
  log.finish(note);
  CHECK(kinds == std::vector{sf::SegmentKind::mono});
}

TEMPLATE_TEST_CASE("without DC, blocks agree with frames, around bad samples too", "", float,
                   double) {
  using T = TestType;
  const Audio<T> offset = mixed(related_noise<T>(3000, 0.5, 0.5), Audio<T>(3000, 2, -1));
  const Audio<T> in = offset + awkward<T>() + offset;
  auto by_frame = without_dc<sf::CorrelationMeter<T>>();
  for (std::size_t i = 0; i < in.size(); ++i) {
    by_frame.process(in[i]);
  }
  for (const std::size_t block : {7U, 500U, 9999U}) {
    auto meter = without_dc<sf::CorrelationMeter<T>>();
    for (std::size_t at = 0; at < in.size(); at += block) {
      meter.process(in.part(at, block));
    }
    CHECK(close(meter.correlation(), by_frame.correlation(), sizeof(T) == 4 ? 1e-5 : 1e-10));
  }
}

} // namespace
} // namespace test
