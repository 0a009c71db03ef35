#pragma once

// The kernels of a pan that moves by a classic law or as a balance, on the line or on the arc.

#include <concepts>
#include <cstdint>

#include "../motion/arc.hpp"
#include "../motion/setting.hpp"
#include "laws.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Applies a gain to each channel, times the volume if there is one.
struct ApplyGains {
  template <class P, class... Volume>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const Stereo<P>& gains,
                                          const Volume&... volume) const noexcept {
    return {in.left * (gains.left * ... * volume), in.right * (gains.right * ... * volume)};
  }
};

/// Pans each frame by the formula of a law.
template <class Law>
struct PanBy {
  Law law;

  template <class P, class... Volume>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& pan,
                                          const Volume&... volume) const noexcept {
    return ApplyGains{}(in, law(pan), volume...);
  }
};

/// The formula of either law that the arc serves, for pans that follow none.
struct ArcLaw {
  bool is_halfway;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const P& pan) const noexcept {
    const Stereo<P> sines = ConstantPower{}(pan);
    return is_halfway ? law_gains<PanLaw::constant_power_4_5db>(pan, sines) : sines;
  }
};

template <std::floating_point T>
inline constexpr Ramp<T> full_volume{1, 1, 0, 0, 0};

template <std::floating_point T>
STEREOFIELD_INLINE bool is_full(const Ramp<T>& volumes) noexcept {
  return volumes.remaining == 0 && equal(volumes.target, 1);
}

/// The gains of a pan on the arc, times a volume. The loop itself skips what a glide does not need,
/// which costs less than the code of a loop for each case.
template <std::floating_point T>
struct ArcGains {
  Arc<ConstantPower, T> arc;
  const Ramp<T>* volumes;
  bool is_halfway;

  /// Turns the arc into the gains.
  struct Finish {
    Line<T> pans;
    Line<T> volumes;
    bool is_halfway;
    bool has_volume;
    bool nears_edge;
    bool is_needed = is_halfway || has_volume || nears_edge;

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(Stereo<P> gains, std::size_t i) const noexcept {
      if (is_needed) {
        if (nears_edge) {
          gains = {clamp(gains.left, 0, 1), clamp(gains.right, 0, 1)};
        }
        if (is_halfway) {
          gains = law_gains<PanLaw::constant_power_4_5db>(pans.template load<P>(i), gains);
        }
        if (has_volume) {
          const P volume = volumes.template load<P>(i);
          gains = {gains.left * volume, gains.right * volume};
        }
      }
      return gains;
    }
  };

  [[nodiscard]] STEREOFIELD_INLINE Finish finish() const noexcept {
    // Rounding can take a gain past 0 or 1, but only within a thousandth of a hard pan.
    const T farthest = maximum(magnitude(arc.ramp->start), magnitude(arc.ramp->target));
    return {arc.ramp->line(), volumes->line(), is_halfway, !is_full(*volumes),
            farthest > static_cast<T>(0.999L)};
  }

  class Tables {
  public:
    static constexpr bool compute_bound = true;

    template <class P>
    STEREOFIELD_INLINE Tables(const ArcGains& gains, std::size_t frames, Lanes<P> pack) noexcept
        : arc_(gains.arc, frames, pack), finish_(gains.finish()) {}

    template <class P>
    [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t i) noexcept {
      return finish_(arc_.template load<P>(i), i);
    }

  private:
    typename Arc<ConstantPower, T>::Tables arc_;
    Finish finish_;
  };

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t i) const noexcept {
    return finish()(arc.template load<P>(i), i);
  }
};

/// The kernel that moves a pan. `other` is none: such gains go through scratch.
enum class PanKernel : std::uint8_t { arc, line, halfway, balance, other };

constexpr PanKernel kernel_for(PanLaw law) noexcept {
  if (law == PanLaw::linear || law == PanLaw::constant_power_6db) {
    return PanKernel::line;
  }
  if (law == PanLaw::constant_power_4_5db) {
    return PanKernel::halfway;
  }
  return law == PanLaw::constant_power ? PanKernel::arc : PanKernel::other;
}

template <class Law, std::floating_point T>
STEREOFIELD_INLINE void pan_on_line(const auto& pass, const auto& pans,
                                    const Ramp<T>& volumes) noexcept {
  is_full(volumes) ? pass(PanBy<Law>{}, pans) : pass(PanBy<Law>{}, pans, volumes);
}

template <std::floating_point T>
STEREOFIELD_INLINE void pan_on_arc(const auto& pass, bool is_halfway, const Ramp<T>& pans,
                                   const Ramp<T>& volumes) noexcept {
  const ArcGains<T> gains{{&pans}, &volumes, is_halfway};
  gains.arc.is_usable() ? pass(ApplyGains{}, gains)
                        : pass(PanBy<ArcLaw>{{is_halfway}}, pans, volumes);
}

/// The caller's values follow no arc.
template <std::floating_point T>
STEREOFIELD_INLINE void pan_on_arc(const auto& pass, bool is_halfway, const SettingStream<T>& pans,
                                   const Ramp<T>& volumes) noexcept {
  pass(PanBy<ArcLaw>{{is_halfway}}, pans, volumes);
}

/// Does a pass with any kernel but `other`. Only stereo input has a balance.
template <class AnyPass, std::floating_point T>
STEREOFIELD_INLINE void move_pan(PanKernel kernel, const AnyPass& pass, const auto& pans,
                                 const Ramp<T>& volumes) noexcept {
  if (kernel == PanKernel::line) {
    pan_on_line<Linear>(pass, pans, volumes);
  } else if (kernel != PanKernel::balance) {
    pan_on_arc(pass, kernel == PanKernel::halfway, pans, volumes);
  } else if constexpr (!AnyPass::mono) {
    pan_on_line<Balance>(pass, pans, volumes);
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
