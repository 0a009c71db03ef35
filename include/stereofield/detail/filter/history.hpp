#pragma once

#include <bit>
#include <concepts>
#include <cstddef>

#include "../block/buffer.hpp"
#include "../block/streams.hpp"
#include "../simd/math.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A place in a `History`.
struct Tap {
  bool on_left = false;
  std::size_t delay = 1; ///< frames

  friend bool operator==(const Tap&, const Tap&) = default;
};

/// The recent past of both channels, in a ring. Record a stretch, read its taps, then advance.
template <std::floating_point T>
class History {
public:
  explicit History(std::size_t longest_delay)
      : length_(std::bit_ceil(longest_delay + headroom)), samples_(2 * length_) {}

  void clear() noexcept {
    samples_.clear();
    position_ = 0;
  }

  /// The longest stretch in which recording neither wraps nor overwrites what a tap still needs.
  [[nodiscard]] std::size_t room() const noexcept { return minimum(headroom, length_ - position_); }

  /// The longest stretch in which `tap` does not wrap.
  [[nodiscard]] std::size_t room(Tap tap) const noexcept { return length_ - position_of(tap); }

  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<T> recorder() noexcept {
    return PlanarStream<T>{samples_.data(), samples_.data() + length_}.from(position_);
  }

  [[nodiscard]] STEREOFIELD_INLINE ChannelStream<const T> read(Tap tap) const noexcept {
    return {samples_.data() + (tap.on_left ? 0 : length_) + position_of(tap)};
  }

  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    position_ = (position_ + frames) & (length_ - 1);
  }

private:
  static constexpr std::size_t headroom = 512;

  [[nodiscard]] STEREOFIELD_INLINE std::size_t position_of(Tap tap) const noexcept {
    return (position_ - tap.delay) & (length_ - 1);
  }

  std::size_t length_; ///< a power of two
  std::size_t position_ = 0;
  Buffer<T> samples_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
