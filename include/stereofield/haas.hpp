#pragma once

#include <concepts>
#include <cstddef>

#include "detail/crossfade.hpp"
#include "detail/driver.hpp"
#include "detail/glide.hpp"
#include "detail/history.hpp"
#include "frame.hpp"
#include "views.hpp"

namespace stereofield {

/// The channel that gets the delayed copy.
enum class HaasSide { left, right };

inline namespace STEREOFIELD_ABI {
namespace detail {

template <class P>
STEREOFIELD_INLINE P haas_blend(const P& dry, const P& delayed, const P& wet,
                                const P& dry_loss) noexcept {
  return dry * (P(1) - dry_loss) + delayed * wet;
}

template <std::floating_point T, HaasSide Side>
struct RestingHaas {
  T wet;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& delayed) const noexcept {
    if constexpr (Side == HaasSide::left) {
      return {haas_blend<P>(in.left, delayed, wet, wet), in.right};
    } else {
      return {in.left, haas_blend<P>(in.right, delayed, wet, wet)};
    }
  }
};

struct MovingHaas {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const TapMix<P>& taps,
                                          const P& wet) const noexcept {
    return {taps.on_left ? haas_blend(in.left, taps.signal.left, wet, wet * taps.weight.left)
                         : in.left,
            taps.on_right ? haas_blend(in.right, taps.signal.right, wet, wet * taps.weight.right)
                          : in.right};
  }
};

} // namespace detail

/// Widens by delaying one channel: x[n] * (1 - wet) + x[n - D] * wet. The other is untouched.
///
/// The mono sum of the result is a comb filter; where mono matters, use `MonoSafeWidener`. Wet 0
/// returns the input bit for bit. With a glide, a change of delay or side crossfades.
template <std::floating_point T>
class HaasWidener {
public:
  HaasWidener() { retarget(); }

  /// Allocates. `max_delay` is in ms, clamped to 0.1 to 30, and lowers a delay that is above it.
  /// False, with nothing changed, for a rate outside 1 kHz to 1536 kHz or a NaN.
  bool prepare(double sample_rate, double max_delay = longest_ms) {
    if (!detail::is_valid_sample_rate(sample_rate) || detail::is_nan(max_delay)) {
      return false;
    }
    const auto limit = static_cast<T>(detail::clamp(max_delay, shortest_ms, longest_ms));
    history_ = detail::History<T>(whole_frames(limit, sample_rate));
    sample_rate_ = sample_rate;
    max_delay_ms_ = limit;
    wet_.prepare(sample_rate);
    fade_.prepare(sample_rate);
    set_delay_ms(delay_ms_);
    return true;
  }

  void reset() noexcept {
    history_.clear();
    wet_.reset();
    fade_.reset();
  }

  /// 0 (default) to 10000.
  void set_glide_ms(double ms) noexcept {
    wet_.set_time_ms(ms);
    fade_.set_time_ms(ms);
  }
  [[nodiscard]] double glide_ms() const noexcept { return wet_.time_ms(); }

  /// 0.1 to `max_delay_ms()`, default 5.
  void set_delay_ms(T ms) noexcept {
    delay_ms_ =
        detail::Range<T>{static_cast<T>(shortest_ms), max_delay_ms_, 0}.accept(ms, delay_ms_);
    retarget();
  }
  [[nodiscard]] T delay_ms() const noexcept { return delay_ms_; }
  [[nodiscard]] T max_delay_ms() const noexcept { return max_delay_ms_; }

  /// D: the delay rounded down to whole frames, and at least 1.
  [[nodiscard]] std::size_t delay_frames() const noexcept { return fade_.target().delay; }

  /// 0 to 1, default 0.5.
  void set_wet_gain(T gain) noexcept { wet_.set(wet_range.accept(gain, wet_gain())); }
  [[nodiscard]] T wet_gain() const noexcept { return wet_.target(); }

  void set_side(HaasSide channel) noexcept {
    fade_.set({channel == HaasSide::left, delay_frames()});
  }
  [[nodiscard]] HaasSide side() const noexcept {
    return fade_.target().on_left ? HaasSide::left : HaasSide::right;
  }

  STEREOFIELD_INLINE Frame<T> process(Frame<T> frame) noexcept {
    if (settled()) [[likely]] {
      return run_frame<true>(frame);
    }
    return run_unsettled_frame(frame.left, frame.right);
  }

  /// Returns the frames done: the shorter view's.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process(In in, Out out) noexcept {
    const std::size_t frames = detail::minimum(in.frames, out.frames);
    const std::size_t done =
        settled() ? run_stretch<true>(frames, detail::reader(in), detail::writer(out)) : 0;
    if (done < frames) {
      run_stretches(frames - done, detail::reader(in).from(done), detail::writer(out).from(done));
    }
    return frames;
  }

  template <StereoOutput<T> InOut>
  STEREOFIELD_INLINE std::size_t process(InOut in_out) noexcept {
    return process(in_out, in_out);
  }

private:
  static constexpr double shortest_ms = 0.1;
  static constexpr double longest_ms = 30;
  static constexpr detail::Range<T> wet_range{0, 1, static_cast<T>(0.5)};

  /// The margin of one `float` epsilon makes 0.7f ms at 10 kHz 7 frames, not 6.
  static std::size_t whole_frames(T ms, double sample_rate) noexcept {
    const double frames =
        detail::ms_to_frames(static_cast<double>(ms), sample_rate) * (1 + 0x1p-23);
    return detail::maximum(static_cast<std::size_t>(frames), 1);
  }

  void retarget() noexcept {
    fade_.set({fade_.target().on_left, whole_frames(delay_ms_, sample_rate_)});
  }

  [[nodiscard]] STEREOFIELD_INLINE bool settled() const noexcept {
    return wet_.settled() && fade_.settled();
  }

  /// Hands `run` the kernel and streams for the frames just recorded, and moves past them.
  template <bool Settled, class Run>
  STEREOFIELD_INLINE void step(std::size_t frames, const Run& run) noexcept {
    if (!Settled && (wet_.frames_in_motion() > 0 || (fade_.in_motion() && wet_gain() != 0))) {
      run(detail::MovingHaas{}, fade_.stream(history_), wet_.ramp());
    } else if (wet_gain() <= 0) [[unlikely]] {
      run(detail::Bypass{});
    } else if (const detail::Tap tap = fade_.target(); tap.on_left) {
      run(detail::RestingHaas<T, HaasSide::left>{wet_gain()}, history_.read(tap));
    } else {
      run(detail::RestingHaas<T, HaasSide::right>{wet_gain()}, history_.read(tap));
    }
    history_.advance(frames);
    if (!Settled) {
      wet_.advance(frames);
      fade_.advance(frames);
    }
  }

  template <bool Settled>
  STEREOFIELD_INLINE Frame<T> run_frame(Frame<T> frame) noexcept {
    history_.recorder().store(0, detail::to_stereo(frame));
    step<Settled>(1, [&](const auto& kernel, const auto&... streams) STEREOFIELD_INLINE_LAMBDA {
      frame = detail::map_frame(kernel, frame, streams...);
    });
    return frame;
  }

  /// Does as many of the frames as one kernel serves without a wrap, and returns their count.
  template <bool Settled, class In, class Out>
  STEREOFIELD_INLINE std::size_t run_stretch(std::size_t frames, const In& in,
                                             const Out& out) noexcept {
    frames = detail::minimum(frames, history_.room());
    frames =
        detail::minimum(frames, Settled ? history_.room(fade_.target()) : fade_.room(history_));
    if (!Settled && wet_.frames_in_motion() > 0) {
      frames = detail::minimum(frames, wet_.frames_in_motion());
    }
    detail::map(frames, detail::Bypass{}, history_.recorder(), in);
    step<Settled>(frames,
                  [&](const auto& kernel, const auto&... streams) STEREOFIELD_INLINE_LAMBDA {
                    detail::map(frames, kernel, out, in, streams...);
                  });
    return frames;
  }

  // Out of line, so that the settled path keeps everything in registers.
  STEREOFIELD_NOINLINE Frame<T> run_unsettled_frame(T left, T right) noexcept {
    return run_frame<false>({left, right});
  }

  template <class In, class Out>
  STEREOFIELD_NOINLINE void run_stretches(std::size_t frames, In in, Out out) noexcept {
    for (std::size_t done = 0; done < frames;) {
      done += settled() ? run_stretch<true>(frames - done, in.from(done), out.from(done))
                        : run_stretch<false>(frames - done, in.from(done), out.from(done));
    }
  }

  double sample_rate_ = detail::default_sample_rate;
  T max_delay_ms_ = static_cast<T>(longest_ms);
  T delay_ms_ = 5;
  detail::Glide<T> wet_{wet_range.initial};
  detail::Crossfade<T> fade_;
  detail::History<T> history_{whole_frames(max_delay_ms_, sample_rate_)};
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
