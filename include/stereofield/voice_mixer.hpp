#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "borrowed.hpp"
#include "detail/voices/voice_bank.hpp"
#include "position.hpp"
#include "range.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// A callback (voice index, scratch buffer) that returns that voice's next samples. They are a span
/// of `T`, `std::int16_t` or `std::int32_t`, or such a span as `Borrowed`.
template <class Source, class T>
concept VoiceSource = detail::Supplies<Source, T, detail::Supplied<Source, T>>;

/// Sums many mono voices into a stereo bus, for loudspeakers or headphones. It owns no sounds.
///
///     VoiceMixer<float> mixer(256);
///     mixer.set_glide_ms(20);
///     mixer.prepare(sample_rate);
///     mixer.set_pan(voice, 0.5F);
///     mixer.start(voice);
///     mixer.mix(bus, [&](std::size_t voice, std::span<float> scratch) {
///       return next(voice, scratch);
///     });
///
/// Settings are updated every 32 frames. The constant-power law is exact at each update, and the
/// gains are interpolated linearly in between. A change begins at the next update, and takes at
/// least 32 frames. Calls with an invalid voice index or NaN are ignored. For other laws or stereo
/// sounds, use `Panner`. See docs/voices.md.
template <std::floating_point T>
class VoiceMixer {
  // GCC 11 needs this ahead of the noexcept that names it.
  template <class Source>
  static constexpr bool never_throws =
      std::is_nothrow_invocable_v<Source&, std::size_t, std::span<T>>;

public:
  static constexpr std::size_t max_size = 65'536; ///< The most voices.
  /// From -1 (left) to 1 (right), and 0 by default.
  static constexpr Range<T> pan_range = detail::pan_range<T>;
  /// A factor from 0 to 16, and 1 by default.
  static constexpr Range<T> gain_range = detail::voice_gain_range<T>;
  /// A factor from 0 to 16, and 0 by default.
  static constexpr Range<T> send_range{gain_range.low, gain_range.high, 0};
  /// 0 is for loudspeakers, and 1 for headphones.
  static constexpr Range<T> headphones_range{0, 1, 0};
  /// The glide time: 0 to 10000 ms, and 0 by default.
  static constexpr Range<double> glide_ms_range = detail::glide_time_range;
  /// The time of a fade: 0 to 10000 ms.
  static constexpr Range<double> fade_ms_range = detail::glide_time_range;

  /// Allocates `count` free voices for 48 kHz. A count above `max_size` gives that many.
  explicit VoiceMixer(std::size_t count)
      : bank_(detail::minimum(count, max_size), detail::default_sample_rate) {}

  /// The number of voices.
  [[nodiscard]] std::size_t size() const noexcept { return bank_.size(); }

  /// Takes the sample rate in Hz, allocates, keeps the settings, and resets. Returns false, with
  /// nothing changed, unless the rate is from 1 kHz to 1536 kHz.
  bool prepare(double sample_rate) {
    if (!detail::is_valid_sample_rate(sample_rate)) {
      return false;
    }
    bank_.prepare(sample_rate);
    sample_rate_ = sample_rate;
    headphone_steps_ = headphone_steps_at(sample_rate);
    set_glide_ms(glide_ms_);
    return true;
  }

  /// Frees every voice at once, and restarts the count of 32 frames.
  void reset() noexcept { bank_.reset(); }

  /// Makes every glide and fade jump to its end. A voice that is stopping is then free.
  void snap() noexcept { bank_.snap(); }

  /// Sets how long a setting takes to reach a new value. It does not affect a glide that has begun.
  void set_glide_ms(double ms) noexcept {
    glide_ms_ = detail::accept(glide_ms_range, ms, glide_ms_);
    glide_steps_ = steps_in(glide_ms_);
  }
  [[nodiscard]] double glide_ms() const noexcept { return glide_ms_; } ///< The glide time.

  /// Whether any glide or fade is running, including the ramp-down of a stolen voice.
  [[nodiscard]] bool is_gliding() const noexcept { return bank_.is_gliding(); }

  /// There is no latency, since the near ear is never delayed.
  [[nodiscard]] std::size_t latency_frames() const noexcept { return 0; }

  /// How long the last voice is still heard after its end: about 3 ms on headphones, and else 0.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return bank_.renderer().uses_headphones() ? bank_.renderer().headphone_tail_frames() : 0;
  }

  /// The longest tail, which is that on headphones.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    return bank_.renderer().headphone_tail_frames();
  }

  /// Sets a voice's position, from -1 (left) to 1 (right).
  STEREOFIELD_INLINE void set_pan(std::size_t voice, T position) noexcept {
    set(&Group::pan, voice, position);
  }
  /// A voice's pan as last set, or 0 for a bad index.
  [[nodiscard]] T pan(std::size_t voice) const noexcept {
    return target(&Group::pan, pan_range, voice);
  }

  /// Sets a voice's volume. Once it has reached 0, the voice adds nothing, not even NaN.
  STEREOFIELD_INLINE void set_gain(std::size_t voice, T factor) noexcept {
    set(&Group::gain, voice, factor);
  }
  /// A voice's gain as last set, or 0 for a bad index.
  [[nodiscard]] T gain(std::size_t voice) const noexcept {
    return target(&Group::gain, gain_range, voice);
  }

  /// Sets a voice's level on the mono send bus, which comes after its gain and fade and before its
  /// pan.
  STEREOFIELD_INLINE void set_send(std::size_t voice, T factor) noexcept {
    set(&Group::send, voice, factor);
  }
  /// A voice's send level as last set, or 0 for a bad index.
  [[nodiscard]] T send(std::size_t voice) const noexcept {
    return target(&Group::send, send_range, voice);
  }

  /// Sets how much all voices get the time and level differences of a head, so that neither ear is
  /// ever silent. Until the first frame or `snap` it acts at once. After that it glides, for at
  /// least 20 ms while anything plays.
  void set_headphones(T amount) noexcept {
    bank_.set_headphones(detail::accept(headphones_range, amount, headphones()), glide_steps_,
                         headphone_steps_);
  }
  /// The amount that was last set. A glide may not have reached it yet.
  [[nodiscard]] T headphones() const noexcept { return bank_.headphones(); }

  /// Plays a voice from the very next frame. Until that frame, its settings act at once. With a
  /// time above 0, it fades in. If the voice was playing, the old sound ramps to zero within 10 ms,
  /// so stealing or retriggering a voice neither clicks nor thumps.
  void start(std::size_t voice, double fade_ms = 0) noexcept {
    if (voice < size()) {
      const double ms = detail::accept(fade_ms_range, fade_ms, fade_ms_range.initial);
      bank_.start(voice, ms > 0 ? steps_in(ms) : 0);
    }
  }

  /// Fades a voice out, and then frees it. No setter undoes that, and another `stop` can only make
  /// it sooner.
  void stop(std::size_t voice, double fade_ms = default_stop_ms) noexcept {
    if (is_playing(voice)) {
      bank_.stop(voice, steps_in(detail::accept(fade_ms_range, fade_ms, default_stop_ms)));
    }
  }

  /// Whether a voice has been started, and has neither run out of samples nor faded out.
  [[nodiscard]] bool is_playing(std::size_t voice) const noexcept {
    return voice < size() && bank_.is_playing(voice);
  }

  /// The voice's current gain, for choosing which voice to steal. It includes the fade-out of a
  /// voice that is stopping, and is 0 for a free voice.
  [[nodiscard]] T level(std::size_t voice) const noexcept {
    return is_playing(voice) ? bank_.level(voice) : 0;
  }

  /// Adds every playing voice to `bus`, and returns the bus's length in frames.
  ///
  /// `source(voice, scratch)` returns the voice's next `scratch.size()` samples, which are at most
  /// 512. It may render into `scratch` and return that, or return other memory. The mixer copies
  /// other memory, unless it is returned as `Borrowed`. Returning fewer samples ends the voice. The
  /// source must not change the mixer.
  template <StereoOutput<T> Out, VoiceSource<T> Source>
  std::size_t mix(Out bus, Source&& source) noexcept(never_throws<Source>) {
    bank_.mix(bus.frames, detail::writer<T>(bus), nullptr, source);
    return bus.frames;
  }

  /// Also adds to a mono bus for an effect such as reverb. It stops at the end of the shorter bus.
  template <StereoOutput<T> Out, VoiceSource<T> Source>
  std::size_t mix(Out bus, std::span<T> send_bus, Source&& source) noexcept(never_throws<Source>) {
    const std::size_t frames = detail::minimum(bus.frames, send_bus.size());
    bank_.mix(frames, detail::writer<T>(bus), send_bus.data(), source);
    return frames;
  }

private:
  using Group = detail::VoiceGroup<T>;
  using Setting = typename Group::Setting Group::*;

  static constexpr double default_stop_ms = 10;

  /// The nearest whole number of steps, and at least one.
  [[nodiscard]] T steps_in(double ms) const noexcept {
    const std::size_t steps = detail::nearest_frames(ms, sample_rate_ / detail::grid_frames);
    return static_cast<T>(detail::maximum(steps, 1));
  }

  /// The steps that last at least 20 ms.
  static T headphone_steps_at(double rate) noexcept {
    const std::size_t steps = (detail::nearest_frames(20, rate) - 1) / detail::grid_frames + 1;
    return static_cast<T>(steps);
  }

  STEREOFIELD_INLINE void set(Setting setting, std::size_t voice, T value) noexcept {
    if (voice < size()) [[likely]] {
      (bank_.group_of(voice).*setting).set(voice % detail::group_voices, value, glide_steps_);
    }
  }

  [[nodiscard]] T target(Setting setting, const Range<T>& range, std::size_t voice) const noexcept {
    return voice < size() ? (bank_.group_of(voice).*setting)
                                .clamped(voice % detail::group_voices, range)
                                .value()
                          : 0;
  }

  detail::VoiceBank<T> bank_;
  double sample_rate_ = detail::default_sample_rate;
  double glide_ms_ = glide_ms_range.initial;
  T glide_steps_ = 1;
  T headphone_steps_ = headphone_steps_at(detail::default_sample_rate);
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
