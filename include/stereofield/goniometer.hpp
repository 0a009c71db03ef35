#pragma once

#include <atomic>
#include <bit>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <span>

#include "detail/block/buffer.hpp"
#include "detail/block/driver.hpp"
#include "detail/block/mid_side.hpp"
#include "detail/meter/meter.hpp"
#include "frame.hpp"
#include "views.hpp"

namespace stereofield {

/// A point of a vectorscope. Mono is upright, and the left channel leans left.
template <std::floating_point T>
struct ScopePoint {
  T x; ///< (R - L) / sqrt(2)
  T y; ///< (L + R) / sqrt(2)
};

inline namespace STEREOFIELD_ABI {

/// Carries one point for each frame from the audio thread to one other, for a vectorscope.
///
/// It holds at least 100 ms. When it is full, new points are dropped and counted. `process` and
/// `read` are wait-free. A frame with a NaN, an infinity or a sample beyond 2^40 is the origin.
/// `prepare` allocates, and no other thread may use the object during it. `reset` belongs to the
/// audio thread, and may run while the other reads.
template <std::floating_point T>
class Goniometer : public detail::Meter<T, Goniometer<T>> {
public:
  /// Allocates for 48 kHz.
  Goniometer() = default;

  using detail::Meter<T, Goniometer>::process;

  /// Takes a block on the audio thread, and returns its frames, dropped ones too.
  template <StereoInput<T> In>
  std::size_t process(In in) noexcept {
    return detail::enter(*this, in);
  }

  /// Does the same for one frame.
  void process(Frame<T> frame) noexcept { process(Planar{&frame.left, &frame.right, 1}); }

  /// On one other thread, this takes the oldest points that fit, and returns their count.
  std::size_t read(std::span<ScopePoint<T>> points) noexcept {
    reading_ = true;
    const std::size_t cut = cut_;
    const std::size_t written = written_.load(std::memory_order_acquire);
    const std::size_t held =
        detail::minimum(written - taken_.load(std::memory_order_relaxed), written - cut);
    const std::size_t taken = written - held;
    const std::size_t count = detail::minimum(points.size(), held);
    for (std::size_t i = 0; i < count; ++i) {
      const T* const point = ring_.data() + 2 * ((taken + i) & (capacity() - 1));
      points[i] = {point[0], point[1]};
    }
    taken_.store(taken + count, std::memory_order_release);
    reading_.store(false, std::memory_order_release);
    return count;
  }

  /// The points that were dropped since `prepare` or `reset`. Either thread may ask.
  [[nodiscard]] std::size_t dropped() const noexcept {
    return dropped_.load(std::memory_order_relaxed);
  }

  /// The points that it can hold.
  [[nodiscard]] std::size_t capacity() const noexcept { return ring_.size() / 2; }

private:
  friend detail::Meter<T, Goniometer>;

  void set_sample_rate(double rate) {
    ring_ = ring_for(rate);
    taken_ = written_.load();
  }

  /// The reader skips what lies before the cut. A read that is under way may not have seen it, so
  /// the room of those points is free at once only if there is none.
  void clear() noexcept {
    cut_ = written_.load(std::memory_order_relaxed);
    free_until_ = reading_ ? free_until_ : written_.load(std::memory_order_relaxed);
    dropped_ = 0;
  }

  STEREOFIELD_INLINE void listen(std::size_t frames, auto in) noexcept {
    const std::size_t written = written_.load(std::memory_order_relaxed);
    const std::size_t held =
        detail::minimum(written - free_until_, written - taken_.load(std::memory_order_acquire));
    const std::size_t count = detail::minimum(frames, capacity() - held);
    free_until_ = written - held;
    if (held < written - cut_.load(std::memory_order_relaxed)) { // lest it seem recent after a wrap
      cut_.store(free_until_, std::memory_order_release);
    }
    for (std::size_t done = 0; done < count;) {
      const std::size_t at = (written + done) & (capacity() - 1);
      const std::size_t stretch = detail::minimum(count - done, capacity() - at);
      detail::map(stretch, ToPoint{}, detail::InterleavedStream<T>{ring_.data() + 2 * at},
                  in.from(done));
      done += stretch;
    }
    written_.store(written + count, std::memory_order_release);
    dropped_.store(dropped() + (frames - count), std::memory_order_relaxed);
  }

  static detail::Buffer<T> ring_for(double rate) {
    return detail::Buffer<T>(2 * std::bit_ceil(detail::nearest_frames(100, rate) + 1));
  }

  struct ToPoint {
    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in) const noexcept {
      constexpr T root_half = std::numbers::sqrt2_v<T> / 2;
      const detail::Stereo<P> turned =
          detail::SumAndDifference<T>{root_half, -root_half}(detail::sanitized(in));
      return {turned.right, turned.left};
    }
  };

  detail::Buffer<T> ring_ = ring_for(detail::default_sample_rate);

  // Counts of points. They may wrap, since the capacity is a power of two.
  std::atomic<std::size_t> written_{0};
  std::atomic<std::size_t> taken_{0};
  std::atomic<std::size_t> cut_{0}; ///< at the latest reset, or later
  std::atomic<std::size_t> dropped_{0};
  std::size_t free_until_ = 0; ///< for the audio thread alone
  std::atomic<bool> reading_{false};
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
