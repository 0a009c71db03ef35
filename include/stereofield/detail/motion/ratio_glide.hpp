#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "glide.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A frequency that glides on a logarithmic scale. In equal steps of Hz, a wide glide would cross
/// its lowest octaves within a few frames, and a filter would click.
///
/// The glide is cut into straight segments of equal ratio, each of which is a `Glide`. Their number
/// is a power of two, so the ratio takes only square roots, which have the same bits everywhere.
template <std::floating_point T>
class RatioGlide {
public:
  using Value = T;

  /// The range is above 0.
  explicit RatioGlide(Range<T> range) noexcept : segment_(range), target_(range.initial) {}

  STEREOFIELD_INLINE bool set(T value, std::int32_t frames) noexcept {
    const T target = accept(segment_.range(), value, target_);
    const bool changed = !equal(target, target_) || (frames <= 1 && moving());
    target_ = target;
    if (changed) {
      frames <= 1 ? finish() : start(frames);
    }
    return changed;
  }

  void finish() noexcept {
    segment_.jump_to(target_);
    later_segments_ = 0;
  }

  [[nodiscard]] T target() const noexcept { return target_; }
  [[nodiscard]] T lowest() const noexcept { return minimum(segment_.current(), target_); }
  [[nodiscard]] T highest() const noexcept { return maximum(segment_.current(), target_); }

  /// The line that the coming frames are on.
  [[nodiscard]] STEREOFIELD_INLINE const Glide<T>& segment() const noexcept { return segment_; }

  [[nodiscard]] STEREOFIELD_INLINE bool moving() const noexcept { return segment_.moving(); }
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frames_in_motion() const noexcept {
    return segment_.frames_in_motion();
  }

  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    segment_.advance(frames);
    if (later_segments_ > 0 && !moving()) [[unlikely]] {
      start_segment(segment_.target());
    }
  }

private:
  /// A straight line over this ratio is within 0.7% of the exponential curve.
  static constexpr T widest_ratio = static_cast<T>(1.25);

  /// No segment is split below four frames: a filter would take the corners for jumps.
  STEREOFIELD_NOINLINE void start(std::int32_t frames) noexcept {
    const T from = segment_.current();
    ratio_ = target_ / from;
    later_segments_ = 1;
    while ((ratio_ > widest_ratio || ratio_ < 1 / widest_ratio) && 8 * later_segments_ <= frames) {
      ratio_ = square_root(Scalar<T>(ratio_)).value();
      later_segments_ *= 2;
    }
    later_frames_ = frames;
    start_segment(from);
  }

  STEREOFIELD_NOINLINE void start_segment(T from) noexcept {
    const std::int32_t frames = later_frames_ / later_segments_;
    later_frames_ -= frames;
    --later_segments_;
    segment_.set(later_segments_ > 0 ? from * ratio_ : target_, frames);
  }

  Glide<T> segment_;
  T target_;
  T ratio_ = 1; ///< of each segment's end to its start
  std::int32_t later_segments_ = 0;
  std::int32_t later_frames_ = 0; ///< of those segments
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
