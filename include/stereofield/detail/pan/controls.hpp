#pragma once

#include <concepts>

#include "../../decibels.hpp"
#include "../motion/time.hpp"
#include "depth.hpp"
#include "render.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Gives a processor, `Base`, the settings that `Panner` and `DualPanner` share.
template <std::floating_point T, class Base>
class PanControls : public Base {
public:
  static constexpr Range<T> gain_range{0, 16, 1}; ///< A factor from 0 to 16, and 1 by default.
  /// The level of a `PanDepth`: -6.02 to 0 dB, and -3.01 by default.
  static constexpr Range<double> center_db_range = pan_depth_range;
  /// The time of a crossfade: 0 to 10000 ms.
  static constexpr Range<double> crossfade_ms_range = glide_time_range;

  /// Sets the volume, which glides in a straight line. Once it has reached 0, the output is exact
  /// silence.
  void set_gain(T factor) noexcept { this->change(gain_, factor); }
  /// The gain that was last set. A glide may not have reached it yet.
  [[nodiscard]] T gain() const noexcept { return gain_.target(); }

  /// Sets the law. A `Panner` applies it to stereo input only in `StereoMode::per_channel`.
  void set_law(PanLaw pan_law) noexcept { set_curve(PanCurve<T>::of(pan_law, unity())); }

  /// Sets a law by its level at the center. That is clamped, and NaN is ignored.
  void set_law(PanDepth depth) noexcept {
    if (!is_nan(depth.center_db)) {
      depth_db_ = clamp(depth.center_db, center_db_range.low, center_db_range.high);
      set_curve(curve_of_depth<T>(depth_db_, unity()));
    }
  }

  /// The law that was last set. After a `PanDepth`, it is the nearest of `linear`,
  /// `constant_power_4_5db` and `constant_power`.
  [[nodiscard]] PanLaw law() const noexcept { return curve().law; }

  /// The level at the center, in dB, of whichever law was last set. It is the level under
  /// `Unity::edge`.
  [[nodiscard]] double center_db() const noexcept {
    const bool is_depth = curve() != PanCurve<T>::of(law(), unity());
    return is_depth ? depth_db_ : db_from_gain(PanCurve<double>::of(law()).boost().center_gain);
  }

  /// Sets where the law's gain is 1.
  void set_unity(Unity place) noexcept { set_curve({curve().sine_share, law(), place}); }
  /// Where the law's gain is 1, as last set.
  [[nodiscard]] Unity unity() const noexcept { return curve().unity; }

  /// Sets how long a change of law, unity or stereo mode crossfades. Until this is called, that
  /// takes the glide time.
  void set_crossfade_ms(double ms) noexcept { crossfade_.set(ms); }
  /// The time of that crossfade.
  [[nodiscard]] double crossfade_ms() const noexcept { return crossfade_.ms(this->glide_ms()); }

protected:
  using Base::Base;

  [[nodiscard]] STEREOFIELD_INLINE Glide<T>& volume() noexcept { return gain_; }
  [[nodiscard]] STEREOFIELD_INLINE const Glide<T>& volume() const noexcept { return gain_; }
  [[nodiscard]] STEREOFIELD_INLINE const PanRules<T>& rules() const noexcept { return rules_; }
  [[nodiscard]] STEREOFIELD_INLINE const PanCurve<T>& curve() const noexcept {
    return rules_.target().curve;
  }

  void set_rule(const PanRule<T>& rule) noexcept { this->change(rules_, rule, crossfade_); }

  STEREOFIELD_INLINE void each_control(const auto& visit) noexcept {
    visit(gain_);
    visit(rules_);
  }

private:
  void set_curve(const PanCurve<T>& next) noexcept { set_rule({next, rules_.target().mode}); }

  Glide<T> gain_{gain_range};
  PanRules<T> rules_{PanRule<T>{}};
  CrossfadeTime crossfade_;
  double depth_db_ = 0; ///< of the latest `PanDepth`, so that it reads back exactly
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
