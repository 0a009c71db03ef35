#pragma once

// What `measure` gathers for a `LevelMeter`. L + R and L - R have sums of their own, since deriving
// them from the channels' would lose a faint side to rounding.

#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "measure.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The weighted sums and the largest values of L^2, R^2, (L + R)^2 and (L - R)^2.
template <std::floating_point T>
struct LevelSums {
  Array<T, 4> sums{};
  Array<T, 4> peaks{};

  STEREOFIELD_INLINE friend LevelSums operator+(LevelSums a, const LevelSums& b) noexcept {
    for (std::size_t n = 0; n < 4; ++n) {
      a.sums[n] += b.sums[n];
      a.peaks[n] = maximum(a.peaks[n], b.peaks[n]);
    }
    return a;
  }

  /// The weight scales the sums, but not the peaks.
  STEREOFIELD_INLINE friend LevelSums operator*(LevelSums a, T weight) noexcept {
    for (T& sum : a.sums.at) {
      sum *= weight;
    }
    return a;
  }

  [[nodiscard]] STEREOFIELD_INLINE T energy() const noexcept { return (sums[0] + sums[1]) / 2; }
};

/// A tag that makes `measure` compute level sums.
struct ForLevels {};

template <class P>
struct LaneSums<P, ForLevels> {
  using T = typename P::Sample;

  Array<P, 4> sums{};
  Array<P, 4> peaks{};

  STEREOFIELD_INLINE void add(const Stereo<P>& in, const P& weight, ForLevels /*kind*/) noexcept {
    const Array<P, 4> parts{in.left, in.right, in.left + in.right, in.left - in.right};
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < 4; ++n) {
      const P square = parts[n] * parts[n];
      sums[n] = multiply_add(weight, square, sums[n]);
      peaks[n] = maximum(peaks[n], square);
    }
  }

  [[nodiscard]] STEREOFIELD_INLINE LevelSums<Wide<T>>
  total(const LaneSums& more = {}) const noexcept {
    LevelSums<Wide<T>> result;
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < 4; ++n) {
      result.sums[n] = static_cast<Wide<T>>((sums[n] + more.sums[n]).sum());
      Array<T, P::lanes> lanes;
      maximum(peaks[n], more.peaks[n]).store(lanes.at);
      STEREOFIELD_DETAIL_UNROLL for (std::size_t lane = 1; lane < P::lanes; ++lane) {
        lanes[0] = maximum(lanes[0], lanes[lane]);
      }
      result.peaks[n] = static_cast<Wide<T>>(lanes[0]);
    }
    return result;
  }
};

/// Measures one frame. A bad sample is silence in its own channel.
template <std::floating_point T>
STEREOFIELD_INLINE LevelSums<Wide<T>> measure(Frame<T> frame, ForLevels kind) noexcept {
  LaneSums<Scalar<Wide<T>>, ForLevels> one;
  one.add({sanitized(Frame<T>{frame.left, 0}).left, sanitized(Frame<T>{0, frame.right}).right}, 1,
          kind);
  return one.total();
}

/// The decay of a squared peak. It is applied once for each stretch of frames, so stretches are
/// kept short enough for an error of at most 0.15 dB.
class PeakFall {
public:
  explicit PeakFall(double db_per_frame) noexcept
      : exponent_(db_per_frame * (-std::numbers::ln10 / 10)),
        longest_(1 + static_cast<std::size_t>(0.15_f64 / maximum(db_per_frame, 1e-6_f64))) {}

  [[nodiscard]] STEREOFIELD_INLINE std::size_t longest_stretch() const noexcept { return longest_; }

  /// The share that is left. It is remembered, since most stretches are as long as the last.
  STEREOFIELD_INLINE double over(std::size_t frames) noexcept {
    if (frames != frames_) {
      frames_ = frames;
      kept_ = std::exp(exponent_ * static_cast<double>(frames));
    }
    return kept_;
  }

private:
  double exponent_;
  std::size_t longest_;
  std::size_t frames_ = 0;
  double kept_ = 1;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
