#pragma once

// Makes every real-time call of the library once, for the checks that only need them to happen:
// strict warnings, cross builds, allocation counts and threads.

#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include <stereofield/stereofield.hpp>

namespace portability {
namespace sf = stereofield;

template <std::floating_point T>
class EveryCall {
public:
  /// Returns a sum of results, so that no call is optimized away.
  T run(T value) {
    for (std::size_t i = 0; i < frames; ++i) {
      left_[i] = value * static_cast<T>(i % 7);
      right_[i] = value * static_cast<T>(i % 5);
      values_[i] = value / static_cast<T>(i + 1);
    }
    pan(value);
    shape(value);
    return meter(value) + left_[1] + pairs_[1];
  }

private:
  static constexpr std::size_t frames = 100;

  sf::Planar<T> planar() { return {left_, right_}; }
  sf::Interleaved<T> interleaved() { return sf::Interleaved{pairs_}; }

  template <class Processor>
  void stereo_calls(Processor& processor) {
    left_[0] = processor.process(sf::Frame<T>{left_[2], right_[2]}).left;
    processor.process(planar(), interleaved());
    processor.process(interleaved(), planar());
    processor.process(planar());
  }

  /// At rest, then in a glide.
  template <class Processor, class Set>
  void life_cycle(Processor& processor, const Set& set, T value) {
    processor.reset();
    processor.set_glide_ms(processor.glide_ms() + 1);
    set(value);
    stereo_calls(processor);
    set(value / 2);
    stereo_calls(processor);
  }

  void pan(T value) {
    panner_.set_law(sf::PanLaw::sine_4_5db);
    panner_.set_unity(sf::Unity::center);
    panner_.set_stereo_mode(sf::StereoMode::web_audio);
    life_cycle(panner_, [&](T x) { panner_.set_pan(x); }, value);
    left_[0] = panner_.process_mono(value).left + sf::pan_gains(panner_.law(), value).right;
    curve_.render(values_, 0, 48'000);
    panner_.process_mono(left_, planar());
    panner_.process_mono(left_, interleaved(), values_);
    panner_.mix_mono(left_, interleaved());
    panner_.mix_mono(left_, planar(), values_);
    panner_.process(planar(), planar(), values_);
  }

  void shape(T value) {
    width_.set_compensated(true);
    life_cycle(width_, [&](T x) { width_.set_width(x); }, value);
    width_.process(planar(), planar(), values_);
    life_cycle(rotator_, [&](T x) { rotator_.set_radians(x + rotator_.radians()); }, value);
    rotator_.process(planar(), planar(), values_);
    life_cycle(
        haas_,
        [&](T x) {
          haas_.set_delay_ms(x);
          haas_.set_wet_gain(x);
          haas_.set_side(haas_.side() == sf::HaasSide::left ? sf::HaasSide::right
                                                            : sf::HaasSide::left);
        },
        value);
    life_cycle(widener_, [&](T x) { widener_.set_amount(x); }, value);
    life_cycle(bass_, [&](T x) { bass_.set_cutoff_hz(400 * x); }, value);

    const sf::StereoMatrix<T> matrix =
        panner_.matrix().then(width_.matrix()).then(rotator_.matrix());
    stereo_calls(matrix);
    const sf::MidSide<T> codec{sf::MidSideScale::orthonormal};
    left_[0] = codec.decode(codec.encode(sf::Frame<T>{value, 1})).left;
    codec.encode(planar());
    codec.decode(planar());
  }

  T meter(T value) {
    const sf::Frame<T> frame{value, -value};
    meter_.reset();
    meter_.set_window_ms(meter_.window_ms() + 1);
    meter_.set_averaging(sf::Averaging::since_reset);
    T sum = meter_.process(frame) + meter_.process(planar()) + meter_.process(interleaved());
    sum +=
        meter_.balance_db() + meter_.mono_loss_db() + (meter_.signal() == sf::Signal::both ? 1 : 0);

    checker_.reset();
    checker_.set_threshold(value);
    checker_.set_window_ms(1);
    sum += checker_.process(frame).warning + checker_.process(planar(), values_).warning;

    bands_.reset();
    bands_.set_window_ms(bands_.window_ms() + 1);
    bands_.process(frame);
    bands_.process(interleaved());
    sum += bands_.bands().back().level_db;

    const auto count = [&](const sf::Segment& segment) { sum += static_cast<T>(segment.frames); };
    log_.set_min_duration_ms(0);
    log_.process(frame, count);
    log_.process(planar(), count);
    log_.finish(count);
    return sum + static_cast<T>(curve_.value_at(1)) + static_cast<T>(sf::simd_name().size());
  }

  std::array<T, frames> left_{};
  std::array<T, frames> right_{};
  std::array<T, frames> values_{};
  std::array<T, 2 * frames> pairs_{};
  sf::Breakpoints curve_ = sf::parse_breakpoints("0:-1\n0.001:1").curve;
  sf::Panner<T> panner_;
  sf::StereoWidth<T> width_;
  sf::StereoRotator<T> rotator_;
  sf::HaasWidener<T> haas_;
  sf::MonoSafeWidener<T> widener_;
  sf::BassMono<T> bass_;
  sf::CorrelationMeter<T> meter_;
  sf::MonoChecker<T> checker_;
  sf::BandMeter<T> bands_;
  sf::PhaseLog<T> log_;
};

} // namespace portability
