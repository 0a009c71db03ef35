#pragma once

#include <concepts>

#include "detail/filter/mid_side_filter.hpp"
#include "detail/filter/sections.hpp"
#include "mid_side.hpp" // programs rely on it coming with this header

namespace stereofield::inline STEREOFIELD_ABI {

/// Centers the bass: a fourth-order Linkwitz-Riley high-pass on the side, and the matching allpass
/// on the mid. The mono sum stays flat, and mid and side stay in phase, so the image above is kept.
///
/// That allpass raises the peaks of a limited master; `set_keep_mid` avoids it. State is at least
/// `double`.
template <std::floating_point T>
class BassMono : public detail::MidSideFilter<T, BassMono<T>> {
public:
  BassMono() noexcept = default;

  /// 20 to 500, default 120. The side is 6 dB down there, or 3 dB with `keep_mid`.
  void set_cutoff_hz(T hz) noexcept { this->change(cutoff_hz_, static_cast<Wide>(hz)); }
  [[nodiscard]] T cutoff_hz() const noexcept { return static_cast<T>(cutoff_hz_.target()); }

  /// Leaves the mid untouched, and gives the side a second-order Butterworth high-pass. The price
  /// is more leakage between left and right near the cutoff. Default false.
  void set_keep_mid(bool on) noexcept { this->change(banks_.keep_mid, on); }
  [[nodiscard]] bool keep_mid() const noexcept { return banks_.keep_mid.on(); }

private:
  friend detail::Processor<T, BassMono>;
  friend detail::MidSideFilter<T, BassMono>;

  using Wide = detail::Wide<T>;

  void adopt(double rate) noexcept { banks_.adopt(rate); }
  void clear() noexcept { banks_.clear(); }

  void each_setting(const auto& visit) noexcept {
    visit(cutoff_hz_);
    visit(banks_.keep_mid);
  }

  STEREOFIELD_INLINE void filter(const auto& pass, detail::PlanarStream<Wide> mid_side) noexcept {
    banks_.run(pass, mid_side, cutoff_hz_);
  }

  detail::Glide<Wide> cutoff_hz_{{20, 500, 120}};
  detail::MidSideBanks<Wide, detail::Butterworth, detail::Allpass, detail::LinkwitzRileyHighPass,
                       detail::HighPass>
      banks_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
