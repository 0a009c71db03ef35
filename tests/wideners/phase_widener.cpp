#include <complex>

#include <stereofield/phase_widener.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

template <std::floating_point T>
sf::PhaseWidener<T> phase_widener_at(T amount, double rate = 48'000) {
  sf::PhaseWidener<T> widener;
  widener.prepare(rate);
  widener.set_amount(amount);
  return widener;
}

TEMPLATE_TEST_CASE("amount 0 is the delayed input bit for bit, and the mono sum always is", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double rate = GENERATE(1000.0, 44'100.0, 48'000.0, 1'536'000.0);
  const std::size_t latency = phase_widener_at<T>(0, rate).latency_frames();
  CHECK(latency > 0);
  CHECK(static_cast<double>(latency) <= rate * 0.005);
  CHECK(same_bits(processed(phase_widener_at<T>(0, rate), awkward<T>() + Audio<T>(latency)),
                  Audio<T>(latency) + awkward<T>()));

  const Audio<T> in = noise<T>(20'000);
  const Audio<T> out = processed(phase_widener_at<T>(1, rate), in);
  WorstError error;
  for (std::size_t i = latency; i < in.size(); ++i) {
    error.add(Exact{out.left[i]} + out.right[i],
              Exact{in.left[i - latency]} + in.right[i - latency]);
  }
  CHECK(error.value() <= 1e-6L);
}

TEMPLATE_TEST_CASE("no tone leans or gains more than 4.5 dB, and the bass stays centered", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double rate = GENERATE(8000.0, 44'100.0, 48'000.0);
  const Audio<T> out = processed(phase_widener_at<T>(1, rate), Audio<T>(1, 1, 1) + Audio<T>(500));
  for (int step = 1; step < 600; ++step) {
    const double hz = step * step * rate / 720'000;
    const std::complex left = response(out.left, hz, rate);
    const std::complex right = response(out.right, hz, rate);
    const double side = std::abs(left - right) / 2;
    REQUIRE(close(decibels(std::norm(left) / std::norm(right)), 0, 0.01));
    // The most that any input can gain: the larger singular value of the mix of mid and side.
    REQUIRE(2 * decibels(side / 2 + std::sqrt(1 + side * side / 4)) <= 4.5L);
    if (hz <= 50) {
      REQUIRE(side <= 0.1);
    }
  }
}

TEMPLATE_TEST_CASE("mono noise comes out wide, and the amount glides without a click", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  CHECK(sf::PhaseWidener<T>{}.amount() == static_cast<T>(0.5));
  const Audio<T> out = processed(phase_widener_at<T>(1), related_noise<T>(50'000, 1));
  reference::Meter meter{1};
  Exact correlation = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    correlation = meter.process(out[i]);
  }
  CHECK(close(correlation, 0.38, 0.02));
  CHECK(worst_switch_click<T>(gliding(phase_widener_at<T>(0)),
                              [](auto& w, bool on) { w.set_amount(on ? 1 : 0); }) <= 2);
}

} // namespace
} // namespace test
