#pragma once

#include <concepts>

#include "../../frame.hpp"
#include "../../pan_options.hpp"
#include "../../range.hpp"
#include "../block/driver.hpp"
#include "../simd/math.hpp"
#include "../simd/sine.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::floating_point T>
inline constexpr Range<T> pan_range{-1, 1, 0};

/// These kernels give both gains of a pan, by the laws that have loops of their own.
struct Linear {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const P& pan) const noexcept {
    return shares_apart(pan);
  }
};

struct ConstantPower {
  static constexpr int quarter_turn = 2;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const P& pan) const noexcept {
    return quarter_sine(shares_apart(pan), pan);
  }
};

struct Balance {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const P& pan) const noexcept {
    return {minimum(P(1) - pan, P(1)), minimum(P(1) + pan, P(1))};
  }
};

template <class P>
STEREOFIELD_INLINE Stereo<P> square_roots(const Stereo<P>& x) noexcept {
  return {square_root(x.left), square_root(x.right)};
}

template <class P>
STEREOFIELD_INLINE Stereo<P> products(const Stereo<P>& a, const Stereo<P>& b) noexcept {
  return {a.left * b.left, a.right * b.right};
}

/// The gains of `constant_power_4_5db`.
template <class P>
STEREOFIELD_INLINE Stereo<P> halfway(const Stereo<P>& linear, const Stereo<P>& sines) noexcept {
  const P half = static_cast<typename P::Sample>(0.5);
  return products(sum_of(linear, sines), {half, half});
}

/// Both gains of a pan by any law, with unity at the edges.
template <class P>
STEREOFIELD_INLINE Stereo<P> law_gains(PanLaw law, const P& pan) noexcept {
  Stereo<P> x = shares_apart(pan);
  if (law == PanLaw::balanced) {
    return Balance{}(pan);
  }
  if (law == PanLaw::square_root_3db || law == PanLaw::square_root_4_5db) {
    const Stereo<P> roots = square_roots(x);
    return law == PanLaw::square_root_3db ? roots : square_roots(products(x, roots));
  }
  if (law == PanLaw::linear || law == PanLaw::constant_power_6db) {
    return x;
  }
  const Stereo<P> sines = ConstantPower{}(pan);
  if (law == PanLaw::sine_4_5db || law == PanLaw::sine_6db) {
    return products(sines, law == PanLaw::sine_6db ? sines : square_roots(sines));
  }
  return law == PanLaw::constant_power_4_5db ? halfway(x, sines) : sines;
}

/// A law and the place of its unity gain.
struct PanCurve {
  PanLaw law = PanLaw::constant_power;
  Unity unity = Unity::edge;

  friend bool operator==(const PanCurve&, const PanCurve&) = default;

  template <std::floating_point T>
  [[nodiscard]] Frame<T> gains_at(T pan) const noexcept {
    return to_frame(with_unity(to_stereo(edge_gains(pan)), center_gain<T>()));
  }

  /// What `with_unity` divides by, so that the center is exactly 1.
  template <std::floating_point T>
  [[nodiscard]] T center_gain() const noexcept {
    return unity == Unity::center ? edge_gains(T{0}).left : 1;
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> with_unity(const Stereo<P>& gains,
                                                        typename P::Sample center) const noexcept {
    return unity == Unity::center ? Stereo<P>{gains.left / center, gains.right / center} : gains;
  }

private:
  template <std::floating_point T>
  [[nodiscard]] STEREOFIELD_NOINLINE Frame<T> edge_gains(T pan) const noexcept {
    return to_frame(law_gains(law, Scalar<T>(pan)));
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
