#pragma once

#include <concepts>
#include <numbers>

#include "math.hpp"
#include "sine.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// tan(π f / rate), the frequency that the bilinear transform maps to `hz`. Held below Nyquist.
template <std::floating_point T>
T prewarp(T hz, double sample_rate) noexcept {
  const T of_nyquist = minimum(2 * hz / static_cast<T>(sample_rate), static_cast<T>(0.98L));
  const CosineSine<Scalar<T>> angle = cosine_sine(Scalar<T>(of_nyquist));
  return (angle.sine / angle.cosine).value();
}

/// The coefficients of an `Svf`.
template <class P>
struct SvfTuning {
  P frequency{}; ///< prewarped
  P damping{};   ///< 1 / Q
  P scale{};

  STEREOFIELD_INLINE static SvfTuning of(const P& frequency, const P& damping) noexcept {
    return {frequency, damping, P(1) / (P(1) + frequency * (frequency + damping))};
  }
};

template <std::floating_point T>
SvfTuning<Scalar<T>> butterworth(T hz, double sample_rate) noexcept {
  return SvfTuning<Scalar<T>>::of(prewarp(hz, sample_rate), std::numbers::sqrt2_v<T>);
}

/// A state-variable filter with trapezoidal integrators. Unlike a biquad, it stays accurate far
/// below the sample rate and can be retuned on every frame.
template <class P>
struct Svf {
  struct Output {
    P high;
    P band;
  };

  P first{};
  P second{};

  STEREOFIELD_INLINE Output step(const P& in, const SvfTuning<P>& tuning) noexcept {
    const P high = ((in - second) - (tuning.frequency + tuning.damping) * first) * tuning.scale;
    const P rise = tuning.frequency * high;
    const P band = first + rise;
    first = band + rise;
    second = second + (tuning.frequency + tuning.frequency) * band;
    return {high, band};
  }

  /// Zeroes state that is on its way to being subnormal. Under DC only the first state decays;
  /// alone its floor is lower, since zeroing it early would stall the second's decay.
  STEREOFIELD_INLINE void flush() noexcept {
    constexpr auto floor = negligible<typename P::Sample>;
    const P size = magnitude(first) + magnitude(second);
    first = select_less(size, P(floor), P{},
                        select_less(magnitude(first), P(floor * floor), P{}, first));
    second = select_less(size, P(floor), P{}, second);
  }
};

/// An `Svf` on one signal, whose state ends in zeros instead of subnormals.
template <std::floating_point T>
class ScalarSvf {
public:
  using Tuning = SvfTuning<Scalar<T>>;

  STEREOFIELD_INLINE Scalar<T> high_pass(const Scalar<T>& in, const Tuning& tuning) noexcept {
    return step(in, tuning).high;
  }

  STEREOFIELD_INLINE Scalar<T> allpass(const Scalar<T>& in, const Tuning& tuning) noexcept {
    return in - (tuning.damping + tuning.damping) * step(in, tuning).band;
  }

private:
  STEREOFIELD_INLINE auto step(const Scalar<T>& in, const Tuning& tuning) noexcept {
    // A branch, which keeps the flush out of the feedback loop's latency.
    if (const T first = svf_.first.value(); is_within(first, negligible<T>) && first != 0)
        [[unlikely]] {
      svf_.flush();
    }
    return svf_.step(in, tuning);
  }

  Svf<Scalar<T>> svf_;
};

/// Fourth-order Linkwitz-Riley: two Butterworth sections, in phase with one Butterworth allpass.
template <std::floating_point T>
class LinkwitzRileyHighPass {
public:
  STEREOFIELD_INLINE Scalar<T> step(const Scalar<T>& in,
                                    const SvfTuning<Scalar<T>>& tuning) noexcept {
    return second_.high_pass(first_.high_pass(in, tuning), tuning);
  }

private:
  ScalarSvf<T> first_;
  ScalarSvf<T> second_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
