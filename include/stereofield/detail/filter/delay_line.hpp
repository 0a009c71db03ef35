#pragma once

#include <concepts>
#include <cstddef>
#include <cstring>

#include "../block/buffer.hpp"
#include "../block/pass.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A channel's recent past, in one piece, for formulas with several taps. Write a pass at `now()`,
/// read it and the `length` frames before it, then advance.
template <std::floating_point T>
class DelayLine {
public:
  explicit DelayLine(std::size_t length)
      : length_(length), start_((length + 15) / 16 * 16), position_(start_),
        samples_(2 * start_ + 2 * scratch_frames<T>) {}

  [[nodiscard]] STEREOFIELD_INLINE std::size_t length() const noexcept { return length_; }
  [[nodiscard]] STEREOFIELD_INLINE T* now() noexcept { return samples_.data() + position_; }

  /// At the end of the memory, the past moves back to its start: at most one copy for each frame.
  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    position_ += frames;
    if (position_ > 2 * start_ + scratch_frames<T>) {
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

} // namespace stereofield::inline STEREOFIELD_ABI::detail
