// The plain loops at -O3 for one x86 level. This is built once for each that the machine has.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "loops.hpp"
#include "voices.hpp"

namespace bench {
namespace {

struct Gains {
  float left;
  float right;
};

[[gnu::noinline]] void ramp_into(const float* __restrict voice, float* __restrict left,
                                 float* __restrict right, int frames, Gains from, Gains to) {
  const Gains step{(to.left - from.left) / static_cast<float>(frames),
                   (to.right - from.right) / static_cast<float>(frames)};
  for (int i = 0; i < frames; ++i) {
    left[i] += voice[i] * (from.left + step.left * static_cast<float>(i));
    right[i] += voice[i] * (from.right + step.right * static_cast<float>(i));
  }
}

/// Works out the law once a block, and ramps the two gains in between.
auto game_mixer(const Buffers<float>& b, const Scene& start) {
  return [&b, scene = start, gains = std::vector<Gains>(voice_count)]() mutable {
    scene.next_block();
    std::fill_n(b.out_left, b.frames, 0.0F);
    std::fill_n(b.out_right, b.frames, 0.0F);
    for (std::size_t n = 0; n < voice_count; ++n) {
      const float angle = (scene.pan(n) + 1) * (std::numbers::pi_v<float> / 4);
      const Gains next{scene.gain() * std::cos(angle), scene.gain() * std::sin(angle)};
      ramp_into(scene.sound(n), b.out_left, b.out_right, static_cast<int>(b.frames), gains[n],
                next);
      gains[n] = next;
    }
  };
}

const Cases cases([] {
  add_mixing_loops<float>(STEREOFIELD_BENCH_LEVEL);
  add_game("loop_game", game_mixer, STEREOFIELD_BENCH_LEVEL);
});

} // namespace
} // namespace bench
