#pragma once

// Finds where a sound is cut: by a dropout, a NaN, or a block that was lost or repeated. That is a
// click in both channels at once, which has no offset whatever the sound's is.

#include <concepts>
#include <cstddef>

#include "../block/streams.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// `is_cut` reads at least so many frames on each side.
inline constexpr std::size_t least_cut_reach = 18;

/// The second difference at a sample.
template <std::floating_point T>
STEREOFIELD_INLINE T bend_at(const T* sample) noexcept {
  return (sample[1] - sample[0]) - (sample[0] - sample[-1]);
}

/// Whether a channel bends far more sharply here than before, and calms down again, as the onset of
/// a drum does not. The other end of a short gap is allowed for.
template <std::floating_point T>
bool is_click(const T* sample) noexcept {
  const T limit = magnitude(bend_at(sample)) / 4;
  for (std::ptrdiff_t n = 1; n <= 8; ++n) {
    if (magnitude(bend_at(sample - n)) >= limit) {
      return false;
    }
  }
  int sharp = 0;
  for (std::ptrdiff_t n = 1; n <= 16; ++n) {
    sharp += magnitude(bend_at(sample + n)) >= limit ? 1 : 0;
  }
  return sharp <= 4;
}

/// Whether smooth sound on one side of a click is out of step with it. A mix of the channels that
/// cancels the click cancels all that is in step, and may leave hiss, which bends as far as it
/// moves. `outward` is -1 or 1.
template <std::floating_point T>
bool is_out_of_step(PlanarStream<T> click, std::ptrdiff_t outward, std::size_t reach) noexcept {
  const T size = magnitude(bend_at(click.left)) + magnitude(bend_at(click.right));
  const Frame<T> mix{bend_at(click.right) / size, -bend_at(click.left) / size};
  const auto remainder = [&](std::ptrdiff_t n) {
    return click.left[n * outward] * mix.left + click.right[n * outward] * mix.right;
  };
  T sharpest = 0;
  for (std::ptrdiff_t n = 3; n < static_cast<std::ptrdiff_t>(reach); ++n) {
    sharpest = maximum(sharpest, magnitude(remainder(n - 1) - 2 * remainder(n) + remainder(n + 1)));
    // Less than a thousandth of the click may be rounding, and a few frames of hiss may be smooth.
    if (n > 8 && magnitude(remainder(n) - remainder(2)) > 8 * sharpest + size / 1000) {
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
