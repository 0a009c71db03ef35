#pragma once

// What the races against a user's own loops share: the settings, the buffers, and the loop that
// most users write, in which gains run straight to their targets and ignore the law on the way.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <utility>

namespace bench {

inline constexpr double race_glide_ms = 20;

/// A setting that stays at 0.3, or goes to and fro between that and 0.4.
struct Knob {
  bool moves;
  float value = 0.3F;

  float next() { return value = moves && value < 0.35F ? 0.4F : 0.3F; }
};

/// The buffers of one call. Interleaved audio is in `in_left` and `out_left` alone.
template <std::floating_point T>
struct Block {
  const T* in_left;
  const T* in_right;
  T* mono; ///< or the values of a setting
  T* out_left;
  T* out_right;
  int frames;
};

template <bool Interleaved, class T>
std::array<T, 2> read(const Block<T>& block, int i) {
  const std::ptrdiff_t at = i;
  return Interleaved ? std::array{block.in_left[2 * at], block.in_left[2 * at + 1]}
                     : std::array{block.in_left[at], block.in_right[at]};
}

/// Writes or adds `formula(i)` to each frame from `first` to `end`.
template <bool Interleaved, bool Adds = false, class T>
void write(T* __restrict left, T* __restrict right, int first, int end, const auto& formula) {
  for (int i = first; i < end; ++i) {
    const std::ptrdiff_t at = i;
    const std::array<T, 2> out = formula(i);
    T& to_left = left[Interleaved ? 2 * at : at];
    T& to_right = Interleaved ? left[2 * at + 1] : right[at];
    to_left = Adds ? to_left + out[0] : out[0];
    to_right = Adds ? to_right + out[1] : out[1];
  }
}

/// Gains that follow a setting through `gains_of`, and `mix(in, mono, gains)` for a frame.
template <std::floating_point T, class GainsOf, class Mix, bool Adds = false>
struct Ramped {
  using Gains = decltype(std::declval<GainsOf>()(T{}));

  GainsOf gains_of;
  Mix mix;
  T setting = -1;
  int remaining = 0;
  Gains now{};
  Gains steps{};

  template <bool Interleaved>
  [[gnu::noinline]] void run(T next, const Block<T>& buffers) {
    const Block<T> block = buffers;
    if (next != setting) {
      setting = next;
      remaining = static_cast<int>(race_glide_ms * 48);
      const Gains targets = gains_of(next);
      for (std::size_t n = 0; n < now.size(); ++n) {
        steps[n] = (targets[n] - now[n]) / static_cast<T>(remaining);
      }
    }
    const auto after = [from = now, step = steps](int frames) {
      Gains gains;
      for (std::size_t n = 0; n < gains.size(); ++n) {
        gains[n] = from[n] + step[n] * static_cast<T>(frames);
      }
      return gains;
    };
    const int moving = std::min(remaining, block.frames);
    const Gains reached = after(moving);
    write<Interleaved, Adds>(block.out_left, block.out_right, 0, moving, [&](int i) {
      return mix(read<Interleaved>(block, i), block.mono[i], after(i + 1));
    });
    write<Interleaved, Adds>(block.out_left, block.out_right, moving, block.frames, [&](int i) {
      return mix(read<Interleaved>(block, i), block.mono[i], reached);
    });
    now = reached;
    remaining -= moving;
  }
};

/// The default law's polynomial in the library, written out for `float` or a vector of it.
template <class V>
std::array<V, 2> polynomial_gains(const V& pan) {
  const V z = pan * pan;
  const V even = 0.8284271F + z * (-0.0439309F + z * (9.119571e-4F - z * 1.00872e-5F));
  const V odd = pan * (0.2214414F + z * (-6.940832e-3F + z * 1.012497e-4F));
  const V left = 0.5F - 0.5F * pan;
  const V right = 0.5F + 0.5F * pan;
  const V bulge = left * right;
  return {left + bulge * (even - odd), right + bulge * (even + odd)};
}

} // namespace bench
