#pragma once

#include <concepts>

#include "../../formulas.hpp"
#include "../../range.hpp"
#include "../block/driver.hpp"
#include "../simd/math.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::floating_point T>
inline constexpr Range<T> pan_range{-1, 1, 0};

/// A kernel that gives both gains of a pan by a law that is a straight line.
template <PanLaw Law>
struct StraightLaw {
  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const P& pan) const noexcept {
    return law_gains<Law>(pan, {});
  }
};

using Linear = StraightLaw<PanLaw::linear>;
using Balance = StraightLaw<PanLaw::balanced>;

struct ConstantPower {
  static constexpr int quarter_turn = 2;

  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const P& pan) const noexcept {
    return pan_sines(pan);
  }
};

constexpr bool uses_sines(PanLaw law) noexcept {
  return law == PanLaw::constant_power || law == PanLaw::constant_power_4_5db ||
         law == PanLaw::sine_4_5db || law == PanLaw::sine_6db;
}

/// Both gains of a pan by any law, with unity at the edges.
template <class P>
STEREOFIELD_INLINE constexpr Stereo<P> law_gains(PanLaw law, const P& pan) noexcept {
  const Stereo<P> sines = uses_sines(law) ? pan_sines(pan) : Stereo<P>{};
  switch (law) {
  case PanLaw::linear:
  case PanLaw::constant_power_6db: return law_gains<PanLaw::linear>(pan, sines);
  case PanLaw::constant_power_4_5db: return law_gains<PanLaw::constant_power_4_5db>(pan, sines);
  case PanLaw::sine_4_5db: return law_gains<PanLaw::sine_4_5db>(pan, sines);
  case PanLaw::sine_6db: return law_gains<PanLaw::sine_6db>(pan, sines);
  case PanLaw::square_root_3db: return law_gains<PanLaw::square_root_3db>(pan, sines);
  case PanLaw::square_root_4_5db: return law_gains<PanLaw::square_root_4_5db>(pan, sines);
  case PanLaw::balanced: return law_gains<PanLaw::balanced>(pan, sines);
  case PanLaw::constant_power: break;
  }
  return sines;
}

/// A law and the place of its unity gain.
struct PanCurve {
  PanLaw law = PanLaw::constant_power;
  Unity unity = Unity::edge;

  friend bool operator==(const PanCurve&, const PanCurve&) = default;

  template <std::floating_point T>
  [[nodiscard]] constexpr Frame<T> gains_at(T pan) const noexcept {
    return to_frame(with_unity(to_stereo(edge_gains(pan)), center_gain<T>()));
  }

  /// What `with_unity` divides by, so that the center is exactly 1.
  template <std::floating_point T>
  [[nodiscard]] constexpr T center_gain() const noexcept {
    return unity == Unity::center ? edge_gains(T{0}).left : 1;
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE constexpr Stereo<P>
  with_unity(const Stereo<P>& gains, typename P::Sample center) const noexcept {
    return unity == Unity::center ? Stereo<P>{gains.left / center, gains.right / center} : gains;
  }

private:
  template <std::floating_point T>
  [[nodiscard]] STEREOFIELD_NOINLINE constexpr Frame<T> edge_gains(T pan) const noexcept {
    return to_frame(law_gains(law, Scalar<T>(pan)));
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
