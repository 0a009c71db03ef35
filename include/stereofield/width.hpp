#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "detail/block/blend.hpp"
#include "detail/block/mid_side.hpp"
#include "matrix.hpp"
#include "processor.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Makes a stereo signal narrower or wider. The output is M +- width * S, with M = (L + R) / 2, S =
/// (L - R) / 2.
///
/// Width 1 returns the input bit for bit, width 0 gives two identical channels, and mono input
/// passes every uncompensated width unchanged. To widen a mono signal, use `MonoSafeWidener`.
///
///     StereoWidth<float> width;
///     width.set_glide_ms(20);
///     width.prepare(sample_rate);
///     width.set_width(1.5F);
///     width.process(Planar{left, right, frames});
///
/// `process`, `prepare` and the other calls that all processors share are in processor.hpp. See
/// docs/processors.md.
template <std::floating_point T>
class StereoWidth : public Automatable<T, StereoWidth<T>> {
public:
  static constexpr Range<T> width_range{0, 2, 1}; ///< The side's gain.
  /// The time of a crossfade: 0 to 10000 ms.
  static constexpr Range<double> crossfade_ms_range = detail::glide_time_range;

  /// Starts at width 1.
  StereoWidth() noexcept : Automatable<T, StereoWidth>(width_range) {}

  /// Sets the width: 0 is mono, 1 leaves the input alone, and 2 doubles the side.
  void set_width(T value) noexcept { this->change(this->setting(), value); }
  /// The width that was last set. A glide may not have reached it yet.
  [[nodiscard]] T width() const noexcept { return this->setting().target(); }

  /// Keeps the loudness of a wide mix constant. It multiplies by sqrt(2 / (1 + width^2)), which
  /// preserves the power of uncorrelated input.
  void set_compensated(bool on) noexcept { this->change(compensated_, on, crossfade_); }
  /// Whether compensation is on, as last set.
  [[nodiscard]] bool compensated() const noexcept { return compensated_.on(); }

  /// Sets how long `set_compensated` crossfades. Until this is called, that takes the glide time.
  void set_crossfade_ms(double ms) noexcept { crossfade_.set(ms); }
  /// The time of that crossfade.
  [[nodiscard]] double crossfade_ms() const noexcept { return crossfade_.ms(this->glide_ms()); }

  /// The matrix that `process` applies once the glide has ended, within rounding.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    const auto [own, other] = detail::map_frame(at_target(), Frame<T>{1, 0});
    return {own, other, other, own};
  }

private:
  friend detail::Passes<T, StereoWidth>;

  static constexpr T half = static_cast<T>(0.5);

  template <class Gain>
  struct Scale {
    Gain sum;
    Gain difference;

    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in) const noexcept {
      return detail::FromMidSide{}(detail::SumAndDifference<Gain>{sum, difference}(in));
    }
  };

  /// At rest, width 0 gives the same bits on both channels, whatever the input.
  struct MidOnly {
    T gain;

    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in) const noexcept {
      const P mid = (in.left + in.right) * gain;
      return {mid, mid};
    }
  };

  template <class P>
  STEREOFIELD_INLINE static P compensation(const P& amount) noexcept {
    return square_root(half / (P(1) + amount * amount));
  }

  /// The kernel for a width that moves. With compensation it also takes that switch's share.
  struct Moving {
    template <class P, class... Share>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in, const P& amount,
                                                    const Share&... share) const noexcept {
      P gain = half;
      ((gain = detail::blend(gain, compensation(amount), share)), ...);
      return Scale<P>{gain, gain * amount}(in);
    }
  };

  /// Encoding and decoding mid/side would round, so this copies the input where the width is
  /// exactly 1.
  struct ExactAtOne {
    template <class P, class... Share>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in, const P& amount,
                                                    const Share&... share) const noexcept {
      const detail::Stereo<P> out = Moving{}(in, amount, share...);
      const P distance = magnitude(amount - P(1));
      return {select_less(P{}, distance, out.left, in.left),
              select_less(P{}, distance, out.right, in.right)};
    }
  };

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(this->setting());
    visit(compensated_);
  }

  STEREOFIELD_INLINE static std::size_t pass_limit(bool /*moving*/) noexcept { return SIZE_MAX; }

  [[nodiscard]] Scale<T> at_target() const noexcept {
    const T gain = compensated() ? compensation(detail::Scalar<T>(width())).value() : half;
    return {gain, gain * width()};
  }

  void settle(bool /*mono*/) noexcept {
    resting_ = at_target();
    plain_ = !detail::equal(width(), 0) && !detail::equal(width(), 1);
  }

  STEREOFIELD_INLINE void at_rest(const auto& pass) const noexcept {
    if (plain_) [[likely]] {
      pass(Scale<T>{resting_.sum, resting_.difference}); // apart, GCC passes them in registers
    } else {
      width() < 1 ? pass(MidOnly{resting_.sum}) : pass(detail::Copy{});
    }
  }

  STEREOFIELD_INLINE void in_motion(const auto& pass, const auto&... values) const noexcept {
    const auto& widths = this->values_or_ramp(values...);
    const bool may_reach_one = detail::equal(width(), 1) || sizeof...(values) > 0;
    if (!compensated_.rests_at(0)) {
      pass(ExactAtOne{}, widths, compensated_.ramp());
    } else if (may_reach_one) {
      pass(ExactAtOne{}, widths);
    } else {
      pass(Moving{}, widths);
    }
  }

  Scale<T> resting_{};
  bool plain_ = false; ///< neither width 0 nor width 1
  detail::Switch<T> compensated_{false};
  detail::CrossfadeTime crossfade_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
