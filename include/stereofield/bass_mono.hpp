#pragma once

#include <concepts>

#include "detail/filters.hpp"
#include "detail/recursive.hpp"
#include "mid_side.hpp"

namespace stereofield::inline STEREOFIELD_ABI {
namespace detail {

template <std::floating_point T>
class BassMonoFilter {
public:
  static constexpr Range<T> range{20, 500, 120};

  explicit BassMonoFilter(double sample_rate) noexcept : sample_rate_(sample_rate) {}

  void reset() noexcept { *this = BassMonoFilter(sample_rate_); }

  STEREOFIELD_INLINE Frame<T> step(Frame<T> frame, T cutoff_hz) noexcept {
    if (cutoff_hz != tuned_hz_) [[unlikely]] {
      tuned_hz_ = cutoff_hz;
      tuning_ = butterworth(static_cast<Wide<T>>(cutoff_hz), sample_rate_);
    }
    const MidSide<Wide<T>> codec;
    const auto [mid, side] = codec.encode(sanitized(frame));
    const auto [left, right] =
        codec.decode({mid_.allpass(mid, tuning_).value(), side_.step(side, tuning_).value()});
    return {static_cast<T>(left), static_cast<T>(right)};
  }

private:
  double sample_rate_;
  T tuned_hz_ = 0;
  SvfTuning<Scalar<Wide<T>>> tuning_;
  ScalarSvf<Wide<T>> mid_;
  LinkwitzRileyHighPass<Wide<T>> side_;
};

} // namespace detail

/// Centers the bass: a fourth-order Linkwitz-Riley high-pass on the side, and the matching allpass
/// on the mid. The mono sum stays flat, and mid and side stay in phase, so the image above is kept.
///
/// No setting is neutral: the phase always turns around the cutoff. State is at least `double`.
template <std::floating_point T>
class BassMono : public detail::Recursive<T, detail::BassMonoFilter<T>> {
public:
  BassMono() noexcept = default;

  /// 20 to 500, default 120. The side is 6 dB down there.
  void set_cutoff_hz(T hz) noexcept { this->set_setting(hz); }
  [[nodiscard]] T cutoff_hz() const noexcept { return this->setting(); }
};

} // namespace stereofield::inline STEREOFIELD_ABI
