#pragma once

#include <concepts>
#include <cstddef>

#include "detail/filter/mid_side_filter.hpp"
#include "detail/filter/sections.hpp"
#include "mid_side.hpp" // programs rely on it coming with this header

namespace stereofield::inline STEREOFIELD_ABI {

/// Centers the bass: a fourth-order Linkwitz-Riley high-pass on the side, and the matching allpass
/// on the mid. The mono sum stays flat, and mid and side stay in phase, so the image above is kept.
///
/// That allpass raises the peaks of a limited master. `set_keep_mid` avoids it, and gives the side
/// a second-order Butterworth high-pass, at the price of more leakage between left and right near
/// the cutoff. State is at least `double`.
template <std::floating_point T>
class BassMono : public detail::MidSideFilter<T, BassMono<T>> {
public:
  static constexpr Range<T> cutoff_hz_range{20, 500, 120}; ///< It acts as at most 0.49 of the rate.

  /// Starts with the default settings, at 48 kHz.
  BassMono() noexcept = default;

  /// Sets the cutoff. The side is 6 dB down there, or 3 dB with `keep_mid`.
  void set_cutoff_hz(T hz) noexcept { this->change(cutoff_hz_, static_cast<Wide>(hz)); }
  /// The target.
  [[nodiscard]] T cutoff_hz() const noexcept { return static_cast<T>(cutoff_hz_.target()); }

private:
  friend detail::Passes<T, BassMono>;
  friend detail::MidSideFilter<T, BassMono>;

  using Wide = detail::Wide<T>;

  void set_sample_rate(double rate) noexcept {
    both_.set_sample_rate(rate);
    side_.set_sample_rate(rate);
  }
  STEREOFIELD_INLINE void clear_both() noexcept { both_.clear(); }
  STEREOFIELD_INLINE void clear_side() noexcept { side_.clear(); }

  [[nodiscard]] double ring_frames() const noexcept {
    return both_.design().tail_frames(static_cast<double>(cutoff_hz_.target()));
  }

  void each_setting(const auto& visit) noexcept { visit(cutoff_hz_); }

  STEREOFIELD_INLINE void filter_both(auto stretch, detail::PlanarStream<Wide> mid_side) noexcept {
    both_.run(stretch, {mid_side.left, mid_side.right}, cutoff_hz_);
  }

  void filter_side(std::size_t frames, Wide* side) noexcept {
    side_.run(detail::Stretch<>{frames}, {side}, cutoff_hz_);
  }

  detail::Glide<Wide> cutoff_hz_{detail::widened(cutoff_hz_range)};
  detail::FilterBank<Wide, detail::Butterworth, detail::Allpass, detail::LinkwitzRileyHighPass>
      both_;
  detail::FilterBank<Wide, detail::Butterworth, detail::HighPass> side_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
