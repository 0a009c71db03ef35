#pragma once

// The loops that a user would write. Each file that includes this builds its own, with its flags.

#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>

#include "harness.hpp"

namespace bench {
namespace { // NOLINT(cert-dcl59-cpp,misc-anonymous-namespace-in-header)

/// `formula(left, right, value)` gives the output pair. `__restrict` lets the loop vectorize
/// freely.
template <class T, class Formula>
[[gnu::noinline]] void plain_loop(const T* __restrict in_left, const T* __restrict in_right,
                                  const T* __restrict values, T* __restrict out_left,
                                  T* __restrict out_right, std::size_t frames, Formula formula) {
  for (std::size_t i = 0; i < frames; ++i) {
    const auto [left, right] = formula(in_left[i], in_right[i], values[i]);
    out_left[i] = left;
    out_right[i] = right;
  }
}

template <class T, class Formula>
void add_loop(const std::string& what, Formula formula, const std::string& level = "",
              std::size_t frames = usual_frames) {
  for (const char* layout : {"planar", "offset"}) {
    add<T>(
        what, layout, frames,
        [=](const Buffers<T>& b) {
          return [&b, formula] {
            plain_loop(b.in_left, b.in_right, b.values, b.out_left, b.out_right, b.frames, formula);
          };
        },
        1, level);
  }
}

template <class T>
void add_recurrence(const std::string& level = "") {
  add<T>(
      "loop_meter", "planar", usual_frames,
      [](const Buffers<T>& b) {
        return [&b, sums = std::array<T, 3>{}, decay = static_cast<T>(0.9996)]() mutable {
          auto [ll, rr, lr] = sums;
          for (std::size_t i = 0; i < b.frames; ++i) {
            ll = b.in_left[i] * b.in_left[i] + decay * ll;
            rr = b.in_right[i] * b.in_right[i] + decay * rr;
            lr = b.in_left[i] * b.in_right[i] + decay * lr;
          }
          sums = {ll, rr, lr};
          benchmark::DoNotOptimize(lr / std::sqrt(ll * rr));
        };
      },
      1, level);
}

template <class T>
void add_width_loop(const std::string& level, std::size_t frames) {
  add_loop<T>(
      "loop_width",
      [width = static_cast<T>(1.5)](T left, T right, T) {
        const T mid = (left + right) / 2;
        const T side = (left - right) / 2 * width;
        return std::pair{mid + side, mid - side};
      },
      level, frames);
}

template <class T>
void add_mixing_loops(const std::string& level = "") {
  add_width_loop<T>(level, usual_frames);
  add_loop<T>(
      "loop_rotate",
      [cosine = static_cast<T>(0.866), sine = static_cast<T>(0.5)](T left, T right, T) {
        return std::pair{left * cosine - right * sine, left * sine + right * cosine};
      },
      level);
  add_loop<T>(
      "loop_encode",
      [](T left, T right, T) { return std::pair{(left + right) / 2, (left - right) / 2}; }, level);
}

} // namespace
} // namespace bench
