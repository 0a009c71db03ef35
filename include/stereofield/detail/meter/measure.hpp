#pragma once

#include <concepts>
#include <cstddef>

#include "../block/streams.hpp"
#include "../simd/dispatch.hpp"
#include "../simd/math.hpp"
#include "power_sums.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The most frames for one `measure`. Sums in `float` lanes lose precision over more.
inline constexpr std::size_t longest_measure = 512;

template <class P>
struct LaneSums {
  P ll{};
  P rr{};
  P lr{};

  template <class In, class Weights>
  STEREOFIELD_INLINE void add(const In& in, const Weights& weights, std::size_t i) noexcept {
    const Stereo<P> frames = in.template load<P>(i);
    const P weight = weights.template load<P>(i);
    const P left = weight * frames.left;
    ll = multiply_add(left, frames.left, ll);
    lr = multiply_add(left, frames.right, lr);
    rr = multiply_add(weight * frames.right, frames.right, rr);
  }

  [[nodiscard]] STEREOFIELD_INLINE auto total() const noexcept {
    using W = Wide<typename P::Sample>;
    return PowerSums<W>{static_cast<W>(ll.sum()), static_cast<W>(rr.sum()),
                        static_cast<W>(lr.sum())};
  }
};

struct MeasureLoop {
  template <class P, class In, class Weights>
  [[nodiscard]] STEREOFIELD_INLINE auto run(std::size_t frames, In in,
                                            Weights weights) const noexcept {
    // Two sets of sums, so that an addition need not wait for the one before.
    LaneSums<P> even;
    LaneSums<P> odd;
    std::size_t i = 0;
    for (; i + 2 * P::lanes <= frames; i += 2 * P::lanes) {
      even.add(in, weights, i);
      odd.add(in, weights, i + P::lanes);
    }
    if (i + P::lanes <= frames) {
      even.add(in, weights, i);
      i += P::lanes;
    }
    const auto body = LaneSums<P>{even.ll + odd.ll, even.rr + odd.rr, even.lr + odd.lr}.total();
    if (i == frames) {
      return body;
    }
    LaneSums<Scalar<typename P::Sample>> tail;
    for (; i < frames; ++i) {
      tail.add(in, weights, i);
    }
    return body + tail.total();
  }
};

template <class In, class Weights, class T = typename In::Sample>
STEREOFIELD_NOINLINE PowerSums<Wide<T>> measure_with_care(std::size_t frames, In in,
                                                          Weights weights) noexcept {
  PowerSums<Wide<T>> sums;
  for (std::size_t i = 0; i < frames; ++i) {
    const auto weight = static_cast<Wide<T>>(weights.template load<Scalar<T>>(i).value());
    sums = sums + PowerSums<Wide<T>>::of(sanitized(frame_at(in, i))) * weight;
  }
  return sums;
}

/// The weighted sums of the frames, with bad ones as silence. Weights are from 2^-6 to 1, so a bad
/// sample shows in the result, and the fast loop need not look for one.
template <class In, class Weights, class T = typename In::Sample>
STEREOFIELD_INLINE PowerSums<Wide<T>> measure(std::size_t frames, In in, Weights weights) noexcept {
  const PowerSums<Wide<T>> sums = dispatch<T>(MeasureLoop{}, frames, in, weights);
  if (is_within(sums.ll + sums.rr, static_cast<Wide<T>>(0x1p73))) [[likely]] {
    return sums;
  }
  return measure_with_care(frames, in, weights);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
