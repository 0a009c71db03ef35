#pragma once

#include <concepts>
#include <cstddef>

#include "detail/block/fixed_matrix.hpp"
#include "detail/filter/delay_line.hpp"
#include "detail/filter/fractional_delay.hpp"
#include "detail/motion/crossfade.hpp"
#include "detail/motion/offset.hpp"
#include "processor.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Undoes an offset in time and polarity between the channels, as `DelayFinder` reports it: the
/// early channel is delayed to meet the late one.
///
/// An offset of whole frames is an exact copy. With a fractional one, the error is below -70 dB up
/// to 20 kHz. With a glide time, changes crossfade. `prepare` allocates. See docs/alignment.md.
template <std::floating_point T>
class ChannelAligner : public Processor<T, ChannelAligner<T>> {
public:
  /// The limit is 100 ms at the highest sample rate. The offset in use is also limited by
  /// `prepare`.
  static constexpr Range<double> offset_frames_range{-153'600, 153'600, 0};

  /// Allocates for 48 kHz.
  ChannelAligner() = default;

  /// Allocates. The second argument is the largest offset in ms, not a block size, and is clamped
  /// to 0.1 to 100. Returns false, with nothing changed, for a rate outside 1 kHz to 1536 kHz or a
  /// NaN.
  bool prepare(double rate, double max_delay_ms = detail::default_offset_ms) {
    return this->prepare_with(rate, max_delay_ms);
  }

  /// The largest offset, as given to `prepare`.
  [[nodiscard]] double max_delay_ms() const noexcept { return max_delay_ms_; }

  /// Sets how late the right channel is: above 0 the left is delayed, and below 0 the right. An
  /// offset beyond the prepared maximum is clamped to it, until a later `prepare` raises the
  /// maximum.
  void set_offset_frames(double frames) noexcept {
    wanted_frames_ = detail::accept(offset_frames_range, frames, wanted_frames_);
    if (!detail::equal(frames_in_reach(), offset_frames()) ||
        (choice_.moving() && !detail::is_nan(frames))) {
      this->change(choice_, wanted_at(this->sample_rate()));
    }
  }
  /// The offset that was last set, clamped to the prepared maximum.
  [[nodiscard]] double offset_frames() const noexcept { return choice_.target().frames; }

  /// Sets whether the right channel is negated.
  void set_inverted(bool on) noexcept {
    this->change(choice_, {offset_frames(), on ? -1.0 : 1.0, choice_.target().delay});
  }
  /// Whether the right channel is negated, as last set.
  [[nodiscard]] bool inverted() const noexcept { return choice_.target().polarity < 0; }

  /// Both channels are delayed by this much, in addition to the offset.
  [[nodiscard]] std::size_t latency_frames() const noexcept { return Delay::latency; }

  /// The tail is the latency plus the offset. A fractional offset adds up to 32 frames.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return choice_.largest([](const Choice& choice) { return choice.delay.tail_frames(); });
  }

  /// The tail of a fractional offset just within the maximum.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    return Delay::tail_below(reach(), this->sample_rate());
  }

private:
  friend detail::Passes<T, ChannelAligner>;

  using Delay = detail::FractionalDelay<T>;

  struct Choice {
    double frames;
    double polarity; ///< of the right channel: 1 or -1
    Delay delay;     ///< follows from the frames

    bool operator==(const Choice& other) const noexcept {
      return detail::equal(frames, other.frames) && detail::equal(polarity, other.polarity);
    }
  };

  static std::size_t past_frames(double max_delay_ms, double rate) noexcept {
    return detail::offset_reach(max_delay_ms, rate) + 2 * Delay::latency;
  }

  [[nodiscard]] std::size_t reach() const noexcept { return past_.length() - 2 * Delay::latency; }

  [[nodiscard]] double frames_in_reach() const noexcept {
    const auto most = static_cast<double>(reach());
    return detail::clamp(wanted_frames_, -most, most);
  }

  [[nodiscard]] Choice wanted_at(double rate) const noexcept {
    const double frames = frames_in_reach();
    return {frames, choice_.target().polarity, Delay(detail::magnitude(frames), rate)};
  }

  void set_sample_rate(double rate, double max_delay_ms = detail::default_offset_ms) {
    past_.resize(past_frames(max_delay_ms, rate));
    max_delay_ms_ = detail::clamp_offset_ms(max_delay_ms);
    choice_.set(wanted_at(rate), 0);
  }

  void each_motion(const auto& visit) noexcept { visit(choice_); }
  void clear() noexcept { past_.clear(); }

  STEREOFIELD_INLINE static std::size_t pass_limit(bool moving) noexcept {
    return moving ? detail::scratch_frames<T> : detail::longest_pass<T>;
  }

  void at_rest(const auto& pass) noexcept {
    past_.record(pass);
    render(pass.frames, choice_.target(), pass.out);
    past_.advance(pass.frames);
  }

  template <class Pass>
  STEREOFIELD_NOINLINE void in_motion(const Pass& pass) noexcept {
    detail::ScratchFor<typename Pass::Frames, T, 2> sum;
    detail::ScratchFor<typename Pass::Frames, T, 2> part;
    sum.all().clear(pass.frames);
    past_.record(pass);
    choice_.each_input([&](const Choice& choice, const detail::Share<T>& share) {
      render(pass.frames, choice, part.pair());
      detail::map(pass.frames, detail::OnBaseline<detail::AddShare>{}, sum.pair(), sum.pair(),
                  part.pair(), share);
    });
    past_.advance(pass.frames);
    detail::map(pass.frames, detail::Copy{}, pass.out, sum.pair());
  }

  template <class Count>
  void render(Count frames, const Choice& choice, const auto& out) noexcept {
    detail::ScratchFor<Count, T, 1, detail::longest_pass<T>> scratch;
    const auto read = [&](const T* now, bool early) {
      return early ? choice.delay.read(frames, now, scratch.channel(0)) : now - Delay::latency;
    };
    const detail::PlanarStream<const T> aligned{read(past_.now().left, choice.frames > 0),
                                                read(past_.now().right, choice.frames < 0)};
    detail::map(frames, detail::Routing<T>{{1, 0, 0, static_cast<T>(choice.polarity)}}, out,
                aligned);
  }

  detail::StereoDelay<T> past_{past_frames(detail::default_offset_ms, detail::default_sample_rate)};
  double max_delay_ms_ = detail::default_offset_ms;
  double wanted_frames_ = offset_frames_range.initial;
  detail::Crossfade<T, Choice> choice_{{0, 1, Delay()}};
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
