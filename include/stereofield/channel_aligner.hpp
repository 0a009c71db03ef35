#pragma once

#include <concepts>
#include <cstddef>

#include "detail/block/mixer.hpp"
#include "detail/filter/delay_line.hpp"
#include "detail/filter/fractional_delay.hpp"
#include "detail/motion/crossfade.hpp"
#include "detail/motion/processor.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// Undoes an offset in time and polarity between the channels, as `DelayFinder` reports it: the
/// early channel is delayed to meet the late one.
///
/// A whole offset is an exact copy, and a fractional one nulls below -70 dB up to 20 kHz. With a
/// glide time, changes crossfade. `prepare` allocates.
template <std::floating_point T>
class ChannelAligner : public detail::Processor<T, ChannelAligner<T>> {
public:
  ChannelAligner() = default;

  /// `max_delay_ms` is clamped to 0.1 to 100, and lowers an offset that is beyond it. False, with
  /// nothing changed, for a rate outside 1 kHz to 1536 kHz or a NaN.
  bool prepare(double rate, double max_delay_ms = detail::default_offset_ms) {
    if (!detail::is_valid_sample_rate(rate) || detail::is_nan(max_delay_ms)) {
      return false;
    }
    past_ = Past(detail::offset_reach(max_delay_ms, rate));
    detail::Processor<T, ChannelAligner>::prepare(rate);
    retarget(offset_frames(), inverted());
    return true;
  }

  /// Above 0 the left is delayed, below 0 the right. Default 0.
  void set_offset_frames(double frames) noexcept {
    if (!detail::is_nan(frames) &&
        (!detail::equal(frames, offset_frames()) || !choice_.settled())) {
      retarget(frames, inverted());
    }
  }
  [[nodiscard]] double offset_frames() const noexcept { return choice_.target().frames; }

  /// Negates the right channel.
  void set_inverted(bool on) noexcept {
    this->change(choice_, {offset_frames(), on, choice_.target().delay});
  }
  [[nodiscard]] bool inverted() const noexcept { return choice_.target().inverted; }

  /// Of both channels, beside the offset.
  [[nodiscard]] std::size_t latency_frames() const noexcept { return Delay::latency; }

private:
  friend detail::Processor<T, ChannelAligner>;

  using Delay = detail::FractionalDelay<T>;

  struct Choice {
    double frames;
    bool inverted;
    Delay delay; ///< follows from the frames

    bool operator==(const Choice& other) const noexcept {
      return detail::equal(frames, other.frames) && inverted == other.inverted;
    }
  };

  struct Past {
    explicit Past(std::size_t frames)
        : reach(static_cast<double>(frames)), left(frames + 2 * Delay::latency),
          right(left.length()) {}

    double reach;
    detail::DelayLine<T> left;
    detail::DelayLine<T> right;
  };

  void retarget(double frames, bool invert) noexcept {
    frames = detail::clamp(frames, -past_.reach, past_.reach);
    this->change(choice_, {frames, invert, Delay(detail::magnitude(frames), this->sample_rate())});
  }

  void each_motion(const auto& visit) noexcept { visit(choice_); }

  void clear() noexcept {
    past_.left.clear();
    past_.right.clear();
  }

  STEREOFIELD_INLINE static std::size_t room() noexcept { return detail::scratch_frames<T>; }

  void at_rest(const auto& pass) noexcept {
    with_past(pass, [&] { render(pass, choice_.target(), pass.out); });
  }

  template <class Pass>
  void in_motion(const Pass& pass) noexcept {
    detail::ScratchFor<Pass, T, 2> sum;
    detail::ScratchFor<Pass, T, 2> part;
    sum.clear(pass.frames);
    with_past(pass, [&] {
      choice_.each_heard([&](const Choice& choice, const detail::Share<T>& share) {
        render(pass, choice, part.pair());
        pass.fill(sum.pair(), detail::AddShare{}, sum.pair(), part.pair(), share);
      });
    });
    pass.fill(pass.out, detail::Bypass{}, sum.pair());
  }

  void with_past(const auto& pass, const auto& use) noexcept {
    pass.fill(detail::PlanarStream<T>{past_.left.now(), past_.right.now()}, detail::Bypass{},
              pass.in);
    use();
    past_.left.advance(pass.frames);
    past_.right.advance(pass.frames);
  }

  template <class Pass>
  void render(const Pass& pass, const Choice& choice, const auto& out) noexcept {
    detail::ScratchFor<Pass, T, 1> scratch;
    const auto read = [&](detail::DelayLine<T>& line, bool early) {
      return early ? choice.delay.read(pass, line.now(), scratch.channel(0))
                   : line.now() - Delay::latency;
    };
    const detail::PlanarStream<const T> aligned{read(past_.left, choice.frames > 0),
                                                read(past_.right, choice.frames < 0)};
    pass.fill(out, detail::Routing<T>{{1, 0, 0, choice.inverted ? T{-1} : T{1}}}, aligned);
  }

  Past past_{detail::offset_reach(detail::default_offset_ms, detail::default_sample_rate)};
  detail::Crossfade<T, Choice> choice_{{0, false, Delay()}};
};

} // namespace stereofield::inline STEREOFIELD_ABI
