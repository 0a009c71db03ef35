#pragma once

#include <concepts>
#include <cstddef>
#include <numbers>

#include "../simd/math.hpp"
#include "../simd/sine.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The cosine and sine of pi * hz / rate, whose tangent the bilinear transform maps to `hz`. Held
/// below Nyquist.
template <class P>
STEREOFIELD_INLINE CosineSine<P> half_angle(const P& hz, double sample_rate) noexcept {
  using T = typename P::Sample;
  return cosine_sine(minimum(hz * (2 / static_cast<T>(sample_rate)), P(static_cast<T>(0.98L))));
}

/// The tuning of a state-variable filter with trapezoidal integrators: g / n, g^2 / n and (g^2 + k
/// g) / n, with g the tangent, k the damping (1 / Q), and n = 1 + k g + g^2.
template <class P>
STEREOFIELD_INLINE Packs<P, 3> svf_tuning(const CosineSine<P>& angle, const P& damping) noexcept {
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

/// One frame. Unlike a biquad, it stays accurate far below the sample rate and can be retuned on
/// every frame.
template <class P>
STEREOFIELD_INLINE SvfOutput<P> svf_step(P& first, P& second, const P& in,
                                         const Packs<P, 3>& tuning) noexcept {
  const P drive = in - second;
  const P first_rise = tuning[0] * drive - tuning[2] * first;
  const P second_rise = tuning[0] * first + tuning[1] * drive;
  const P band = first + first_rise;
  first = band + first_rise;
  second = (second + second_rise) + second_rise;
  return {band, drive - second_rise};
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
  static constexpr std::size_t coefficients = 3;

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

  struct Tuning {
    template <class P>
    STEREOFIELD_INLINE Packs<P, 3> operator()(const Stereo<P>& angle) const noexcept {
      return svf_tuning<P>({angle.left, angle.right}, damping<P>);
    }
  };

  template <class P>
  STEREOFIELD_INLINE Packs<P, 3> operator()(const P& hz) const noexcept {
    return Tuning{}(Angle{sample_rate}(hz));
  }

  /// In two passes: the processor cannot see past one long chain of operations to the next pack.
  STEREOFIELD_INLINE void render(const auto& pass, auto& tunings, const auto& hz) const noexcept {
    pass.fill(tunings.pair(), Angle{sample_rate}, hz.ramp());
    pass.fill(tunings.all(), Tuning{}, tunings.pair());
  }
};

/// Second order, and in phase with `LinkwitzRileyHighPass`.
struct Allpass {
  static constexpr std::size_t states = 2;

  template <class P>
  STEREOFIELD_INLINE static P step(P* state, const P& in, const Packs<P, 3>& tuning) noexcept {
    return in - svf_step(state[0], state[1], in, tuning).band * (2 * Butterworth::damping<P>);
  }
};

struct HighPass {
  static constexpr std::size_t states = 2;

  template <class P>
  STEREOFIELD_INLINE static P step(P* state, const P& in, const Packs<P, 3>& tuning) noexcept {
    const SvfOutput<P> out = svf_step(state[0], state[1], in, tuning);
    return out.above_low - out.band * Butterworth::damping<P>;
  }
};

/// Fourth order.
struct LinkwitzRileyHighPass {
  static constexpr std::size_t states = 4;

  template <class P>
  STEREOFIELD_INLINE static P step(P* state, const P& in, const Packs<P, 3>& tuning) noexcept {
    return HighPass::step(state + 2, HighPass::step(state, in, tuning), tuning);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
