#pragma once

// The pan laws of formulas.hpp as kernels, for a law that is chosen at run time.

#include <concepts>

#include "../../formulas.hpp"
#include "../../range.hpp"
#include "../block/frames.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::floating_point T>
inline constexpr Range<T> pan_range{-1, 1, 0};

/// Gives both gains of a pan by the default law.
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

/// Gives both gains of a pan from its sines, with unity at the edges.
template <PanLaw Law>
struct LawShape {
  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const P& pan,
                                                    const Stereo<P>& sines) const noexcept {
    return law_gains<Law>(pan, sines);
  }
};

/// Calls `visit` with the `LawShape` of a law.
STEREOFIELD_INLINE constexpr auto with_shape(PanLaw law, const auto& visit) noexcept {
  switch (law) {
  case PanLaw::linear:
  case PanLaw::constant_power_6db: return visit(LawShape<PanLaw::linear>{});
  case PanLaw::constant_power_4_5db: return visit(LawShape<PanLaw::constant_power_4_5db>{});
  case PanLaw::sine_4_5db: return visit(LawShape<PanLaw::sine_4_5db>{});
  case PanLaw::sine_6db: return visit(LawShape<PanLaw::sine_6db>{});
  case PanLaw::square_root_3db: return visit(LawShape<PanLaw::square_root_3db>{});
  case PanLaw::square_root_4_5db: return visit(LawShape<PanLaw::square_root_4_5db>{});
  case PanLaw::balanced: return visit(LawShape<PanLaw::balanced>{});
  case PanLaw::constant_power: break;
  }
  return visit(LawShape<PanLaw::constant_power>{});
}

/// The same kernel for a law that is chosen at run time.
struct AnyLaw {
  static constexpr bool compute_bound = true;

  PanLaw law;

  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const P& pan,
                                                    const Stereo<P>& sines) const noexcept {
    return with_shape(law, [&](auto shape) STEREOFIELD_INLINE_LAMBDA { return shape(pan, sines); });
  }
};

/// Moves a law's unity to the center. It divides, so that the center is exactly 1.
template <std::floating_point T>
struct Boost {
  static constexpr bool compute_bound = true;

  T center_gain;

  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const Stereo<P>& gains) const noexcept {
    return {gains.left / center_gain, gains.right / center_gain};
  }
};

/// A law and the place of its unity gain.
struct PanCurve {
  PanLaw law = PanLaw::constant_power;
  Unity unity = Unity::edge;

  friend bool operator==(const PanCurve&, const PanCurve&) = default;

  /// Whether the gains are those of `balanced`, whose center is 1 already, or of `linear`.
  [[nodiscard]] STEREOFIELD_INLINE constexpr bool is_straight() const noexcept {
    return law == PanLaw::balanced ||
           (unity == Unity::edge && (law == PanLaw::linear || law == PanLaw::constant_power_6db));
  }

  template <std::floating_point T>
  [[nodiscard]] STEREOFIELD_NOINLINE constexpr Frame<T> gains_at(T pan) const noexcept {
    const Frame<T> gains = edge_gains(pan);
    return unity == Unity::center ? to_frame(boost<T>()(to_stereo(gains))) : gains;
  }

  /// The same with the default and the balance inline, for a setter before each frame.
  template <std::floating_point T>
  [[nodiscard]] STEREOFIELD_INLINE Frame<T> inline_gains_at(T pan) const noexcept {
    if (*this == PanCurve{}) [[likely]] {
      return to_frame(pan_sines(Scalar<T>(pan)));
    }
    return law == PanLaw::balanced ? to_frame(law_gains<PanLaw::balanced>(Scalar<T>(pan), {}))
                                   : gains_at(pan);
  }

  template <std::floating_point T>
  [[nodiscard]] constexpr Boost<T> boost() const noexcept {
    return {edge_gains(T{0}).left};
  }

private:
  template <std::floating_point T>
  [[nodiscard]] STEREOFIELD_NOINLINE constexpr Frame<T> edge_gains(T position) const noexcept {
    const Scalar<T> pan = position;
    return to_frame(AnyLaw{law}(pan, pan_sines(pan)));
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
