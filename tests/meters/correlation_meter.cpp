#include <cfenv>

#include <stereofield/correlation_meter.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

template <std::floating_point T>
constexpr Exact tolerance = std::same_as<T, float> ? 1e-5L : 1e-10L;

template <std::floating_point T>
sf::CorrelationMeter<T> after(const Audio<T>& audio) {
  sf::CorrelationMeter<T> meter;
  meter.process(audio.view());
  return meter;
}

TEMPLATE_TEST_CASE("readings follow the recurrence for any split, layout, window and level", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double peak = GENERATE(1e-6, 1.0, 0x1p31);
  const auto [window_ms, rate] = GENERATE(std::pair{50.0, 48'000.0}, std::pair{1.0, 1000.0},
                                          std::pair{1.0, 44'100.0}, std::pair{10'000.0, 192'000.0});
  const Audio<T> in = related_noise<T>(12'000, 0.6, 0.4, peak) +
                      Audio<T>(2000, static_cast<T>(peak / 3), static_cast<T>(-peak / 7)) +
                      related_noise<T>(12'000, -0.3, 0.7, peak);
  std::vector<T> pairs;
  for (std::size_t i = 0; i < in.size(); ++i) {
    pairs.insert(pairs.end(), {in.left[i], in.right[i]});
  }
  sf::CorrelationMeter<T> planar;
  planar.set_window_ms(window_ms);
  planar.prepare(rate);
  sf::CorrelationMeter<T> interleaved = planar;
  sf::CorrelationMeter<T> by_frame = planar;
  sf::CorrelationMeter<T> mixed = planar; // frames and blocks in turn
  reference::Meter exact{std::exp(-1000.0L / (window_ms * rate))};

  Random random(1);
  WorstError error;
  Exact expected = 0;
  for (std::size_t at = 0, call = 0; at < in.size(); ++call) {
    const auto part = in.part(at, call <= 70 ? call : 981 + random.below(2) * random.below(2000));
    for (std::size_t i = at; i < at + part.frames; ++i) {
      expected = exact.process(in[i]);
      error.add(by_frame.process(in[i]), expected);
      if (call % 2 == 0) {
        mixed.process(in[i]);
      }
    }
    error.add(planar.process(part), expected);
    error.add(call % 2 == 0 ? mixed.correlation() : mixed.process(part), expected);
    error.add(interleaved.process(sf::Interleaved{&pairs[2 * at], part.frames}), expected);
    at += part.frames;
  }
  CAPTURE(peak, window_ms, rate);
  CHECK(error.value() <= tolerance<T>);
}

TEMPLATE_TEST_CASE("correlation, balance, mono loss and signal of known inputs", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const auto mono = after(related_noise<T>(20'000, 1));
  CHECK(mono.correlation() == 1);
  CHECK(mono.balance_db() == 0);
  CHECK(mono.mono_loss_db() == 0);
  CHECK(mono.signal() == sf::Signal::both);

  const auto inverted = after(related_noise<T>(20'000, -1));
  CHECK(inverted.correlation() == -1);
  CHECK(inverted.mono_loss_db() == 120);

  const auto half = after(related_noise<T>(20'000, 0.5));
  CHECK(close(half.correlation(), 1, tolerance<T>));
  CHECK(close(half.balance_db(), -6.0206, 1e-3));
  CHECK(close(half.mono_loss_db(), decibels(0.625 / 0.5625), 1e-3));
  CHECK(close(after(noise<T>(20'000)).mono_loss_db(), 3.01, 0.2));

  const auto left = after(Audio<T>(100, 1, 0));
  CHECK(left.signal() == sf::Signal::left_only);
  CHECK(left.balance_db() == -120);
  CHECK(left.correlation() == 0);
  const auto right = after(Audio<T>(100, 0, 1));
  CHECK(right.signal() == sf::Signal::right_only);
  CHECK(right.balance_db() == 120);
  CHECK(after(related_noise<T>(100, 2e-4)).signal() == sf::Signal::left_only);
  CHECK(after(related_noise<T>(100, 5e-4)).signal() == sf::Signal::both);

  const auto silent = after(Audio<T>(100));
  CHECK(silent.signal() == sf::Signal::silent);
  CHECK(silent.balance_db() == 0);
  CHECK(silent.mono_loss_db() == 0);
}

TEMPLATE_TEST_CASE("a bad sample counts as silence, wherever it falls in a block", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const T bad = GENERATE(as<T>{}, not_a_number<T>, infinity<T>, T{0x1.1p40},
                         std::numeric_limits<T>::lowest());
  WorstError error;
  for (std::size_t at = 0; at < 600; at += 7) {
    Audio<T> in = related_noise<T>(600, -0.5, 0.5);
    Audio<T> muted = in;
    muted.left[at] = muted.right[at] = 0;
    (at % 2 == 0 ? in.left : in.right)[at] = bad;
    sf::CorrelationMeter<T> by_frame;
    for (std::size_t i = 0; i < in.size(); ++i) {
      by_frame.process(in[i]);
    }
    error.add(after(in).correlation(), after(muted).correlation());
    error.add(by_frame.correlation(), after(muted).correlation());
  }
  CHECK(error.value() <= tolerance<T>);
}

TEMPLATE_TEST_CASE("long silence never makes the sums subnormal", "", TEST_SAMPLE_TYPES) {
  sf::CorrelationMeter<TestType> meter = after(noise<TestType>(1000));
  meter.set_window_ms(1);
  const Audio<TestType> silence(48'000);
  sf::CorrelationMeter<TestType> by_frame = meter;
  std::feclearexcept(FE_UNDERFLOW);
  meter.process(silence.view());
  for (std::size_t i = 0; i < silence.size(); ++i) {
    by_frame.process(silence[i]);
  }
  CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);
  CHECK(meter.signal() == sf::Signal::silent);
  CHECK(by_frame.correlation() == 0);
}

TEMPLATE_TEST_CASE("the meter's life cycle", "", TEST_SAMPLE_TYPES) {
  sf::CorrelationMeter<TestType> meter = after(Audio<TestType>(10, 1, 1));
  CHECK(meter.window_ms() == 50);
  meter.set_window_ms(0);
  meter.set_window_ms(not_a_number<double>);
  CHECK_FALSE(meter.prepare(0));
  CHECK(meter.process(sf::Planar<const TestType>{}) == 1);
  CHECK(meter.prepare(96'000));
  CHECK(meter.correlation() == 0);
  CHECK(meter.window_ms() == 1);
}

TEMPLATE_TEST_CASE("an average since reset weighs an hour's first minute like its last", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> alike = related_noise<T>(8000, 0.9, 0.1);
  const Audio<T> opposed = related_noise<T>(8000, -0.5, 0.3);
  sf::CorrelationMeter<T> meter;
  meter.set_averaging(sf::Averaging::since_reset);
  meter.prepare(8000);
  for (int second = 0; second < 3600; ++second) {
    meter.process((second < 1200 ? alike : opposed).view());
  }
  reference::Meter exact{1};
  const Audio<T> same_mix = alike + opposed + opposed;
  Exact expected = 0;
  for (std::size_t i = 0; i < same_mix.size(); ++i) {
    expected = exact.process(same_mix[i]);
  }
  CHECK(close(meter.correlation(), expected, tolerance<T>));
}

TEST_CASE("an average since reset keeps frames that are tiny beside its total") {
  sf::CorrelationMeter<double> meter;
  meter.set_averaging(sf::Averaging::since_reset);
  meter.process(sf::Frame{0x1p27, 0x1p27});
  for (int i = 0; i < 1 << 22; ++i) {
    meter.process(sf::Frame{1.0, -1.0});
  }
  CHECK(close(meter.correlation(), 1 - 0x1p-31L, 1e-13));
}

TEMPLATE_TEST_CASE("position is the constant-power pan that gives the balance", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  CHECK(sf::CorrelationMeter<T>{}.position() == 0);
  for (const double pan : {-1.0, -0.3, 0.0, 0.9, 1.0}) {
    const auto [left, right] = reference::gains(sf::PanLaw::constant_power, pan);
    sf::CorrelationMeter<T> meter;
    meter.process(sine<T>(999, 440, static_cast<double>(left), static_cast<double>(right)).view());
    CHECK(close(meter.position(), pan, 1e-6));
  }
}

TEMPLATE_TEST_CASE("a channel has no signal once five windows have passed without sound", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::CorrelationMeter<T> meter;
  meter.set_remove_dc(GENERATE(false, true));
  const T offset = meter.remove_dc() ? static_cast<T>(0.25) : 0;
  Audio<T> ending = noise<T>(3000) + Audio<T>(12'000, offset, offset);
  if (meter.remove_dc()) { // the step to the offset is the last change
    ending.left[2999] = ending.right[2999] = offset;
  }
  sf::CorrelationMeter<T> by_frame = meter;
  sf::CorrelationMeter<T> whole_run = meter;
  whole_run.set_averaging(sf::Averaging::since_reset);
  whole_run.process(ending.view());
  meter.process(ending.part(0, 14'999));
  for (std::size_t i = 0; i < 14'999; ++i) {
    by_frame.process(ending[i]);
  }
  for (sf::CorrelationMeter<T>* each : {&meter, &by_frame}) {
    CHECK(each->signal() == sf::Signal::both);
    each->process(ending[14'999]);
    CHECK(each->signal() == sf::Signal::silent);
    each->process(sf::Frame<T>{1, offset});
    CHECK(each->signal() == sf::Signal::left_only);
  }
  CHECK(whole_run.signal() == sf::Signal::both);
}

} // namespace
} // namespace test
