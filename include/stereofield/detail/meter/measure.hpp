#pragma once

#include <concepts>
#include <cstddef>
#include <type_traits>

#include "../block/arguments.hpp"
#include "../block/pass.hpp"
#include "../block/streams.hpp"
#include "../simd/dispatch.hpp"
#include "../simd/math.hpp"
#include "power_sums.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The most frames for one `measure`. Sums in `float` lanes lose precision over more than 512.
inline constexpr std::size_t longest_measure = longest_pass<float>;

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

/// A tag that makes `measure` subtract no DC offset, at no cost.
struct NoDcOffset {};

/// The weighted sums of the products, the samples and the weights of some frames, after an estimate
/// of the DC offset is subtracted from each.
template <std::floating_point T>
struct Shifted {
  PowerSums<T> sums{};
  Frame<T> residue{0, 0};
  T weight = 0;

  STEREOFIELD_INLINE friend Shifted operator+(const Shifted& a, const Shifted& b) noexcept {
    return {a.sums + b.sums,
            {a.residue.left + b.residue.left, a.residue.right + b.residue.right},
            a.weight + b.weight};
  }
  STEREOFIELD_INLINE friend Shifted operator*(const Shifted& a, T gain) noexcept {
    return {a.sums * gain, {a.residue.left * gain, a.residue.right * gain}, a.weight * gain};
  }
  [[nodiscard]] STEREOFIELD_INLINE T energy() const noexcept { return sums.energy(); }
};

template <class P, class DcOffset>
struct LaneSums {
  P ll{};
  P rr{};
  P lr{};
  Stereo<P> residue{P{}, P{}};
  P weights{};

  STEREOFIELD_INLINE void add(const Stereo<P>& frames, const P& weight,
                              Frame<typename P::Sample> dc_offset) noexcept {
    const Stereo<P> rest{frames.left - dc_offset.left, frames.right - dc_offset.right};
    residue = {multiply_add(weight, rest.left, residue.left),
               multiply_add(weight, rest.right, residue.right)};
    weights = weights + weight;
    add(rest, weight, NoDcOffset{});
  }

  STEREOFIELD_INLINE void add(const Stereo<P>& frames, const P& weight,
                              NoDcOffset /*none*/) noexcept {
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
    if constexpr (std::same_as<DcOffset, NoDcOffset>) {
      return power;
    } else {
      return Shifted<W>{
          power,
          {sum(residue.left, more.residue.left), sum(residue.right, more.residue.right)},
          sum(weights, more.weights)};
    }
  }
};

template <std::floating_point T, class DcOffset>
using Measured = decltype(LaneSums<Scalar<T>, DcOffset>{}.total());

/// The removal of DC is rarely used, so that loop is compiled for one instruction set only.
template <class DcOffset>
struct MeasureLoop {
  static constexpr bool baseline_only = !std::is_empty_v<DcOffset>;

  template <class P, class In, class Weights>
  [[nodiscard]] STEREOFIELD_INLINE auto run(std::size_t frames, In in, Weights weights,
                                            DcOffset dc_offset) const noexcept {
    const auto add = [&]<class Q>(LaneSums<Q, DcOffset>& sums,
                                  std::size_t at) STEREOFIELD_INLINE_LAMBDA {
      sums.add(in.template load<Q>(at), weights.template load<Q>(at), dc_offset);
    };
    // There are two sets of sums, so that an addition need not wait for the one before.
    LaneSums<P, DcOffset> even;
    LaneSums<P, DcOffset> odd;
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
    LaneSums<Scalar<typename P::Sample>, DcOffset> tail;
    for (; i < frames; ++i) {
      add(tail, i);
    }
    return body + tail.total();
  }
};

/// Measures one frame. A bad one is silence.
template <std::floating_point T>
STEREOFIELD_INLINE PowerSums<Wide<T>> measure(Frame<T> frame, NoDcOffset /*none*/) noexcept {
  return PowerSums<Wide<T>>::of(sanitized(frame));
}

template <std::floating_point T>
STEREOFIELD_INLINE Shifted<Wide<T>> measure(Frame<T> frame, Frame<T> dc_offset) noexcept {
  if (!is_valid_frame(frame)) [[unlikely]] {
    return {};
  }
  const Frame<Wide<T>> rest{static_cast<Wide<T>>(frame.left) - static_cast<Wide<T>>(dc_offset.left),
                            static_cast<Wide<T>>(frame.right) -
                                static_cast<Wide<T>>(dc_offset.right)};
  return {PowerSums<Wide<T>>::of(rest), rest, 1};
}

template <class In, class Weights, class DcOffset, class T = SampleOf<In>>
STEREOFIELD_NOINLINE Measured<T, DcOffset> measure_slow(std::size_t frames, In in, Weights weights,
                                                        DcOffset dc_offset) noexcept {
  Measured<T, DcOffset> sums;
  for (std::size_t i = 0; i < frames; ++i) {
    sums = sums + measure(frame_at(in, i), dc_offset) *
                      static_cast<Wide<T>>(weights.template load<Scalar<T>>(i).value());
  }
  return sums;
}

/// The weighted sums of the frames, with bad ones as silence. Weights are from 2^-6 to 1, so a bad
/// sample shows in the result, and the fast loop need not look for one.
template <class In, class Weights, class DcOffset, class T = SampleOf<In>>
STEREOFIELD_INLINE Measured<T, DcOffset> measure(std::size_t frames, In in, Weights weights,
                                                 DcOffset dc_offset) noexcept {
  const Measured<T, DcOffset> sums =
      dispatch<T>(MeasureLoop<DcOffset>{}, frames, in, weights, dc_offset);
  if (is_within(sums.energy(), static_cast<Wide<T>>(0x1p72))) [[likely]] {
    return sums;
  }
  return measure_slow(frames, in, weights, dc_offset);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
