#pragma once

#include <concepts>
#include <cstddef>

#include "../block/buffer.hpp"
#include "../block/frames.hpp"
#include "../motion/time.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// What the restart of a playing voice leaves behind. The old sound's last output falls to zero in
/// a straight line, so that there is no step, and the voice is free for the new sound at once.
template <std::floating_point T>
class Remnants {
public:
  enum Channel : std::size_t { left, right, left_bass, right_bass, send, channels };

  explicit Remnants(double rate)
      : length_(nearest_frames(10, rate)), position_(length_), lines_(channels * length_) {}

  [[nodiscard]] std::size_t length() const noexcept { return length_; }
  [[nodiscard]] STEREOFIELD_INLINE bool is_heard() const noexcept {
    return has_new_ || position_ < length_;
  }

  void clear() noexcept {
    position_ = length_;
    new_ = {};
    has_new_ = false;
  }

  /// Takes a last output. A bad one counts as silence.
  void add(std::size_t channel, T last) noexcept {
    if (is_within(last, static_cast<T>(loudest_sample)) && !equal(last, 0)) {
      new_[channel] += last;
      has_new_ = true;
    }
  }

  /// Adds the next frames to the buses, of which some may be null.
  void mix(std::size_t frames, const Packs<T*, channels>& buses) noexcept {
    if (has_new_) {
      draw_new();
    }
    const std::size_t count = minimum(frames, length_ - position_);
    for (std::size_t channel = 0; channel < channels; ++channel) {
      const T* const line = lines_.data() + channel * length_ + position_;
      for (std::size_t i = 0; buses[channel] != nullptr && i < count; ++i) {
        buses[channel][i] += line[i];
      }
    }
    position_ += count;
  }

private:
  /// Adds the new lines to what is left of the earlier ones.
  void draw_new() noexcept {
    for (std::size_t channel = 0; channel < channels; ++channel) {
      T* const line = lines_.data() + channel * length_;
      const Scalar<T> step = new_[channel] / static_cast<T>(length_ + 1);
      for (std::size_t i = 0; i < length_; ++i) {
        const T earlier = position_ + i < length_ ? line[position_ + i] : 0;
        line[i] = (earlier + step * static_cast<T>(static_cast<int>(length_ - i))).value();
      }
    }
    clear();
    position_ = 0;
  }

  std::size_t length_;
  std::size_t position_;
  Buffer<T> lines_;
  Packs<T, channels> new_{}; ///< the sums of the last outputs since the latest frame
  bool has_new_ = false;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
