#pragma once

#include <concepts>
#include <cstddef>
#include <cstring>

#include "../block/buffer.hpp"
#include "../block/driver.hpp"
#include "../motion/time.hpp"
#include "head.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

struct FirstChannel {
  template <class P>
  STEREOFIELD_INLINE P operator()(const Stereo<P>& in) const noexcept {
    return in.left;
  }
};

/// Copies one channel of `T` or of integer samples.
template <std::floating_point T, class Stored>
STEREOFIELD_INLINE void copy_samples(std::size_t frames, MonoStream<T, Stored> from,
                                     T* to) noexcept {
  if constexpr (std::same_as<Stored, T>) {
    if (frames > 0) {
      std::memmove(to, from.samples, frames * sizeof(T));
    }
  } else {
    map(frames, FirstChannel{}, ChannelStream<T>{to}, from);
  }
}

/// Each voice's latest samples. The far ear's delay reads them, and so does the ramp-down of a
/// stolen voice.
template <std::floating_point T>
class History {
public:
  void prepare(std::size_t voices, double rate) {
    ear_frames_ = static_cast<std::size_t>(ms_to_frames(longest_ear_delay_ms, rate)) + 2;
    bass_frames_ = nearest_frames(64 / 48.0_f64, rate);
    length_ = (ear_frames_ + bass_frames_ + 15) / 16 * 16;
    samples_.resize(voices * length_);
  }

  /// How long a sample can take to reach the far ear.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t ear_frames() const noexcept { return ear_frames_; }

  /// A sound that keeps its sign for this long is bass. It is 64 frames at 48 kHz.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t bass_frames() const noexcept { return bass_frames_; }

  /// The place after a voice's latest sample.
  [[nodiscard]] STEREOFIELD_INLINE T* end_of(std::size_t voice) noexcept {
    return samples_.data() + (voice + 1) * length_;
  }

  void forget(std::size_t voice) noexcept { set_to_zero(end_of(voice) - length_, length_); }

  /// Takes a voice's next frames. Only the latest `kept` of its history are valid afterwards.
  template <class Stored>
  STEREOFIELD_INLINE void append(std::size_t voice, MonoStream<T, Stored> next, std::size_t frames,
                                 std::size_t kept) noexcept {
    T* const first = end_of(voice) - kept;
    const std::size_t fresh = minimum(frames, kept);
    copy_samples(kept - fresh, MonoStream<T>{first + fresh}, first);
    copy_samples(fresh, next.from(frames - fresh), first + (kept - fresh));
  }

  /// The number of frames since a voice last changed sign, as of `delay` frames ago. It is at most
  /// `bass_frames`.
  [[nodiscard]] std::size_t frames_of_one_sign(std::size_t voice, std::size_t delay) noexcept {
    const T* const latest = end_of(voice) - 1 - delay;
    std::size_t frames = 1;
    while (frames < bass_frames_ && flip_sign(*(latest - frames), *latest) > 0) {
      ++frames;
    }
    return frames;
  }

private:
  std::size_t ear_frames_ = 0;
  std::size_t bass_frames_ = 0;
  std::size_t length_ = 0; ///< in whole cache lines
  Buffer<T> samples_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
