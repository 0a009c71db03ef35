#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "../motion/glide.hpp"
#include "../simd/math.hpp"
#include "../simd/sine.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The cosine and sine of pi * hz / rate, whose tangent the bilinear transform maps to `hz`. The
/// frequency acts as at most 0.49 of the rate.
template <class P>
STEREOFIELD_INLINE CosineSine<P> half_angle(const P& hz, double sample_rate) noexcept {
  using T = typename P::Sample;
  return cosine_sine(minimum(hz * (2 / static_cast<T>(sample_rate)), P(static_cast<T>(0.98L))));
}

/// The coefficients of a state-variable filter with trapezoidal integrators: g / n, g^2 / n and
/// (g^2 + k g) / n, with g the tangent, k the damping (1 / Q), and n = 1 + k g + g^2.
template <class P>
STEREOFIELD_INLINE Packs<P, 3> svf_coefficients(const CosineSine<P>& angle,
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
  P above_low; ///< the input less the low-pass
};

/// Runs one frame. Unlike a biquad, it stays accurate far below the sample rate and takes new
/// coefficients on every frame.
template <class P>
STEREOFIELD_INLINE SvfOutput<P> svf_step(P& first, P& second, const P& in,
                                         const Packs<P, 3>& coefficients) noexcept {
  const P drive = in - second;
  const P first_rise = coefficients[0] * drive - coefficients[2] * first;
  const P second_rise = coefficients[0] * first + coefficients[1] * drive;
  const P band = first + first_rise;
  first = band + first_rise;
  second = (second + second_rise) + second_rise;
  return {band, drive - second_rise};
}

/// An integrator's state is its output plus g times its input, so near Nyquist it is many times the
/// signal, and a lower cutoff would play it as a burst. This rewrites the state for the lower g.
/// The low-pass output for `in` stays, and the band-pass one shrinks with g, as it does for any
/// sound above the cutoff. Returns the high-pass output.
template <class P>
STEREOFIELD_INLINE P svf_rescale_state(P& first, P& second, const P& in, const P& damping,
                                       const Packs<P, 3>& from, const Packs<P, 3>& to) noexcept {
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
  return nepers / -std::log(maximum(kept, 1e-3)) + 1;
}

/// Zeroes state that is on its way to being subnormal. Under DC only some of it decays; alone its
/// floor is lower, since zeroing it early would stall the decay of the rest.
template <class P, std::size_t Count>
STEREOFIELD_INLINE void flush(Packs<P, Count>& state) noexcept {
  constexpr auto floor = negligible<typename P::Sample>;
  P size{};
  STEREOFIELD_DETAIL_UNROLL for (const P& value : state.at) {
    size = size + magnitude(value);
  }
  const P limit = select_less(size, P(floor), P(floor), P(floor * floor));
  STEREOFIELD_DETAIL_UNROLL for (P& value : state.at) {
    value = select_less(magnitude(value), limit, P{}, value);
  }
}

/// The design, for a `FilterBank`, of the three paths below.
struct Butterworth {
  static constexpr std::size_t settings = 1;
  static constexpr std::size_t coefficient_count = 3;

  template <class P>
  static constexpr auto damping = std::numbers::sqrt2_v<typename P::Sample>;

  double sample_rate;

  struct Angle {
    double sample_rate;

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const P& hz) const noexcept {
      const CosineSine<P> angle = half_angle(hz, sample_rate);
      return {angle.cosine, angle.sine};
    }
  };

  struct Coefficients {
    static constexpr bool compute_bound = true;

    template <class P>
    STEREOFIELD_INLINE Packs<P, 3> operator()(const Stereo<P>& angle) const noexcept {
      return svf_coefficients<P>({angle.left, angle.right}, damping<P>);
    }
  };

  template <class P>
  STEREOFIELD_INLINE Packs<P, 3> operator()(const P& hz) const noexcept {
    return Coefficients{}(Angle{sample_rate}(hz));
  }

  /// It uses two loops, because one long dependency chain would stall the CPU.
  template <std::floating_point T>
  STEREOFIELD_INLINE void render(auto frames, PacksStream<T, 3> per_frame,
                                 const Ramp<T>& hz) const noexcept {
    map(frames, Angle{sample_rate}, per_frame.pair(), hz);
    map(frames, Coefficients{}, per_frame, per_frame.pair());
  }

  /// The tangent g, as a quotient. A design whose state depends on it has this.
  template <class P>
  STEREOFIELD_INLINE static CosineSine<P> slope(const Packs<P, 3>& coefficients) noexcept {
    return {coefficients[0], coefficients[1]};
  }

  /// How long the paths take to fall from full scale to -100 dBFS. That is 11.5 nepers, and the
  /// rest is for the double poles and the widths.
  [[nodiscard]] double tail_frames(double hz) const noexcept {
    const CosineSine<Scalar<double>> angle = half_angle(Scalar<double>(hz), sample_rate);
    const double loss = (angle.sine * angle.cosine).value() * std::numbers::sqrt2;
    return ring_frames(16.5, std::sqrt((1 - loss) / (1 + loss)));
  }
};

/// What the paths of one Butterworth section share.
struct SecondOrder {
  static constexpr std::size_t states = 2;

  template <class P>
  static P rescale_state(P* state, const P& in, const Packs<P, 3>& from,
                         const Packs<P, 3>& to) noexcept {
    return svf_rescale_state(state[0], state[1], in, P(Butterworth::damping<P>), from, to);
  }
};

/// This path is in phase with `LinkwitzRileyHighPass`.
struct Allpass : SecondOrder {
  template <class P>
  STEREOFIELD_INLINE static P step(P* state, const P& in,
                                   const Packs<P, 3>& coefficients) noexcept {
    return in - svf_step(state[0], state[1], in, coefficients).band * (2 * Butterworth::damping<P>);
  }
};

struct HighPass : SecondOrder {
  template <class P>
  STEREOFIELD_INLINE static P step(P* state, const P& in,
                                   const Packs<P, 3>& coefficients) noexcept {
    const SvfOutput<P> out = svf_step(state[0], state[1], in, coefficients);
    return out.above_low - out.band * Butterworth::damping<P>;
  }
};

/// Two high-passes in a row, for the fourth order.
struct LinkwitzRileyHighPass {
  static constexpr std::size_t states = 4;

  template <class P>
  STEREOFIELD_INLINE static P step(P* state, const P& in,
                                   const Packs<P, 3>& coefficients) noexcept {
    return HighPass::step(state + 2, HighPass::step(state, in, coefficients), coefficients);
  }

  template <class P>
  static void rescale_state(P* state, const P& in, const Packs<P, 3>& from,
                            const Packs<P, 3>& to) noexcept {
    HighPass::rescale_state(state + 2, HighPass::rescale_state(state, in, from, to), from, to);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
