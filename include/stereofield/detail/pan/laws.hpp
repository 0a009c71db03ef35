#pragma once

// The pan laws of formulas.hpp as kernels, for a law that is chosen at run time.

#include <concepts>

#include "../../formulas.hpp"
#include "../../range.hpp"
#include "../block/frames.hpp"

STEREOFIELD_DETAIL_BEGIN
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

/// The curve of a `PanDepth`, from the sines of a pan. With shares of 0, a half and 1 it gives the
/// bits of the classic laws. It also clamps sines that an arc's rounding has taken past 0 or 1.
template <std::floating_point T>
struct DepthShape {
  static constexpr bool compute_bound = true;

  T sine_share;

  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const P& pan,
                                                    const Stereo<P>& sines) const noexcept {
    const Stereo<P> x = shares_apart(pan);
    const P line_share = P(1) - sine_share;
    return {clamp(x.left * line_share + sines.left * sine_share, 0, 1),
            clamp(x.right * line_share + sines.right * sine_share, 0, 1)};
  }
};

/// Gives both gains of a pan from its sines, with unity at the edges.
template <PanLaw Law>
struct LawShape {
  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const P& pan,
                                                    const Stereo<P>& sines) const noexcept {
    return law_gains<Law>(pan, sines);
  }
};

/// Calls `visit` with the `LawShape` of a law that is not a mix of the line and the sine.
STEREOFIELD_INLINE constexpr auto with_shape(PanLaw law, const auto& visit) noexcept {
  if (law == PanLaw::sine_6db || law == PanLaw::sine_4_5db) {
    return law == PanLaw::sine_6db ? visit(LawShape<PanLaw::sine_6db>{})
                                   : visit(LawShape<PanLaw::sine_4_5db>{});
  }
  if (law == PanLaw::square_root_3db || law == PanLaw::square_root_4_5db) {
    return law == PanLaw::square_root_3db ? visit(LawShape<PanLaw::square_root_3db>{})
                                          : visit(LawShape<PanLaw::square_root_4_5db>{});
  }
  return law == PanLaw::balanced ? visit(LawShape<PanLaw::balanced>{})
                                 : visit(LawShape<PanLaw::linear>{});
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

/// A law and the place of its unity gain. The gains take up to three steps: `DepthShape` if the
/// curve uses sines, `AnyLaw` if it has a shape of its own, and `Boost` for unity at the center.
template <std::floating_point T>
struct PanCurve {
  T sine_share = 1;                    ///< the b of a `PanDepth`
  PanLaw law = PanLaw::constant_power; ///< for a `PanDepth`, the nearest classic one
  Unity unity = Unity::edge;

  STEREOFIELD_DETAIL_BEGIN_EXACT
  friend bool operator==(const PanCurve&, const PanCurve&) = default;
  STEREOFIELD_DETAIL_END_EXACT

  STEREOFIELD_INLINE static constexpr PanCurve of(PanLaw named,
                                                  Unity place = Unity::edge) noexcept {
    if (named == PanLaw::constant_power_4_5db) {
      return {one_half<T>, named, place};
    }
    const bool all_sine = named == PanLaw::constant_power || is_power_of_sine(named);
    return {all_sine ? T{1} : T{0}, named, place};
  }

  [[nodiscard]] STEREOFIELD_INLINE constexpr bool uses_sines() const noexcept {
    return sine_share > 0;
  }

  [[nodiscard]] STEREOFIELD_INLINE constexpr bool has_own_shape() const noexcept {
    return !uses_sines() || is_power_of_sine(law);
  }

  /// Whether the gains are those of `balanced`, whose center is 1 already, or of `linear`.
  [[nodiscard]] STEREOFIELD_INLINE constexpr bool is_straight() const noexcept {
    const bool is_linear = law == PanLaw::linear || law == PanLaw::constant_power_6db;
    return law == PanLaw::balanced || (is_linear && !uses_sines() && unity == Unity::edge);
  }

  [[nodiscard]] STEREOFIELD_NOINLINE constexpr Frame<T> gains_at(T pan) const noexcept {
    const Frame<T> gains = edge_gains(pan);
    return unity == Unity::center ? to_frame(boost()(to_stereo(gains))) : gains;
  }

  /// Gives the same as `gains_at`. The default law and the balance are inline here, which speeds up
  /// a setter that is called before each frame.
  [[nodiscard]] STEREOFIELD_INLINE Frame<T> inline_gains_at(T pan) const noexcept {
    if (*this == PanCurve{}) [[likely]] {
      return to_frame(pan_sines(Scalar<T>(pan)));
    }
    return law == PanLaw::balanced ? to_frame(law_gains<PanLaw::balanced>(Scalar<T>(pan), {}))
                                   : gains_at(pan);
  }

  [[nodiscard]] constexpr Boost<T> boost() const noexcept { return {edge_gains(0).left}; }

private:
  STEREOFIELD_INLINE static constexpr bool is_power_of_sine(PanLaw named) noexcept {
    return named == PanLaw::sine_4_5db || named == PanLaw::sine_6db;
  }

  [[nodiscard]] STEREOFIELD_NOINLINE constexpr Frame<T> edge_gains(T position) const noexcept {
    const Scalar<T> pan = position;
    const Stereo<Scalar<T>> mixed = DepthShape<T>{sine_share}(pan, pan_sines(pan));
    return to_frame(has_own_shape() ? AnyLaw{law}(pan, mixed) : mixed);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
