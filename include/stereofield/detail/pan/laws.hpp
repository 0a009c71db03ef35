#pragma once

#include <concepts>

#include "../../frame.hpp"
#include "../../pan_options.hpp"
#include "../block/driver.hpp"
#include "../motion/range.hpp"
#include "../simd/math.hpp"
#include "../simd/sine.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::floating_point T>
inline constexpr Range<T> pan_range{-1, 1, 0};

/// The kernel from a pan to both gains.
template <PanLaw Law>
struct LawGains {
  static constexpr bool long_formula = true;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const P& pan) const noexcept {
    const Stereo<P> x = shares_apart(pan);
    const Stereo<P> sine = has_sine ? quarter_sine(x, pan) : x;
    return {curve(x.left, sine.left), curve(x.right, sine.right)};
  }

private:
  static constexpr bool has_sine = Law == PanLaw::constant_power ||
                                   Law == PanLaw::constant_power_4_5db ||
                                   Law == PanLaw::sine_4_5db || Law == PanLaw::sine_6db;

  template <class P>
  STEREOFIELD_INLINE static P curve([[maybe_unused]] const P& x,
                                    [[maybe_unused]] const P& sine) noexcept {
    if constexpr (Law == PanLaw::constant_power_4_5db) {
      return (x + sine) * static_cast<typename P::Sample>(0.5);
    } else if constexpr (Law == PanLaw::sine_4_5db) {
      return sine * square_root(sine);
    } else if constexpr (Law == PanLaw::sine_6db) {
      return sine * sine;
    } else if constexpr (Law == PanLaw::square_root_3db) {
      return square_root(x);
    } else if constexpr (Law == PanLaw::square_root_4_5db) {
      return square_root(x * square_root(x));
    } else if constexpr (Law == PanLaw::balanced) {
      return minimum(x + x, P(1));
    } else {
      return sine;
    }
  }
};

/// Returns `run(kernel)` with the law's kernel, so that no loop has to choose.
template <class Run>
STEREOFIELD_INLINE auto with_law(PanLaw law, const Run& run) noexcept {
  switch (law) {
  case PanLaw::constant_power: return run(LawGains<PanLaw::constant_power>{});
  case PanLaw::constant_power_4_5db: return run(LawGains<PanLaw::constant_power_4_5db>{});
  case PanLaw::sine_4_5db: return run(LawGains<PanLaw::sine_4_5db>{});
  case PanLaw::sine_6db: return run(LawGains<PanLaw::sine_6db>{});
  case PanLaw::square_root_3db: return run(LawGains<PanLaw::square_root_3db>{});
  case PanLaw::square_root_4_5db: return run(LawGains<PanLaw::square_root_4_5db>{});
  case PanLaw::balanced: return run(LawGains<PanLaw::balanced>{});
  case PanLaw::linear:
  case PanLaw::constant_power_6db: break;
  }
  return run(LawGains<PanLaw::linear>{});
}

/// Divides by the gain at the center, so that the center is exactly 1.
template <std::floating_point T>
struct UnityAtCenter {
  static constexpr bool long_formula = true;

  T center_gain;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& gains) const noexcept {
    return {gains.left / center_gain, gains.right / center_gain};
  }
};

/// The gains of a law that is known when compiling, which leaves the other laws out.
template <PanLaw Law, std::floating_point T>
STEREOFIELD_INLINE Frame<T> gains_by(T pan) noexcept {
  return to_frame(LawGains<Law>{}(Scalar<T>(pan)));
}

/// A law and the place of its unity gain.
struct PanCurve {
  PanLaw law = PanLaw::constant_power;
  Unity unity = Unity::edge;

  friend bool operator==(const PanCurve&, const PanCurve&) = default;

  template <std::floating_point T>
  [[nodiscard]] Frame<T> gains_at(T pan) const noexcept {
    const Frame<T> gains = edge_gains(pan);
    return unity == Unity::center ? map_frame(centering<T>(), gains) : gains;
  }

  template <std::floating_point T>
  [[nodiscard]] UnityAtCenter<T> centering() const noexcept {
    return {edge_gains(T{0}).left};
  }

private:
  template <std::floating_point T>
  [[nodiscard]] Frame<T> edge_gains(T pan) const noexcept {
    return to_frame(with_law(law, [&](auto kernel) { return kernel(Scalar<T>(pan)); }));
  }
};

/// Applies a volume, and then a gain to each channel.
struct ApplyGains {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const Stereo<P>& gains,
                                          const P& volume) const noexcept {
    return {in.left * volume * gains.left, in.right * volume * gains.right};
  }
};

/// Pans each frame by a law, and gives it a volume.
template <PanLaw Law>
struct PanBy {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& pan,
                                          const P& volume) const noexcept {
    return ApplyGains{}(in, LawGains<Law>{}(pan), volume);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
