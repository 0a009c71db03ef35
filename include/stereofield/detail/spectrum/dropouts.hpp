#pragma once

// Finds where a sound is cut: by a dropout, a NaN, or a block that was lost or repeated. That is a
// click in both channels at once, which has no offset whatever the sound's is.

#include <concepts>
#include <cstddef>

#include "../block/streams.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// `is_cut` reads at least so many frames on each side.
inline constexpr std::size_t least_cut_reach = 32;

/// The second difference at a sample.
template <std::floating_point T>
STEREOFIELD_INLINE T second_difference(const T* sample) noexcept {
  return (sample[1] - sample[0]) - (sample[0] - sample[-1]);
}

/// A click's second difference is this many times that of the frames before it. Electronic music
/// has edges that reach half of that.
inline constexpr int click_sharpness = 8;

/// Whether a channel clicks here and then calms down again, as the onset of a drum does not. The
/// other end of a short gap is allowed for.
template <std::floating_point T>
bool is_click(const T* sample) noexcept {
  const T size = magnitude(second_difference(sample));
  for (std::ptrdiff_t n = 1; n <= 8; ++n) {
    if (magnitude(second_difference(sample - n)) * click_sharpness >= size) {
      return false;
    }
  }
  int sharp = 0;
  for (std::ptrdiff_t n = 1; n <= 16; ++n) {
    sharp += magnitude(second_difference(sample + n)) * 4 >= size ? 1 : 0;
  }
  return sharp <= 4;
}

/// Whether the sound on one side of a click has another delay between the channels than the click.
/// A mix of the channels that cancels the click also cancels all sound that is aligned with it.
/// That may leave hiss, but the mean of eight frames of hiss changes by less than their second
/// differences. `outward` is -1 or 1.
template <std::floating_point T>
bool is_out_of_step(PlanarStream<T> click, std::ptrdiff_t outward, std::size_t reach) noexcept {
  const T size =
      magnitude(second_difference(click.left)) + magnitude(second_difference(click.right));
  const Frame<T> mix{second_difference(click.right) / size, -second_difference(click.left) / size};
  const auto remainder = [&](std::ptrdiff_t n) {
    return click.left[n * outward] * mix.left + click.right[n * outward] * mix.right;
  };
  constexpr std::ptrdiff_t start = 3; // the click itself lies before this
  constexpr std::ptrdiff_t stretch = 8;
  T first_sum = 0;
  T most_curvature = 0;
  for (std::ptrdiff_t n = start; n + stretch <= static_cast<std::ptrdiff_t>(reach); n += stretch) {
    T sum = 0;
    T curvature = 0;
    for (std::ptrdiff_t k = n; k < n + stretch; ++k) {
      const Array<T, 3> around{remainder(k - 1), remainder(k), remainder(k + 1)};
      sum += around[1];
      curvature += magnitude(second_difference(around.at + 1));
    }
    first_sum = n == start ? sum : first_sum;
    most_curvature = maximum(most_curvature, curvature);
    // A move of less than a thousandth of the click may be rounding.
    if (magnitude(sum - first_sum) > most_curvature + stretch * size / 1000) {
      return true;
    }
  }
  return false;
}

/// Whether the sound is cut at frame `i`. It reads `reach` frames on each side. The edges of a
/// sawtooth and a lone impulse are no cuts, since they are the sound itself.
template <std::floating_point T>
STEREOFIELD_NOINLINE bool is_cut(PlanarStream<T> past, std::size_t i, std::size_t reach) noexcept {
  const PlanarStream<T> here = past.from(i);
  return is_click(here.left) && is_click(here.right) &&
         (is_out_of_step(here, -1, minimum(reach, i)) || is_out_of_step(here, 1, reach));
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
