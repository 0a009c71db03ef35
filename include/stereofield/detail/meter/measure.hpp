#pragma once

#include <concepts>
#include <cstddef>
#include <type_traits>

#include "../block/streams.hpp"
#include "../simd/dispatch.hpp"
#include "../simd/math.hpp"
#include "power_sums.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The most frames for one `measure`. Sums in `float` lanes lose precision over more.
inline constexpr std::size_t longest_measure = 512;

/// The weights of a plain sum. As a constant, they cost no multiplication.
struct EqualWeights {
  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t /*i*/) const noexcept {
    return P(1);
  }
  [[nodiscard]] STEREOFIELD_INLINE static EqualWeights from(std::size_t /*i*/) noexcept {
    return {};
  }
};

/// Stands for an offset where none is removed, so that the loop does nothing about one.
struct NoOffset {};

/// The weighted sums of a stretch, less an offset, and the plain sums of what is left.
template <std::floating_point T>
struct Centered : PowerSums<T> {
  Frame<T> residue{0, 0};

  STEREOFIELD_INLINE friend Centered operator+(const Centered& a, const Centered& b) noexcept {
    return {static_cast<const PowerSums<T>&>(a) + b,
            {a.residue.left + b.residue.left, a.residue.right + b.residue.right}};
  }
};

template <std::floating_point T, class Offset>
using Measured =
    std::conditional_t<std::same_as<Offset, NoOffset>, PowerSums<Wide<T>>, Centered<Wide<T>>>;

template <class P, class Offset>
struct LaneSums {
  P ll{};
  P rr{};
  P lr{};
  Stereo<P> residue{P{}, P{}};

  STEREOFIELD_INLINE void add(const Stereo<P>& frames, const P& weight,
                              Frame<typename P::Sample> offset) noexcept {
    const Stereo<P> rest{frames.left - offset.left, frames.right - offset.right};
    residue = {residue.left + rest.left, residue.right + rest.right};
    add(rest, weight, NoOffset{});
  }

  STEREOFIELD_INLINE void add(const Stereo<P>& frames, const P& weight,
                              NoOffset /*none*/) noexcept {
    const P left = weight * frames.left;
    ll = multiply_add(left, frames.left, ll);
    lr = multiply_add(left, frames.right, lr);
    rr = multiply_add(weight * frames.right, frames.right, rr);
  }

  [[nodiscard]] STEREOFIELD_INLINE auto total(const LaneSums& more = {}) const noexcept {
    using W = Wide<typename P::Sample>;
    const auto sum = [](const P& a, const P& b)
                         STEREOFIELD_INLINE_LAMBDA { return static_cast<W>((a + b).sum()); };
    const PowerSums<W> power{sum(ll, more.ll), sum(rr, more.rr), sum(lr, more.lr)};
    if constexpr (std::same_as<Offset, NoOffset>) {
      return power;
    } else {
      return Centered<W>{
          power, {sum(residue.left, more.residue.left), sum(residue.right, more.residue.right)}};
    }
  }
};

struct MeasureLoop {
  template <class P, class In, class Weights, class Offset>
  [[nodiscard]] STEREOFIELD_INLINE auto run(std::size_t frames, In in, Weights weights,
                                            Offset offset) const noexcept {
    const auto add = [&]<class Q>(LaneSums<Q, Offset>& sums, std::size_t at)
                         STEREOFIELD_INLINE_LAMBDA {
                           sums.add(in.template load<Q>(at), weights.template load<Q>(at), offset);
                         };
    // Two sets of sums, so that an addition need not wait for the one before.
    LaneSums<P, Offset> even;
    LaneSums<P, Offset> odd;
    std::size_t i = 0;
    for (; i + 2 * P::lanes <= frames; i += 2 * P::lanes) {
      add(even, i);
      add(odd, i + P::lanes);
    }
    if (i + P::lanes <= frames) {
      add(even, i);
      i += P::lanes;
    }
    const auto body = even.total(odd);
    if (i == frames) {
      return body;
    }
    LaneSums<Scalar<typename P::Sample>, Offset> tail;
    for (; i < frames; ++i) {
      add(tail, i);
    }
    return body + tail.total();
  }
};

/// One frame. A bad one is silence.
template <std::floating_point T>
STEREOFIELD_INLINE PowerSums<Wide<T>> measure(Frame<T> frame, NoOffset /*none*/) noexcept {
  return PowerSums<Wide<T>>::of(sanitized(frame));
}

template <std::floating_point T>
STEREOFIELD_INLINE Centered<Wide<T>> measure(Frame<T> frame, Frame<T> offset) noexcept {
  if (!is_sound(frame)) [[unlikely]] {
    return {};
  }
  const Frame<Wide<T>> rest{static_cast<Wide<T>>(frame.left) - static_cast<Wide<T>>(offset.left),
                            static_cast<Wide<T>>(frame.right) - static_cast<Wide<T>>(offset.right)};
  return {PowerSums<Wide<T>>::of(rest), rest};
}

template <class In, class Weights, class Offset, class T = SampleOf<In>>
STEREOFIELD_NOINLINE Measured<T, Offset>
measure_with_care(std::size_t frames, In in, Weights weights, Offset offset) noexcept {
  Measured<T, Offset> sums;
  for (std::size_t i = 0; i < frames; ++i) {
    Measured<T, Offset> one = measure(frame_at(in, i), offset);
    PowerSums<Wide<T>>& power = one;
    power = power * static_cast<Wide<T>>(weights.template load<Scalar<T>>(i).value());
    sums = sums + one;
  }
  return sums;
}

/// The weighted sums of the frames, with bad ones as silence. Weights are from 2^-6 to 1, so a bad
/// sample shows in the result, and the fast loop need not look for one.
template <class In, class Weights, class Offset, class T = SampleOf<In>>
STEREOFIELD_INLINE Measured<T, Offset> measure(std::size_t frames, In in, Weights weights,
                                               Offset offset) noexcept {
  const Measured<T, Offset> sums = dispatch<T>(MeasureLoop{}, frames, in, weights, offset);
  if (is_within(sums.ll + sums.rr, static_cast<Wide<T>>(0x1p73))) [[likely]] {
    return sums;
  }
  return measure_with_care(frames, in, weights, offset);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
