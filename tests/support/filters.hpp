#pragma once

// What the filters on mid and side are all asked.

#include <cmath>
#include <complex>
#include <numbers>

#include "audio.hpp"
#include "catch.hpp"
#include "clicks.hpp"

namespace test {

/// The responses to an impulse in the mid, and to one in the side.
template <std::floating_point T>
struct MidSideResponse {
  template <class Filter>
  MidSideResponse(const Filter& filter, double sample_rate)
      : rate(sample_rate), mid(processed(Filter(filter), impulse(1))),
        side(processed(Filter(filter), impulse(-1))) {}

  [[nodiscard]] std::complex<double> mid_at(double hz) const {
    return response(mid.left, hz, rate);
  }
  [[nodiscard]] std::complex<double> side_at(double hz) const {
    return response(side.left, hz, rate);
  }

  [[nodiscard]] Audio<T> impulse(T right) const {
    return Audio<T>(1, 1, right) + Audio<T>(static_cast<std::size_t>(rate / 2));
  }

  double rate;
  Audio<T> mid;
  Audio<T> side;
};

/// The bilinear transform's frequency, over the cutoff's.
inline double warped_ratio(double hz, double cutoff_hz, double rate) {
  return std::tan(std::numbers::pi * hz / rate) / std::tan(std::numbers::pi * cutoff_hz / rate);
}

template <std::floating_point T, class Filter>
void check_enabling(Filter filter) {
  CHECK(filter.enabled());
  CHECK(worst_switch_click<T>(gliding(filter), [](Filter& f, bool on) { f.set_enabled(on); }) <= 2);
  processed(filter, noise<T>(999));
  filter.set_enabled(false);
  CHECK(is_bypass<T>(filter));
  filter.process(sf::Frame<T>{1, 0});
  filter.set_enabled(true);
  CHECK(same_values(processed(filter, Audio<T>(99)), Audio<T>(99)));
}

template <std::floating_point T, class Filter>
void check_keeping_mid(Filter filter) {
  CHECK_FALSE(filter.keep_mid());
  CHECK(worst_switch_click<T>(gliding(filter), [](Filter& f, bool on) { f.set_keep_mid(on); }) <=
        2);
  // Mono keeps its values, and so does not dip while the filter is switched in.
  filter.set_keep_mid(true);
  const Audio<T> mono = related_noise<T>(2000, 1);
  CHECK(same_values(processed(filter, mono), mono));
  filter.set_enabled(false);
  processed(filter, mono);
  filter.set_glide_ms(20);
  filter.set_enabled(true);
  CHECK(worst_difference(processed(filter, mono), mono) <= epsilon<T>);
}

/// The highest peak when `set(filter, high)` moves a frequency from one end of its range to the
/// other, within some frames, under a full-scale tone.
template <std::floating_point T, class Filter, class Set>
Exact worst_burst(Filter filter, const Set& set, double glide_frames) {
  WorstError peak;
  for (const double rate : {1000.0, 8000.0, 48'000.0}) {
    for (const double share : {0.002, 0.1, 0.25, 0.417, 0.49}) {
      for (std::size_t variant = 0; variant < 24; ++variant) {
        const bool falls = variant % 2 == 0;
        Audio<T> audio = sine<T>(1200, share * rate, 1, variant % 4 < 2 ? 1 : -1, rate);
        filter.set_glide_ms(glide_frames * 1000 / rate);
        filter.prepare(rate);
        set(filter, falls);
        const std::size_t before = filter.process(audio.view().subview(0, 800 + variant));
        set(filter, !falls);
        filter.process(audio.view().subview(before));
        peak.add(worst_difference(audio, Audio<T>(audio.size()), before), 0);
      }
    }
  }
  return peak.value();
}

/// `set(filter, high)` as often as it can come, at the lowest rate and the usual one.
template <std::floating_point T, class Filter, class Set>
void check_stable(Filter filter, const Set& set) {
  const Audio<T> in = noise<T>(6000);
  for (const double rate : {1000.0, 48'000.0}) {
    for (const std::size_t frames : {1U, 2U, 5U, 40U}) {
      filter.prepare(rate);
      filter.set_glide_ms(static_cast<double>(frames) * 1000 / rate);
      Audio<T> out;
      for (std::size_t i = 0; i < in.size(); ++i) {
        set(filter, i / frames % 2 == 0);
        out.push(filter.process(in[i]));
      }
      CHECK(worst_difference(out, Audio<T>(in.size())) < 20);
    }
  }
}

} // namespace test
