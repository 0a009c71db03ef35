#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decibels.hpp"
#include "detail/block/misuse.hpp"
#include "detail/motion/passes.hpp"
#include "frame.hpp"
#include "fwd.hpp"
#include "range.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// The calls that every processor has. Each class derives from this, and adds its own setters.
///
///     StereoWidth<float> width;
///     width.set_glide_ms(20);                     // changes now move without a click
///     width.prepare(sample_rate);                 // before the audio starts
///     width.set_width(1.5F);                      // on the audio thread, as often as you like
///     width.process(Planar{left, right, frames}); // in place
///
/// A setter clamps to its range and ignores NaN. Its getter returns the value that was last set,
/// which a glide may not have reached yet. Only construction, copying and `prepare` may allocate.
/// Generic code can take a reference to this base, and gets the derived class's behavior. See
/// docs/basics.md.
template <std::floating_point T, class Self>
class Processor : public detail::Passes<T, Self> {
public:
  /// The glide time: 0 to 10000 ms, and 0 by default.
  static constexpr Range<double> glide_ms_range = detail::glide_time_range;

  /// Takes the sample rate in Hz, keeps the settings, and resets. Until then the rate is 48 kHz.
  /// Returns false, with nothing changed, unless the rate is from 1 kHz to 1536 kHz.
  bool prepare(double sample_rate) noexcept(Processor::prepares_without_allocating()) {
    return this->prepare_with(sample_rate);
  }

  /// Clears past audio, and makes every glide jump to its end. Until the next `process`, settings
  /// jump instead of gliding.
  void reset() noexcept { this->start_afresh(); }

  /// Makes every glide jump to its end, and keeps past audio. Settings made before the first
  /// `process` normally jump. After `snap` they glide, so `set_gain(0); snap(); set_gain(1);` fades
  /// a voice in.
  void snap() noexcept {
    this->finish_motions();
    this->finish_motions_of_stages();
  }

  /// Sets how long a setting takes to reach a new value. It does not affect a glide that has begun.
  void set_glide_ms(double ms) noexcept { this->set_glide_time(ms); }
  /// The glide time. At the default of 0, settings act at once.
  [[nodiscard]] double glide_ms() const noexcept { return this->glide_time_ms(); }

  /// Whether a glide or a crossfade is still running.
  [[nodiscard]] bool is_gliding() const noexcept { return this->has_motion(); }

  /// The delay from input to output. It is 0 unless the class says otherwise.
  [[nodiscard]] std::size_t latency_frames() const noexcept {
    if constexpr (is_inherited<decltype(&Self::latency_frames)>) {
      return 0;
    } else {
      return this->self().latency_frames();
    }
  }

  /// How long the output takes to fall below -100 dBFS after full-scale input stops, at the present
  /// settings. That includes the latency, and anything that is still fading out. It equals the
  /// latency unless the class says otherwise.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    if constexpr (is_inherited<decltype(&Self::tail_frames)>) {
      return latency_frames();
    } else {
      return this->self().tail_frames();
    }
  }

  /// The most that `tail_frames` can become through setters, until the next `prepare`. Tell this to
  /// a host that asks only once.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    if constexpr (is_inherited<decltype(&Self::max_tail_frames)>) {
      return tail_frames();
    } else {
      return this->self().max_tail_frames();
    }
  }

  /// Processes one frame.
  STEREOFIELD_INLINE Frame<T> process(Frame<T> frame) noexcept {
    return this->template run_frame<detail::PlanarStream<const T>>(frame);
  }

  /// Processes a block from any layout to any other, and returns the number of frames processed,
  /// which is the length of the shorter view.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process(In in, Out out) noexcept {
    return detail::enter(this->self(), in, out);
  }

  /// Processes a block in place, and returns its length in frames.
  template <StereoOutput<T> InOut>
  STEREOFIELD_INLINE std::size_t process(InOut in_out) noexcept {
    return detail::enter(this->self(), in_out, in_out);
  }

  /// Does the same for two plain pointers. A negative count is zero frames.
  STEREOFIELD_INLINE std::size_t process(T* left, T* right, std::integral auto frames) noexcept {
    return process(Planar<T>{left, right, frames});
  }

  /// \cond
  template <class... Arguments, class = detail::AdviceFor<T, detail::Call::writes, Arguments...>>
  void process(Arguments&&...) = delete;
  /// \endcond

protected:
  Processor() noexcept = default;

private:
  /// True unless `Self` defines a function of its own that hides this class's.
  template <class Member>
  static constexpr bool is_inherited =
      std::same_as<Member, std::size_t (Processor::*)() const noexcept>;
};

/// A processor whose main setting can also be given frame by frame, as from an oscillator.
template <std::floating_point T, class Self>
class Automatable : public Processor<T, Self> {
public:
  using Processor<T, Self>::process;

  /// Processes a block with one value of the setting for each frame. The values are clamped, and
  /// NaN gives the default. The last value becomes the setting.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process(In in, Out out, std::span<const T> values) noexcept {
    return detail::enter(this->self(), in, out, values);
  }

  /// Does the same in place.
  template <StereoOutput<T> InOut>
  STEREOFIELD_INLINE std::size_t process(InOut in_out, std::span<const T> values) noexcept {
    return detail::enter(this->self(), in_out, in_out, values);
  }

protected:
  explicit Automatable(Range<T> range, bool circular = false) noexcept
      : setting_(range, circular) {}

  [[nodiscard]] STEREOFIELD_INLINE detail::Glide<T>& setting() noexcept { return setting_; }
  [[nodiscard]] STEREOFIELD_INLINE const detail::Glide<T>& setting() const noexcept {
    return setting_;
  }

  /// `Self::in_motion` passes its extra arguments on to this: the caller's values, or none.
  [[nodiscard]] const detail::Ramp<T>& values_or_ramp() const noexcept { return setting_.ramp(); }
  static detail::SettingStream<T> values_or_ramp(const detail::SettingStream<T>& values) noexcept {
    return values;
  }

private:
  detail::Glide<T> setting_;
};

/// Gives a processor, `Base`, the calls that make stereo from one channel.
template <std::floating_point T, class Base>
class TakesMono : public Base {
public:
  /// Processes one sample.
  STEREOFIELD_INLINE Frame<T> process_mono(T sample) noexcept {
    return this->template run_frame<detail::MonoStream<T>>({sample, sample});
  }

  /// Processes a block, and returns the number of frames processed. `in` may be either channel of a
  /// planar `out`.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process_mono(std::span<const T> in, Out out) noexcept {
    return detail::enter(this->self(), in, out);
  }

  /// Does the same for integer samples.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t process_mono(const Pcm& in, Out out) noexcept {
    return detail::enter(this->self(), detail::PcmSpan<Pcm>(in), out);
  }

  /// Does the same for plain pointers. A negative count is zero frames.
  STEREOFIELD_INLINE std::size_t process_mono(const T* in, T* left, T* right,
                                              std::integral auto frames) noexcept {
    const Planar<T> out{left, right, frames};
    return process_mono(std::span<const T>(in, out.frames), out);
  }

  /// \cond
  template <class... Arguments,
            class = detail::AdviceFor<T, detail::Call::takes_mono, Arguments...>>
  void process_mono(Arguments&&...) = delete;
  /// \endcond

protected:
  using Base::Base;
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
