#pragma once

#include <concepts>
#include <cstddef>

#include "../block/streams.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The frames on each side of an edge that `is_cut` reads.
inline constexpr std::ptrdiff_t cut_reach = 10;

template <std::floating_point T>
STEREOFIELD_INLINE bool is_silent_at(PlanarStream<T> past, std::size_t i) noexcept {
  return equal(past.left[i], 0) && equal(past.right[i], 0);
}

/// How much sharper a channel bends at `edge`, beside silence, than in the sound that `inward`
/// leads into. The result is a ratio of powers.
template <std::floating_point T>
double sharpness(const T* edge, std::ptrdiff_t inward) noexcept {
  const auto at = [&](std::ptrdiff_t n) {
    return n < 0 ? 0 : static_cast<double>(edge[n * inward]);
  };
  const auto bend = [&](std::ptrdiff_t n) {
    const double second_difference = at(n - 1) - 2 * at(n) + at(n + 1);
    return second_difference * second_difference;
  };
  double usual = 1e-40;
  for (std::ptrdiff_t n = 1; n + 1 < cut_reach; ++n) {
    usual += bend(n) / (cut_reach - 2);
  }
  return maximum(bend(-1), bend(0)) / usual;
}

/// Whether both channels break off or resume at once between frames `i - 1` and `i`, of which just
/// one is silent. That is a click with no offset, as a dropout or a NaN makes.
template <std::floating_point T>
bool is_cut(PlanarStream<T> past, std::size_t i) noexcept {
  const bool resumes = is_silent_at(past, i - 1);
  const std::size_t edge = resumes ? i : i - 1;
  const std::ptrdiff_t inward = resumes ? 1 : -1;
  return minimum(sharpness(past.left + edge, inward), sharpness(past.right + edge, inward)) > 16;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
