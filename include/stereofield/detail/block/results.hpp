#pragma once

// A kernel's result is a pack, a `Stereo` or `Packs`. These build one in the way that keeps it in
// registers.

#include <cstddef>

#include "../simd/math.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Calls `visit` with each pack of `to` and its counterpart in `from`.
template <class P, class Q, class Visit>
STEREOFIELD_INLINE void each_pack(P& to, const Q& from, const Visit& visit) noexcept {
  visit(to, from);
}

template <class P, class Q, class Visit>
STEREOFIELD_INLINE void each_pack(Stereo<P>& to, const Stereo<Q>& from,
                                  const Visit& visit) noexcept {
  visit(to.left, from.left);
  visit(to.right, from.right);
}

template <class P, class Q, std::size_t Count, class Visit>
STEREOFIELD_INLINE void each_pack(Packs<P, Count>& to, const Packs<Q, Count>& from,
                                  const Visit& visit) noexcept {
  STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < Count; ++n) {
    visit(to[n], from[n]);
  }
}

/// GCC assigns an array of packs through the stack, on AVX2 in halves.
template <class Result>
STEREOFIELD_INLINE void assign(Result& to, const Result& from) noexcept {
  each_pack(to, from,
            [](auto& pack, const auto& value) STEREOFIELD_INLINE_LAMBDA { pack = value; });
}

/// The result for the frames from `i` on, one lane after another. Where Clang does not vectorize it
/// keeps the source's order, and four lanes of a matrix side by side overflow 16 registers. GCC
/// finds this order by itself.
template <PortableLanes P, class Kernel, class... In>
STEREOFIELD_INLINE auto by_lane(const Kernel& kernel, std::size_t i, const In&... in) noexcept {
  using Lane = PortablePack<typename P::Sample, 1, /*Alone=*/false>;
  decltype(kernel(in.template load<P>(i)...)) result;
  STEREOFIELD_DETAIL_UNROLL for (std::size_t lane = 0; lane < P::lanes; ++lane) {
    each_pack(result, kernel(in.template load<Lane>(i + lane)...),
              [lane](P& pack, const Lane& one)
                  STEREOFIELD_INLINE_LAMBDA { pack.set(lane, one.value()); });
  }
  return result;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
