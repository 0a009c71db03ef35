#pragma once

// Measuring without DC, by centered moments as in Welford's algorithm. Unlike a high-pass, they
// hold no estimate of the offset that could outlast the sound. A reading then puts back the part of
// the mean which is bass and not an offset.

#include <cmath>
#include <concepts>
#include <cstddef>

#include "../block/pass.hpp"
#include "measure.hpp"
#include "power_sums.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A value below `negligible` becomes 0, so that a fading one never turns subnormal.
template <std::floating_point T>
STEREOFIELD_INLINE Frame<T> moved_toward(Frame<T> from, Frame<T> to, T share) noexcept {
  const auto moved = [share](T a, T b) { return zero_below(a + (b - a) * share, negligible<T>); };
  return {moved(from.left, to.left), moved(from.right, to.right)};
}

/// Each channel's weighted mean over some frames, and the sum of their weights.
template <std::floating_point T>
struct Mean {
  Frame<T> value{0, 0};
  T weight = 0;

  /// Takes in more frames. Returns what the distance between the two means adds to the
  /// centered sums (Chan, Golub and LeVeque, 1979).
  PowerSums<T> absorb(const Mean& more) noexcept {
    if (more.weight <= 0) {
      return {};
    }
    const T share = more.weight / (weight + more.weight);
    const PowerSums<T> spread =
        PowerSums<T>::of({more.value.left - value.left, more.value.right - value.right}) *
        (weight * share);
    value = moved_toward(value, more.value, share);
    weight += more.weight;
    return spread;
  }
};

/// Centered sums, and their mean. A bad frame has no weight in them.
template <std::floating_point T>
struct Moments {
  PowerSums<T> sums{};
  Mean<T> mean{};

  friend Moments operator+(Moments a, const Moments& b) noexcept {
    a.sums = a.sums + b.sums + a.mean.absorb(b.mean);
    return a;
  }
};

template <std::floating_point T>
STEREOFIELD_INLINE Moments<Wide<T>> moments_of(Frame<T> frame) noexcept {
  return {{}, {sanitized(frame), is_valid_frame(frame) ? Wide<T>{1} : 0}};
}

/// The first frame is subtracted from each before the lanes sum them, so that a large offset costs
/// them no precision.
template <std::floating_point T, class Weights>
Moments<Wide<T>> moments_of(std::size_t frames, PlanarStream<const T> in,
                            Weights weights) noexcept {
  using W = Wide<T>;
  const Frame<T> dc_offset = is_valid_frame(frame_at(in, 0)) ? frame_at(in, 0) : Frame<T>{0, 0};
  const Shifted<W> shifted = measure(frames, in, weights, dc_offset);
  if (shifted.weight <= 0) {
    return {};
  }
  const Frame<W> shift{shifted.residue.left / shifted.weight,
                       shifted.residue.right / shifted.weight};
  const PowerSums<W> sums = shifted.sums - PowerSums<W>::of(shift) * shifted.weight;
  return {
      {maximum(sums.ll, 0), maximum(sums.rr, 0), sums.lr},
      {{static_cast<W>(dc_offset.left) + shift.left, static_cast<W>(dc_offset.right) + shift.right},
       shifted.weight}};
}

/// Calls `visit(count, planar)` for the frames of any stream, so that what it calls is compiled
/// once.
template <class In, class Visit, class T = SampleOf<In>>
STEREOFIELD_NOINLINE void as_planar(std::size_t frames, In in, const Visit& visit) noexcept {
  if constexpr (std::same_as<In, PlanarStream<const T>>) {
    visit(frames, in);
  } else {
    Scratch<T, 2> copy;
    for (std::size_t done = 0; done < frames; done += scratch_frames<T>) {
      const auto count = minimum(frames - done, scratch_frames<T>);
      map(count, OnBaseline<Copy>{}, copy.pair(), in.from(done));
      visit(count, PlanarStream<const T>{copy.pair().left, copy.pair().right});
    }
  }
}

/// Tells an offset from the ripple that bass leaves in a window's mean, by smoothing that mean.
template <std::floating_point T>
class OffsetFollower {
public:
  /// Call it about every 10 ms. It averages all means so far, up to the latest five or so.
  void follow(Frame<T> mean) noexcept {
    count_ = minimum(count_ + 1, 5);
    smoothed_ = moved_toward(smoothed_, mean, 1 / count_);
  }

  /// What to add to centered sums, so that they lack only the offset. That offset is never
  /// so far from the mean that removing it adds power, nor by more than `leeway` times the sound's
  /// own deviation. So neither silence nor DC alone has anything left.
  [[nodiscard]] PowerSums<T> ripple(const Moments<T>& window, T leeway) const noexcept {
    if (count_ <= 0 || window.mean.weight <= 0) {
      return {};
    }
    const auto part = [&](T mean, T smoothed, T sum) {
      const T limit = minimum(magnitude(mean), leeway * std::sqrt(sum / window.mean.weight));
      return clamp(mean - smoothed, -limit, limit);
    };
    return PowerSums<T>::of({part(window.mean.value.left, smoothed_.left, window.sums.ll),
                             part(window.mean.value.right, smoothed_.right, window.sums.rr)}) *
           window.mean.weight;
  }

private:
  Frame<T> smoothed_{0, 0};
  T count_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
