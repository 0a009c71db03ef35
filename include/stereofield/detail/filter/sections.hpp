#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "../motion/glide.hpp"
#include "../simd/math.hpp"
#include "../simd/sine.hpp"
#include "integrator.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A sample rate in both precisions, so that a chip without `double` converts it only once.
struct SampleRate {
  double hz;
  float narrow_hz = static_cast<float>(hz);

  template <std::floating_point T>
  [[nodiscard]] STEREOFIELD_INLINE T as() const noexcept {
    if constexpr (std::same_as<T, float>) {
      return narrow_hz;
    } else {
      return static_cast<T>(hz);
    }
  }
};

/// The cosine and sine of pi * hz / rate, whose tangent the bilinear transform maps to `hz`. The
/// frequency acts as at most 0.49 of the rate.
template <class P>
STEREOFIELD_INLINE CosineSine<P> half_angle(const P& hz, const SampleRate& rate) noexcept {
  using T = typename P::Sample;
  return cosine_sine(minimum(hz / (rate.as<T>() / 2), P(static_cast<T>(0.98L))));
}

/// The coefficients of a state-variable filter with trapezoidal integrators: g / n, g^2 / n and
/// (g^2 + k g) / n, with g the tangent, k the damping (1 / Q), and n = 1 + k g + g^2.
template <class P>
STEREOFIELD_INLINE Array<P, 3> svf_coefficients(const CosineSine<P>& angle,
                                                const P& damping) noexcept {
  const P product = angle.sine * angle.cosine;
  const P scale = P(1) / (P(1) + damping * product);
  const P first = product * scale;
  const P second = angle.sine * angle.sine * scale;
  return {first, second, damping * first + second};
}

template <class P>
struct SvfOutput {
  P band;
  P above_low; ///< The input minus the low-pass output.
};

/// Runs one frame. Unlike a biquad, it stays accurate far below the sample rate and takes new
/// coefficients on every frame.
template <class P>
STEREOFIELD_INLINE SvfOutput<P> svf_step(Integrator<P>& first, Integrator<P>& second, const P& in,
                                         const Array<P, 3>& coefficients) noexcept {
  const P drive = in - second.value;
  const P first_rise = coefficients[0] * drive - coefficients[2] * first.value;
  const P second_rise = coefficients[0] * first.value + coefficients[1] * drive;
  const P band = first.value + first_rise;
  first.rise(first_rise + first_rise);
  second.rise(second_rise + second_rise);
  return {band, drive - second_rise};
}

/// An integrator's state is its output plus g times its input, so near Nyquist it is many times the
/// signal, and a lower cutoff would play it as a burst. This rewrites the state for the lower g.
/// The low-pass output for `in` stays, and the band-pass one shrinks with g, as it does for any
/// sound above the cutoff. Returns the high-pass output.
template <class P>
STEREOFIELD_INLINE P svf_rescale_state(Integrator<P>& first, Integrator<P>& second, const P& in,
                                       const P& damping, const Array<P, 3>& from,
                                       const Array<P, 3>& to) noexcept {
  const SvfOutput<P> out = svf_step(first, second, in, from);
  const P tangent = to[1] / to[0];
  const P band = out.band * tangent * from[0] / from[1];
  const P high = out.above_low - band * damping;
  first = band - tangent * high;
  second = (in - out.above_low) - tangent * band;
  return high;
}

/// The frames in which a pole's ringing falls by `nepers`. `kept` is the pole's radius.
inline double ring_frames(double nepers, double kept) noexcept {
  return nepers / -std::log(maximum(kept, 1e-3_f64)) + 1;
}

/// The design, for a `FilterBank`, of the three paths below.
struct Butterworth {
  static constexpr std::size_t settings = 1;
  static constexpr std::size_t coefficient_count = 3;

  template <class P>
  static constexpr auto damping = std::numbers::sqrt2_v<typename P::Sample>;

  SampleRate rate;

  struct Angle {
    SampleRate rate;

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const P& hz) const noexcept {
      const CosineSine<P> angle = half_angle(hz, rate);
      return {angle.cosine, angle.sine};
    }
  };

  struct Coefficients {
    static constexpr bool compute_bound = true;

    template <class P>
    STEREOFIELD_INLINE Array<P, 3> operator()(const Stereo<P>& angle) const noexcept {
      return svf_coefficients<P>({angle.left, angle.right}, damping<P>);
    }
  };

  template <class P>
  STEREOFIELD_INLINE Array<P, 3> operator()(const P& hz) const noexcept {
    return Coefficients{}(Angle{rate}(hz));
  }

  /// It uses two loops, because one long dependency chain would stall the CPU.
  template <std::floating_point T>
  STEREOFIELD_INLINE void render(auto frames, ArrayStream<T, 3> per_frame,
                                 const Ramp<T>& hz) const noexcept {
    map(frames, Angle{rate}, per_frame.pair(), hz);
    map(frames, Coefficients{}, per_frame, per_frame.pair());
  }

  /// The tangent g, as a quotient. A design whose state depends on it has this.
  template <class P>
  STEREOFIELD_INLINE static CosineSine<P> slope(const Array<P, 3>& coefficients) noexcept {
    return {coefficients[0], coefficients[1]};
  }

  /// How long the paths take to fall from full scale to -100 dBFS. That is 11.5 nepers, and the
  /// rest is for the double poles and the widths.
  [[nodiscard]] double tail_frames(double hz) const noexcept {
    const CosineSine<Scalar<double>> angle = half_angle(Scalar<double>(hz), rate);
    const double loss = (angle.sine * angle.cosine).value() * std::numbers::sqrt2;
    return ring_frames(16.5, std::sqrt((1 - loss) / (1 + loss)));
  }
};

/// What the paths of one Butterworth section share.
struct SecondOrder {
  static constexpr std::size_t states = 2;

  template <class P>
  static P rescale_state(Integrator<P>* state, const P& in, const Array<P, 3>& from,
                         const Array<P, 3>& to) noexcept {
    return svf_rescale_state(state[0], state[1], in, P(Butterworth::damping<P>), from, to);
  }
};

/// This path is in phase with `LinkwitzRileyHighPass`.
struct Allpass : SecondOrder {
  template <class P>
  STEREOFIELD_INLINE static P step(Integrator<P>* state, const P& in,
                                   const Array<P, 3>& coefficients) noexcept {
    return in - svf_step(state[0], state[1], in, coefficients).band * (2 * Butterworth::damping<P>);
  }
};

struct HighPass : SecondOrder {
  template <class P>
  STEREOFIELD_INLINE static P step(Integrator<P>* state, const P& in,
                                   const Array<P, 3>& coefficients) noexcept {
    const SvfOutput<P> out = svf_step(state[0], state[1], in, coefficients);
    return out.above_low - out.band * Butterworth::damping<P>;
  }
};

/// Two high-passes in a row, for the fourth order.
struct LinkwitzRileyHighPass {
  static constexpr std::size_t states = 4;

  template <class P>
  STEREOFIELD_INLINE static P step(Integrator<P>* state, const P& in,
                                   const Array<P, 3>& coefficients) noexcept {
    return HighPass::step(state + 2, HighPass::step(state, in, coefficients), coefficients);
  }

  template <class P>
  static void rescale_state(Integrator<P>* state, const P& in, const Array<P, 3>& from,
                            const Array<P, 3>& to) noexcept {
    HighPass::rescale_state(state + 2, HighPass::rescale_state(state, in, from, to), from, to);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
