// What a user would write instead, built with -O3 -march=native.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <memory>
#include <numbers>
#include <string>
#include <utility>

#include "harness.hpp"

namespace bench {
namespace {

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
void add_loop(const std::string& what, Formula formula) {
  for (const char* layout : {"planar", "offset"}) {
    add<T>(what, layout, usual_frames, [=](const Buffers<T>& b) {
      return [&b, formula] {
        plain_loop(b.in_left, b.in_right, b.values, b.out_left, b.out_right, b.frames, formula);
      };
    });
  }
}

template <class T>
void add_copies() {
  const auto copy = [](const Buffers<T>& b) {
    return [&b] {
      std::memcpy(b.out_left, b.in_left, b.frames * sizeof(T));
      std::memcpy(b.out_right, b.in_right, b.frames * sizeof(T));
    };
  };
  for (const std::size_t frames : block_sizes) {
    add<T>("memcpy", "planar", frames, copy);
  }
  add<T>("memcpy", "offset", usual_frames, copy);
}

template <class T>
void add_recurrence() {
  add<T>("loop_meter", "planar", usual_frames, [](const Buffers<T>& b) {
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
  });
}

template <class T>
[[gnu::noinline]] void mix_voice(const T* __restrict voice, T* __restrict left, T* __restrict right,
                                 std::size_t frames, T left_gain, T right_gain) {
  for (std::size_t i = 0; i < frames; ++i) {
    left[i] += voice[i] * left_gain;
    right[i] += voice[i] * right_gain;
  }
}

template <class T>
void add_rivals() {
  add_copies<T>();
  add_recurrence<T>();
  add_loop<T>("loop_width", [width = static_cast<T>(1.5)](T left, T right, T) {
    const T mid = (left + right) / 2;
    const T side = (left - right) / 2 * width;
    return std::pair{mid + side, mid - side};
  });
  add_loop<T>("loop_rotate",
              [cosine = static_cast<T>(0.866), sine = static_cast<T>(0.5)](T left, T right, T) {
                return std::pair{left * cosine - right * sine, left * sine + right * cosine};
              });
  add_loop<T>("loop_encode",
              [](T left, T right, T) { return std::pair{(left + right) / 2, (left - right) / 2}; });
  add_loop<T>("loop_pan_values", [](T mono, T, T pan) {
    const T angle = (pan + 1) * std::numbers::pi_v<T> / 4;
    return std::pair{mono * std::cos(angle), mono * std::sin(angle)};
  });
  add<T>(
      "loop_mix_voices", "planar", usual_frames,
      [](const Buffers<T>& b) {
        return [&b, voices = std::make_shared<Buffers<T>>(voice_count * b.frames, 0)] {
          for (std::size_t voice = 0; voice < voice_count; ++voice) {
            mix_voice(voices->in_left + voice * b.frames, b.out_left, b.out_right, b.frames,
                      b.values[voice], b.in_left[voice]);
          }
        };
      },
      voice_count);
}

const Cases cases([] {
  add_rivals<float>();
  add_rivals<double>();
});

} // namespace
} // namespace bench
