#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "../block/mid_side.hpp"
#include "../block/pass.hpp"
#include "../simd/exponential.hpp"
#include "sections.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Bauer's crossfeed as a design and three paths for a `FilterBank`. With F the feed in dB:
///
///   lo = 10^((-5F/6 - 3) / 20)    hi = 1 - 10^((F/6 - 3) / 20)    g = 1 / (1 - hi + lo)
///   X = g lo P(cutoff)            D = g (1 - hi P(cutoff * 2^(20 log10(lo / hi) / 12)))
///
/// P(f) is the one-pole low-pass with its pole at exp(-2 pi f / rate).
struct Bauer {
  static constexpr std::size_t settings = 2;
  static constexpr std::size_t coefficient_count = 5;

  /// The coefficients are g lo, g hi, g, and 1 - pole for each of the two poles.
  enum Coefficient : std::size_t { cross, cut, gain, cross_pace, cut_pace };

  SampleRate rate;

  /// The three gains, and the ratio of the two frequencies.
  struct Levels {
    template <class P>
    STEREOFIELD_INLINE Array<P, 4> operator()(const P& feed_db) const noexcept {
      using T = typename P::Sample;
      constexpr T per_db = std::numbers::ln10_v<T> / 20;
      const P lo = P(1) + exp_minus_one(feed_db * (-5 * per_db / 6) - 3 * per_db);
      const P hi = -exp_minus_one(feed_db * (per_db / 6) - 3 * per_db);
      const P scale = P(1) / (P(1) - hi + lo);
      // lo / hi is from 1.9 to 3, so within a quarter of 2.4.
      constexpr auto log_of_center = static_cast<T>(0.875468737353899935628950146612691201L);
      const P log_ratio = log_near_one(lo / (hi * static_cast<T>(2.4L))) + log_of_center;
      return {scale * lo, scale * hi, scale,
              P(1) + exp_minus_one(log_ratio * (std::numbers::ln2_v<T> / 12 / per_db))};
    }
  };

  template <class P>
  STEREOFIELD_INLINE Array<P, 5> operator()(const P& hz, const Array<P, 4>& levels) const noexcept {
    using T = typename P::Sample;
    const P exponent = hz * (-2 * std::numbers::pi_v<T> / rate.as<T>());
    return {levels[0], levels[1], levels[2], -exp_minus_one(exponent),
            -exp_minus_one(exponent * levels[3])};
  }

  template <class P>
  STEREOFIELD_INLINE Array<P, 5> operator()(const P& hz, const P& feed_db) const noexcept {
    return (*this)(hz, Levels{}(feed_db));
  }

  template <class T>
  struct FixedLevels {
    Array<Scalar<T>, 4> levels;

    template <class P>
    [[nodiscard]] STEREOFIELD_INLINE Array<P, 4> load(std::size_t /*i*/) const noexcept {
      return {levels[0].value(), levels[1].value(), levels[2].value(), levels[3].value()};
    }
  };

  template <std::floating_point T>
  void render(auto frames, ArrayStream<T, coefficient_count> per_frame, const Ramp<T>& hz,
              const Ramp<T>& feed_db) const noexcept {
    if (equal(feed_db.step, 0)) {
      map(frames, *this, per_frame, hz, FixedLevels<T>{Levels{}(Scalar<T>(feed_db.target))});
    } else {
      const ArrayStream<T, 4> levels{per_frame.first, per_frame.spacing};
      map(frames, Levels{}, levels, feed_db);
      map(frames, *this, per_frame, hz, levels);
    }
  }

  /// How long the paths take to fall from full scale to -100 dBFS. The cutoff's pole is the
  /// slowest.
  [[nodiscard]] double tail_frames(double hz) const noexcept {
    return ring_frames(12.5, std::exp(-2 * std::numbers::pi * hz / rate.hz));
  }

  /// Runs both poles, and returns D and X of the input.
  template <class P>
  STEREOFIELD_INLINE static Stereo<P> direct_and_cross(Integrator<P>* state, const P& in,
                                                       const Array<P, 5>& coefficients) noexcept {
    state[0].rise(coefficients[cut_pace] * (in - state[0].value));
    state[1].rise(coefficients[cross_pace] * (in - state[1].value));
    return {coefficients[gain] * in - coefficients[cut] * state[0].value,
            coefficients[cross] * state[1].value};
  }

  /// D + X
  struct Mid {
    static constexpr std::size_t states = 2;

    template <class P>
    STEREOFIELD_INLINE static P step(Integrator<P>* state, const P& in,
                                     const Array<P, 5>& coefficients) noexcept {
      return FromMidSide{}(direct_and_cross(state, in, coefficients)).left;
    }
  };

  /// D - X
  struct Side {
    static constexpr std::size_t states = 2;

    template <class P>
    STEREOFIELD_INLINE static P step(Integrator<P>* state, const P& in,
                                     const Array<P, 5>& coefficients) noexcept {
      return FromMidSide{}(direct_and_cross(state, in, coefficients)).right;
    }
  };

  /// (D - X) / (D + X): it solves for the sample that `Mid` would turn into the input.
  struct SideOverMid {
    static constexpr std::size_t states = 2;

    template <class P>
    STEREOFIELD_INLINE static P step(Integrator<P>* state, const P& in,
                                     const Array<P, 5>& coefficients) noexcept {
      const P cut_now = coefficients[cut] * coefficients[cut_pace];
      const P cross_now = coefficients[cross] * coefficients[cross_pace];
      const P from_past = (coefficients[cross] - cross_now) * state[1].value -
                          (coefficients[cut] - cut_now) * state[0].value;
      return Side::step(state,
                        (in - from_past) * (P(1) / (coefficients[gain] - cut_now + cross_now)),
                        coefficients);
    }
  };
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
