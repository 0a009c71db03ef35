// What a user would write instead, built with -O3 -march=native.

#include <cmath>
#include <cstddef>
#include <cstring>
#include <memory>
#include <numbers>
#include <utility>

#include "loops.hpp"

namespace bench {
namespace {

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
  add_mixing_loops<T>();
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
  for (const std::size_t frames : block_sizes) {
    if (frames != usual_frames) {
      add_width_loop<float>("", frames);
    }
  }
});

} // namespace
} // namespace bench
