#pragma once

#include <concepts>
#include <cstddef>
#include <cstring>

#include "../block/buffer.hpp"
#include "../block/pass.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A channel's recent past, in one piece. Write up to `longest_pass` frames at `now()`, read them
/// and the `length` frames before them, then advance.
template <std::floating_point T>
class DelayLine {
public:
  explicit DelayLine(std::size_t length)
      : length_(length), start_((length + 15) / 16 * 16), position_(start_),
        samples_(2 * start_ + 2 * longest_pass<T>) {}

  [[nodiscard]] STEREOFIELD_INLINE std::size_t length() const noexcept { return length_; }
  [[nodiscard]] STEREOFIELD_INLINE T* now() noexcept { return samples_.data() + position_; }

  /// At the end of the memory, the past moves back to its start: at most one copy for each frame.
  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    position_ += frames;
    if (position_ > 2 * start_ + longest_pass<T>) {
      std::memcpy(samples_.data(), now() - start_, start_ * sizeof(T));
      position_ = start_;
    }
  }

  void clear() noexcept { samples_.clear(); }

private:
  std::size_t length_;
  std::size_t start_; ///< the length in whole cache lines
  std::size_t position_;
  Buffer<T> samples_;
};

/// A `DelayLine` for each channel.
template <std::floating_point T>
class StereoDelay {
public:
  explicit StereoDelay(std::size_t length) : left_(length), right_(length) {}

  [[nodiscard]] STEREOFIELD_INLINE std::size_t length() const noexcept { return left_.length(); }
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<T> now() noexcept {
    return {left_.now(), right_.now()};
  }
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<const T> delayed(std::size_t frames) noexcept {
    return {left_.now() - frames, right_.now() - frames};
  }

  STEREOFIELD_INLINE void record(const auto& pass) noexcept { pass.fill(now(), Bypass{}, pass.in); }

  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    left_.advance(frames);
    right_.advance(frames);
  }

  void clear() noexcept {
    left_.clear();
    right_.clear();
  }

private:
  DelayLine<T> left_;
  DelayLine<T> right_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
