#pragma once

#include <concepts>
#include <cstddef>

#include "detail/filter/delay_line.hpp"
#include "detail/filter/tap_mix.hpp"
#include "detail/motion/crossfade.hpp"
#include "processor.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// The channel that gets the delayed copy.
enum class HaasSide {
  left,  ///< The left channel is delayed.
  right, ///< The right channel is delayed.
};

inline namespace STEREOFIELD_ABI {

/// Widens by delaying one channel: x[n] * (1 - wet) + x[n - D] * wet. The other is untouched.
///
/// The mono sum of the result is comb-filtered. Where mono matters, use `MonoSafeWidener`. A wet
/// gain of 0 is a bit-exact bypass. With a glide, a change of delay or side crossfades. See
/// docs/wideners.md.
template <std::floating_point T>
class HaasWidener : public TakesMono<T, Processor<T, HaasWidener<T>>> {
public:
  /// The delay in ms. `prepare` can lower its upper end.
  static constexpr Range<T> delay_ms_range{static_cast<T>(0.1L), 30, 5};
  /// The delayed copy's share.
  static constexpr Range<T> wet_gain_range{0, 1, static_cast<T>(0.5)};

  /// Allocates for 48 kHz.
  HaasWidener() = default;

  /// Allocates. The second argument is the longest delay in ms, not a block size. It is clamped to
  /// 0.1 to 30, and lowers a delay that is above it. Returns false, with nothing changed, for a
  /// rate outside 1 kHz to 1536 kHz or a NaN.
  bool prepare(double rate, double max_delay = 30) { return this->prepare_with(rate, max_delay); }

  /// Sets the delay, from 0.1 to `max_delay_ms()`.
  void set_delay_ms(T ms) noexcept {
    delay_ms_ = detail::accept({delay_ms_range.low, max_delay_ms_, 0}, ms, delay_ms_);
    this->change(tap_, {tap_.target().channel, whole_frames(delay_ms_, this->sample_rate())});
  }
  [[nodiscard]] T delay_ms() const noexcept { return delay_ms_; } ///< The delay that was last set.
  /// The longest delay, as given to `prepare`.
  [[nodiscard]] T max_delay_ms() const noexcept { return max_delay_ms_; }

  /// The delay D in frames. It is rounded down, and at least 1.
  [[nodiscard]] std::size_t delay_frames() const noexcept { return tap_.target().delay; }

  /// Sets the share of the delayed copy. Between 0 and 1 the delayed channel is itself
  /// comb-filtered.
  void set_wet_gain(T gain) noexcept { this->change(wet_, gain); }
  /// The wet gain that was last set. A glide may not have reached it yet.
  [[nodiscard]] T wet_gain() const noexcept { return wet_.target(); }

  /// Sets the channel that is delayed, which is the right by default.
  void set_side(HaasSide channel) noexcept {
    this->change(tap_, {channel == HaasSide::left ? 0U : 1U, delay_frames()});
  }
  /// The channel that was last chosen.
  [[nodiscard]] HaasSide side() const noexcept {
    return tap_.target().on_left() ? HaasSide::left : HaasSide::right;
  }

  /// The tail is the delay, or 0 at a wet gain of 0.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return wet_.rests_at(0) ? 0 : tap_.largest([](detail::Tap tap) { return tap.delay; });
  }

  /// The longest tail is the longest delay.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    return whole_frames(max_delay_ms_, this->sample_rate());
  }

private:
  friend detail::Passes<T, HaasWidener>;

  static constexpr auto shortest_ms = static_cast<double>(0.1L);
  static constexpr double longest_ms = 30;

  /// The margin of one `float` epsilon makes 0.7f ms at 10 kHz 7 frames, not 6.
  static std::size_t whole_frames(T ms, double rate) noexcept {
    const double frames =
        detail::ms_to_frames(static_cast<double>(ms), rate) * static_cast<double>(1 + 0x1p-23L);
    return detail::maximum(static_cast<std::size_t>(frames), 1);
  }

  void set_sample_rate(double rate, double max_delay = longest_ms) {
    const auto limit = static_cast<T>(detail::clamp(max_delay, shortest_ms, longest_ms));
    past_.resize(whole_frames(limit, rate), detail::Contiguous::pass);
    max_delay_ms_ = limit;
    delay_ms_ = detail::minimum(delay_ms_, limit);
    tap_.set({tap_.target().channel, whole_frames(delay_ms_, rate)}, 0);
  }

  void each_motion(const auto& visit) noexcept {
    visit(wet_);
    visit(tap_);
  }

  void clear() noexcept { past_.clear(); }

  STEREOFIELD_INLINE void at_rest(const auto& pass) noexcept {
    past_.record(pass);
    if (wet_gain() <= 0) [[unlikely]] {
      pass(detail::Copy{});
    } else if (const detail::Tap tap = tap_.target(); tap.on_left()) {
      pass(Resting<HaasSide::left>{wet_gain()}, tap.in(past_));
    } else {
      pass(Resting<HaasSide::right>{wet_gain()}, tap.in(past_));
    }
    past_.advance(pass.frames);
  }

  void in_motion(const auto& pass) noexcept {
    past_.record(pass);
    wet_.rests_at(0) ? pass(detail::Copy{})
                     : pass(Moving{}, detail::TapMixStream<T>(tap_, past_), wet_.ramp());
    past_.advance(pass.frames);
  }

  template <class P>
  STEREOFIELD_INLINE static P mix(const P& dry, const P& delayed, const P& wet,
                                  const P& dry_loss) noexcept {
    return dry * (P(1) - dry_loss) + delayed * wet;
  }

  template <HaasSide Side>
  struct Resting {
    T wet;

    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in,
                                                    const P& delayed) const noexcept {
      const P mixed = mix<P>(Side == HaasSide::left ? in.left : in.right, delayed, wet, wet);
      return {Side == HaasSide::left ? mixed : in.left, Side == HaasSide::left ? in.right : mixed};
    }
  };

  struct Moving {
    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in,
                                                    const detail::TapMix<P>& taps,
                                                    const P& wet) const noexcept {
      return {taps.on_left ? mix(in.left, taps.signal.left, wet, wet * taps.weight.left) : in.left,
              taps.on_right ? mix(in.right, taps.signal.right, wet, wet * taps.weight.right)
                            : in.right};
    }
  };

  T max_delay_ms_ = static_cast<T>(longest_ms);
  T delay_ms_ = delay_ms_range.initial;
  detail::Glide<T> wet_{wet_gain_range};
  detail::Crossfade<T, detail::Tap> tap_{
      {.delay = whole_frames(delay_ms_, detail::default_sample_rate)}};
  detail::StereoDelay<T> past_{whole_frames(max_delay_ms_, detail::default_sample_rate),
                               detail::Contiguous::pass};
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
