#include <cfenv>
#include <vector>

#include <stereofield/correlation_meter.hpp>
#include <stereofield/mono_checker.hpp>
#include <stereofield/phase_log.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/delays.hpp"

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
                   "", TEST_SAMPLE_TYPES) {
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

TEMPLATE_TEST_CASE("DC alone is silence, and its end leaves nothing subnormal", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> dc(200'000, static_cast<T>(0.3), static_cast<T>(-0.7));
  auto meter = without_dc<sf::CorrelationMeter<T>>();
  meter.process(dc.part(0, 100));
  CHECK(meter.signal() == sf::Signal::silent);
  std::feclearexcept(FE_UNDERFLOW);
  meter.process((noise<T>(999) + dc).view());
  CHECK(meter.signal() == sf::Signal::silent);
  meter.process(Audio<T>(400'000).view());
  CHECK(meter.signal() == sf::Signal::silent);
  CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);

  auto log = without_dc<sf::PhaseLog<T>>();
  std::vector<sf::SegmentKind> kinds;
  const auto note = [&](const sf::Segment& segment) { kinds.push_back(segment.kind); };
  log.process((dc + mixed(related_noise<T>(48'000, 1, 0, 0.05), dc)).view(), note);
  log.finish(note);
  CHECK(kinds == std::vector{sf::SegmentKind::mono});
}

TEMPLATE_TEST_CASE("without DC, blocks agree with frames, around bad samples too", "",
                   TEST_SAMPLE_TYPES) {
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

TEMPLATE_TEST_CASE("on sound without DC, removing it changes next to nothing", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    REQUIRE_FALSE(
        without_dc<sf::MonoChecker<T>>().process(noise<T>(9600, seed).view()).has_phase_issues);
  }

  const Audio<T> click_first = Audio<T>(1, 1, 1) + related_noise<T>(48'000, -1, 0, 0.05);
  const Audio<T> bass = mixed(sine<T>(48'000, 30, 0.5, 0.2), sine<T>(48'000, 47, 0, 0.3));
  for (const Audio<T>& in : {click_first, bass}) {
    for (const double window_ms : {0.0, 10.0, 50.0, 1000.0}) {
      sf::CorrelationMeter<T> plain;
      plain.set_window_ms(window_ms);
      plain.set_averaging(window_ms == 0 ? sf::Averaging::since_reset : sf::Averaging::window);
      sf::CorrelationMeter<T> removing = plain;
      removing.set_remove_dc(true);
      CAPTURE(window_ms);
      CHECK(close(removing.process(in.view()), plain.process(in.view()),
                  window_ms == 10 ? 0.03 : 0.005));
    }
  }
}

TEMPLATE_TEST_CASE("silence after a sound has no segment, on an offset or not", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const T offset = GENERATE(T{0}, static_cast<T>(0.2));
  for (std::size_t end = 24'000; end < 24'480; end += 37) {
    Audio<T> in = sine<T>(end, 100, 0.5, 0.5);
    std::rotate(in.right.begin(), in.right.begin() + 76, in.right.end());
    auto log = without_dc<sf::PhaseLog<T>>();
    log.set_min_duration_ms(100);
    const auto fail = [](const sf::Segment& segment) {
      FAIL("a segment at " << segment.first_frame);
    };
    log.process(mixed(in + Audio<T>(24'000), Audio<T>(end + 24'000, offset, offset)).view(), fail);
    log.finish(fail);
  }
  SUCCEED();
}

} // namespace
} // namespace test
