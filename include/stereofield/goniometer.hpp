#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <span>

#include "detail/block/mid_side.hpp"
#include "detail/block/pass.hpp"
#include "detail/meter/meter.hpp"
#include "detail/meter/point_queue.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// A point of a vectorscope. Mono is a vertical line, and the left channel alone tilts to the left.
template <std::floating_point T>
struct ScopePoint {
  T x; ///< (R - L) / sqrt(2)
  T y; ///< (L + R) / sqrt(2)
};

inline namespace STEREOFIELD_ABI {

/// Carries one point for each frame from the audio thread to one other thread, which draws a
/// vectorscope.
///
/// It holds at least 100 ms. When it is full, the oldest points are dropped and counted. `process`
/// and `read` are wait-free. A frame with a NaN, an infinity or a sample beyond 2^40 gives the
/// point (0, 0). `prepare` allocates, and no other thread may use the object during it. `reset`
/// belongs to the audio thread, and may run while the other thread reads. See docs/displays.md.
template <std::floating_point T>
class Goniometer : public detail::Meter<T, Goniometer<T>> {
public:
  /// Allocates for 48 kHz.
  Goniometer() = default;

  using detail::Meter<T, Goniometer>::process;

  /// Queues a block's points, and returns their count. Call it on the audio thread.
  template <StereoInput<T> In>
  std::size_t process(In in) noexcept {
    return detail::enter(*this, in);
  }

  /// Does the same for one frame.
  void process(Frame<T> frame) noexcept { process(Planar{&frame.left, &frame.right, 1}); }

  /// Moves the oldest points that fit into `points`, and returns their count. Call it on the
  /// reading thread.
  std::size_t read(std::span<ScopePoint<T>> points) noexcept {
    return queue_.read(points.data(), points.size());
  }

  /// How many points were dropped since `prepare` or `reset`. Either thread may ask.
  [[nodiscard]] std::size_t dropped() const noexcept { return queue_.dropped(); }

  /// How many points it can hold.
  [[nodiscard]] std::size_t capacity() const noexcept { return queue_.capacity(); }

private:
  friend detail::Meter<T, Goniometer>;

  /// The most points that are queued at once. No capacity is smaller.
  static constexpr std::size_t piece_frames = 128;

  static std::size_t capacity_at(double rate) noexcept {
    return std::bit_ceil(detail::nearest_frames(100, rate) + 1);
  }

  void set_sample_rate(double rate) { queue_.resize(capacity_at(rate)); }
  void clear() noexcept { queue_.clear(); }

  STEREOFIELD_INLINE void listen(std::size_t frames, auto in) noexcept {
    detail::Scratch<T, 1, 2 * piece_frames> scratch;
    T* const points = scratch.channel(0).samples;
    for (std::size_t done = 0; done < frames; done += piece_frames) {
      const std::size_t count = detail::minimum(frames - done, piece_frames);
      detail::map(count, ToPoint{}, detail::InterleavedStream<T>{points}, in.from(done));
      queue_.write(points, count);
    }
  }

  struct ToPoint {
    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in) const noexcept {
      constexpr T root_half = std::numbers::sqrt2_v<T> / 2;
      const detail::Stereo<P> diagonal =
          detail::SumAndDifference<T>{root_half, -root_half}(detail::sanitized(in));
      return {diagonal.right, diagonal.left};
    }
  };

  detail::PointQueue<ScopePoint<T>> queue_{capacity_at(detail::default_sample_rate)};
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
