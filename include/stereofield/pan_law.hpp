#pragma once

#include <concepts>

#include "detail/block/pass.hpp"
#include "detail/motion/arc.hpp"
#include "detail/motion/range.hpp"
#include "detail/simd/math.hpp"
#include "detail/simd/sine.hpp"
#include "frame.hpp"

namespace stereofield {

/// The curve g(x). The right gain is g((1 + pan) / 2), the left gain g((1 - pan) / 2).
enum class PanLaw {
  linear,               ///< x: -6.02 dB at the center
  constant_power,       ///< sin(pi x/2): -3.01 dB
  constant_power_4_5db, ///< (x + sin(pi x/2)) / 2: -4.39 dB, not quite its name
  constant_power_6db,   ///< x: the same curve as `linear`
  sine_4_5db,           ///< sin(pi x/2)^1.5: -4.52 dB
  sine_6db,             ///< sin(pi x/2)^2: -6.02 dB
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

/// The gains that `Panner` applies to mono input. `pan` is clamped to -1 to 1, and NaN is the
/// center.
template <std::floating_point T>
[[nodiscard]] Frame<T> pan_gains(PanLaw law, T pan, Unity unity = Unity::edge) noexcept;

namespace detail {

template <std::floating_point T>
inline constexpr Range<T> pan_range{-1, 1, 0};

/// The kernel from a pan to both gains.
template <PanLaw Law>
struct LawGains {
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

/// A division, so that the center is exactly 1.
template <std::floating_point T>
struct UnityAtCenter {
  T center_gain;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& gains) const noexcept {
    return {gains.left / center_gain, gains.right / center_gain};
  }
};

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

  /// The gains of a pass, written to `scratch` in a loop that every layout and caller shares.
  template <class AnyPass, class Pans, class T = typename AnyPass::Sample>
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<T>
  render(const AnyPass& pass, GainScratch<AnyPass, T>& scratch, const Pans& pans) const noexcept {
    const PlanarStream<T> gains = render_edge(pass, scratch.pair(), pans);
    if (unity == Unity::center) {
      pass.fill(gains, centering<T>(), gains);
    }
    return gains;
  }

private:
  template <class AnyPass, std::floating_point T, class Pans>
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<T>
  render_edge(const AnyPass& pass, PlanarStream<T> gains, const Pans& pans) const noexcept {
    if constexpr (std::same_as<Pans, Ramp<T>>) {
      if (law == PanLaw::constant_power && Arc<T>::suits(pans)) [[likely]] {
        return Arc<T>::render(pass, gains, pans);
      }
    }
    with_law(law, [&](auto kernel) STEREOFIELD_INLINE_LAMBDA { pass.fill(gains, kernel, pans); });
    return gains;
  }

  template <std::floating_point T>
  [[nodiscard]] Frame<T> edge_gains(T pan) const noexcept {
    return to_frame(with_law(law, [&](auto kernel) { return kernel(Scalar<T>(pan)); }));
  }

  template <std::floating_point T>
  [[nodiscard]] UnityAtCenter<T> centering() const noexcept {
    return {edge_gains(T{0}).left};
  }
};

} // namespace detail

template <std::floating_point T>
Frame<T> pan_gains(PanLaw law, T pan, Unity unity) noexcept {
  return detail::PanCurve{law, unity}.gains_at(detail::pan_range<T>.accept(pan, 0));
}

} // namespace STEREOFIELD_ABI
} // namespace stereofield
