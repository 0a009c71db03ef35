#pragma once

#include <concepts>
#include <cstddef>

#include "sections.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The design and the path, for a `FilterBank`, of the low-pass 1 / (1 + j tan(pi f / rate) / g),
/// with g = tan(pi hz / rate). Its one coefficient is g / (1 + g).
struct OnePole {
  static constexpr std::size_t settings = 1;
  static constexpr std::size_t coefficient_count = 1;

  SampleRate rate;

  template <class P>
  STEREOFIELD_INLINE Array<P, 1> operator()(const P& hz) const noexcept {
    const CosineSine<P> angle = half_angle(hz, rate);
    return {angle.sine / (angle.sine + angle.cosine)};
  }

  template <std::floating_point T>
  STEREOFIELD_INLINE void render(auto frames, ArrayStream<T, 1> per_frame,
                                 const auto& hz) const noexcept {
    map(frames, *this, per_frame, hz);
  }

  template <class P>
  STEREOFIELD_INLINE static CosineSine<P> slope(const Array<P, 1>& coefficients) noexcept {
    return {P(1) - coefficients[0], coefficients[0]};
  }

  /// How long the low-pass, times `gain`, takes to fall from full scale to -100 dBFS.
  [[nodiscard]] double tail_frames(double hz, double gain) const noexcept {
    const double pole = 1 - 2 * (*this)(Scalar<double>(hz))[0].value();
    return gain > 1e-6_f64 ? ring_frames(std::log(gain * 1'000'000), magnitude(pole)) : 0;
  }

  struct LowPass {
    static constexpr std::size_t states = 1;

    template <class P>
    STEREOFIELD_INLINE static P step(Integrator<P>* state, const P& in,
                                     const Array<P, 1>& coefficients) noexcept {
      const P rise = (in - state[0].value) * coefficients[0];
      const P low = state[0].value + rise;
      state[0].rise(rise + rise);
      return low;
    }

    /// This does for one integrator what `svf_rescale_state` does for two.
    template <class P>
    static void rescale_state(Integrator<P>* state, const P& in, const Array<P, 1>& from,
                              const Array<P, 1>& to) noexcept {
      const P low = step(state, in, from);
      state[0] = low - (in - low) * to[0] / (P(1) - to[0]);
    }
  };
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
