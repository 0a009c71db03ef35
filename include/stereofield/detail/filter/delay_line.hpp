#pragma once

#include <concepts>
#include <cstddef>
#include <cstring>

#include "../block/buffer.hpp"
#include "../block/pass.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// How much of its past a `DelayLine` keeps contiguous: all of it, as a filter with many taps
/// needs, or one pass from any tap, which costs less copying.
enum class Contiguous : bool { all, pass };

/// A channel's recent past. Write a pass at `now()`, read it and the `length` frames before it,
/// then advance.
template <std::floating_point T>
class DelayLine {
public:
  DelayLine() noexcept = default;

  /// Call it before any other use. The line is then silent.
  void resize(std::size_t length, Contiguous contiguous = Contiguous::all) {
    length_ = length;
    position_ = start_ =
        ((contiguous == Contiguous::all ? length : minimum(length, pass_frames)) + 15) / 16 * 16;
    lap_ = length + pass_frames;
    samples_.resize(start_ + lap_ + pass_frames);
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t length() const noexcept { return length_; }
  [[nodiscard]] STEREOFIELD_INLINE T* now() noexcept { return samples_.data() + position_; }

  /// A read before the buffer's start wraps around to the previous lap's samples.
  [[nodiscard]] STEREOFIELD_INLINE const T* delayed(std::size_t frames) const noexcept {
    return samples_.data() + (position_ + (frames > position_ ? lap_ : 0) - frames);
  }

  /// At the end of the buffer, the contiguous part is copied back to its start. On average that
  /// copies at most one sample for each frame.
  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    position_ += frames;
    if (position_ > start_ + length_ + pass_frames) {
      std::memcpy(samples_.data(), now() - start_, start_ * sizeof(T));
      lap_ = position_ - start_;
      position_ = start_;
    }
  }

  void clear() noexcept { samples_.clear(); }

private:
  /// The most frames that are written at once, which is any processor's default pass.
  static constexpr std::size_t pass_frames = longest_pass<float>;

  std::size_t length_ = 0;
  std::size_t start_ = 0; ///< the contiguous part's length, in whole cache lines
  std::size_t position_ = 0;
  std::size_t lap_ = 0; ///< the frames between the latest two moves
  Buffer<T> samples_;
};

/// A `DelayLine` for each channel.
template <std::floating_point T>
class StereoDelay {
public:
  StereoDelay() noexcept = default;
  explicit StereoDelay(std::size_t length, Contiguous contiguous = Contiguous::all) {
    resize(length, contiguous);
  }

  void resize(std::size_t length, Contiguous contiguous = Contiguous::all) {
    left_.resize(length, contiguous);
    right_.resize(length, contiguous);
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t length() const noexcept { return left_.length(); }
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<T> now() noexcept {
    return {left_.now(), right_.now()};
  }
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<const T> delayed(std::size_t frames) noexcept {
    return {left_.delayed(frames), right_.delayed(frames)};
  }

  STEREOFIELD_INLINE void record(const auto& pass) noexcept {
    map(pass.frames, Copy{}, now(), pass.in);
  }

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
STEREOFIELD_DETAIL_END
