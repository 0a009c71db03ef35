#pragma once

#include <concepts>

#include "detail/math.hpp"
#include "detail/range.hpp"
#include "detail/sine.hpp"
#include "frame.hpp"

namespace stereofield {

/// The curve g(x). The right gain is g((1 + pan) / 2), the left gain g((1 - pan) / 2).
enum class PanLaw {
  linear,               ///< x: -6.02 dB at the center
  constant_power,       ///< sin(πx/2): -3.01 dB
  constant_power_4_5db, ///< (x + sin(πx/2)) / 2: -4.39 dB, not quite its name
  constant_power_6db,   ///< x: the same curve as `linear`
  sine_4_5db,           ///< sin(πx/2)^1.5: -4.52 dB
  sine_6db,             ///< sin(πx/2)^2: -6.02 dB
  square_root_3db,      ///< x^0.5: -3.01 dB
  square_root_4_5db,    ///< x^0.75: -4.52 dB
  balanced,             ///< min(1, 2x): 0 dB
};

/// Where a law's gain is 1.
enum class Unity {
  edge,   ///< at a hard pan, so nothing is boosted
  center, ///< at the center, as in JUCE
};

inline namespace STEREOFIELD_ABI {
namespace detail {

template <std::floating_point T>
inline constexpr Range<T> pan_range{-1, 1, 0};

/// The laws that shape a quarter sine.
template <class P>
STEREOFIELD_INLINE P bend_sine(PanLaw law, const P& x, const P& sine) noexcept {
  switch (law) {
  case PanLaw::constant_power_4_5db: return (x + sine) * static_cast<typename P::Sample>(0.5);
  case PanLaw::sine_4_5db: return sine * square_root(sine);
  default: return sine * sine;
  }
}

template <class P>
STEREOFIELD_INLINE Stereo<P> law_gains(PanLaw law, const P& pan) noexcept {
  const P half = static_cast<typename P::Sample>(0.5);
  const P offset = pan * half;
  const Stereo<P> x{half - offset, half + offset};

  if (law == PanLaw::constant_power || law == PanLaw::constant_power_4_5db ||
      law == PanLaw::sine_4_5db || law == PanLaw::sine_6db) [[likely]] {
    const Stereo<P> sine = quarter_sine(x, pan);
    if (law == PanLaw::constant_power) [[likely]] {
      return sine;
    }
    return {bend_sine(law, x.left, sine.left), bend_sine(law, x.right, sine.right)};
  }
  switch (law) {
  case PanLaw::square_root_3db: return {square_root(x.left), square_root(x.right)};
  case PanLaw::square_root_4_5db:
    return {square_root(x.left * square_root(x.left)), square_root(x.right * square_root(x.right))};
  case PanLaw::balanced: return {minimum(x.left + x.left, P(1)), minimum(x.right + x.right, P(1))};
  default: return x;
  }
}

/// A law and the place of its unity gain.
template <std::floating_point T>
class PanCurve {
public:
  PanCurve(PanLaw law, Unity unity) noexcept : law_(law), unity_(unity) {
    if (unity == Unity::center) {
      center_gain_ = law_gains(law, Scalar<T>{}).left.value();
    }
  }

  [[nodiscard]] PanLaw law() const noexcept { return law_; }
  [[nodiscard]] Unity unity() const noexcept { return unity_; }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> gains(const P& pan) const noexcept {
    const Stereo<P> edge = law_gains(law_, pan);
    if (unity_ == Unity::center) [[unlikely]] {
      // A division, so that the center is exactly 1.
      return {edge.left / center_gain_, edge.right / center_gain_};
    }
    return edge;
  }

private:
  PanLaw law_;
  Unity unity_;
  T center_gain_ = 1;
};

} // namespace detail

/// The gains that `Panner` applies to mono input. `pan` is clamped to ±1, and NaN is the center.
template <std::floating_point T>
[[nodiscard]] Frame<T> pan_gains(PanLaw law, T pan, Unity unity = Unity::edge) noexcept {
  const detail::Scalar<T> position = detail::pan_range<T>.accept(pan, 0);
  return detail::to_frame(detail::PanCurve<T>(law, unity).gains(position));
}

} // namespace STEREOFIELD_ABI
} // namespace stereofield
