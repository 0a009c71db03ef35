#pragma once

#include <bit>
#include <concepts>
#include <cstddef>

#include "../motion/range.hpp"
#include "measure.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Follows each channel's offset, and measures without it. The estimate is held for periods of
/// about 10 ms, so the loop only subtracts a constant. They count from the first frame, not from a
/// block.
template <std::floating_point T>
class DcTracker {
public:
  using Sums = PowerSums<Wide<T>>;

  explicit DcTracker(double sample_rate = default_sample_rate) noexcept
      : period_(std::bit_floor(static_cast<std::size_t>(sample_rate / 64))),
        memory_(
            static_cast<Wide<T>>(ms_to_frames(50, sample_rate) / static_cast<double>(period_))) {}

  STEREOFIELD_INLINE Sums measure(Frame<T> frame) noexcept {
    start_at(frame);
    return take(detail::measure(frame, offset()), 1);
  }

  template <class In, class Weights>
  STEREOFIELD_NOINLINE Sums measure(std::size_t frames, In in, Weights weights) noexcept {
    start_at(frame_at(in, 0));
    Sums sums;
    for (std::size_t done = 0; done < frames;) {
      const std::size_t count = minimum(frames - done, period_ - filled_);
      sums =
          sums + take(detail::measure(count, in.from(done), weights.from(done), offset()), count);
      done += count;
    }
    return sums;
  }

private:
  [[nodiscard]] STEREOFIELD_INLINE Frame<T> offset() const noexcept {
    return {static_cast<T>(estimate_.left), static_cast<T>(estimate_.right)};
  }

  /// The first frame is the best guess at first, and makes DC alone silent from the start.
  STEREOFIELD_INLINE void start_at(Frame<T> frame) noexcept {
    if (periods_ <= 0) [[unlikely]] {
      estimate_ = sanitized(frame);
      periods_ = 1;
    }
  }

  /// The estimate is the mean of all periods so far, until that is longer than its memory.
  STEREOFIELD_INLINE Sums take(const Centered<Wide<T>>& stretch, std::size_t frames) noexcept {
    residue_ = {residue_.left + stretch.residue.left, residue_.right + stretch.residue.right};
    filled_ += frames;
    if (filled_ == period_) {
      const Wide<T> gain = 1 / (periods_ * static_cast<Wide<T>>(static_cast<int>(period_)));
      // The floor keeps the square of a fading estimate normal in `float`.
      const auto moved = [&](Wide<T> from, Wide<T> residue) {
        const Wide<T> to = from + residue * gain;
        return magnitude(to) < static_cast<Wide<T>>(1e-12L) ? 0 : to;
      };
      estimate_ = {moved(estimate_.left, residue_.left), moved(estimate_.right, residue_.right)};
      periods_ = minimum(periods_ + 1, memory_);
      residue_ = {0, 0};
      filled_ = 0;
    }
    return {stretch.ll, stretch.rr, stretch.lr};
  }

  std::size_t period_;  ///< frames
  Wide<T> memory_;      ///< periods
  Wide<T> periods_ = 0; ///< in the mean, with the one under way
  std::size_t filled_ = 0;
  Frame<Wide<T>> estimate_{0, 0};
  Frame<Wide<T>> residue_{0, 0};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
