// The user's side of the race, built once for each STEREOFIELD_BENCH_SIDE.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <utility>

#include "race.hpp"

namespace bench {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

using Pair = std::array<float, 2>;

struct Encoder {
  template <bool Interleaved>
  [[gnu::noinline]] static void run(float /*setting*/, const Block<float>& buffers) {
    const Block<float> block = buffers;
    write<Interleaved>(block.out_left, block.out_right, 0, block.frames, [&](int i) {
      const auto [left, right] = read<Interleaved>(block, i);
      return Pair{(left + right) / 2, (left - right) / 2};
    });
  }
};

/// A ring buffer for 5 ms, and a wet gain that approaches its target block by block.
struct Delay {
  std::array<float, 256> ring{};
  std::size_t position = 0;
  float wet = 0;

  template <bool Interleaved>
  [[gnu::noinline]] void run(float target, const Block<float>& buffers) {
    const Block<float> block = buffers;
    const float step = (target - wet) / static_cast<float>(race_glide_ms * 48);
    const float from = std::exchange(wet, wet + step * static_cast<float>(block.frames));
    std::size_t at = position;
    write<Interleaved>(block.out_left, block.out_right, 0, block.frames, [&](int i) {
      const auto [left, right] = read<Interleaved>(block, i);
      ring[++at % ring.size()] = right;
      const float delayed = ring[(at - 240) % ring.size()];
      return Pair{left, right + (delayed - right) * (from + step * static_cast<float>(i))};
    });
    position = at;
  }
};

template <bool WritesMono>
struct Recurrence {
  std::array<float, 3> sums{};

  template <bool Interleaved>
  [[gnu::noinline]] void run(float /*setting*/, const Block<float>& buffers) {
    constexpr float decay = 0.9996F;
    const Block<float> block = buffers;
    auto [ll, rr, lr] = sums;
    for (int i = 0; i < block.frames; ++i) {
      const auto [left, right] = read<Interleaved>(block, i);
      ll = left * left + decay * ll;
      rr = right * right + decay * rr;
      lr = left * right + decay * lr;
      if constexpr (WritesMono) {
        block.mono[i] = (left + right) / 2;
      }
    }
    sums = {ll, rr, lr};
    benchmark::DoNotOptimize(lr / std::sqrt(ll * rr));
  }
};

template <class Loop>
void add_row(const std::string& row, bool moves, const Loop& start) {
  add_race(STEREOFIELD_BENCH_SIDE "_" + row + (moves ? "_moves" : ""),
           [=]<bool Interleaved>(const Buffers<float>& b) {
             const Block<float> block{b.in_left,  b.in_right,  b.values,
                                      b.out_left, b.out_right, static_cast<int>(b.frames)};
             return [block, loop = start, knob = Knob{moves}]() mutable {
               loop.template run<Interleaved>(knob.next(), block);
             };
           });
}

template <class GainsOf, class Mix>
void add_ramped(const std::string& row, bool moves, GainsOf gains_of, Mix mix) {
  add_row(row, moves, Ramped<float, GainsOf, Mix>{gains_of, mix});
}

Pair cosine_and_sine(float radians) {
  return {std::cos(radians), std::sin(radians)};
}

const Cases cases([] {
  const auto arc = [](float pan) { return cosine_and_sine((pan + 1) * (pi / 4)); };
  const auto line = [](float pan) { return Pair{(1 - pan) / 2, (1 + pan) / 2}; };
  const auto place = [](Pair, float mono, Pair gains) {
    return Pair{mono * gains[0], mono * gains[1]};
  };
  for (const bool moves : {false, true}) {
    add_ramped("pan", moves, arc, place);
    add_ramped(
        "balance", moves,
        [](float pan) { return Pair{std::min(1 - pan, 1.0F), std::min(1 + pan, 1.0F)}; },
        [](Pair in, float, Pair gains) { return Pair{in[0] * gains[0], in[1] * gains[1]}; });
    add_ramped(
        "dual_pan", moves,
        [arc](float pan) {
          return std::array{arc(-pan)[0], arc(-pan)[1], arc(pan)[0], arc(pan)[1]};
        },
        [](Pair in, float, std::array<float, 4> gains) {
          return Pair{in[0] * gains[0] + in[1] * gains[2], in[0] * gains[1] + in[1] * gains[3]};
        });
    add_ramped(
        "width", moves, [](float knob) { return std::array{(1 + knob) / 2}; },
        [](Pair in, float, std::array<float, 1> gain) {
          const float mid = (in[0] + in[1]) / 2;
          const float side = (in[0] - in[1]) * gain[0];
          return Pair{mid + side, mid - side};
        });
    add_ramped(
        "rotation", moves, [](float knob) { return cosine_and_sine(knob * (pi / 2)); },
        [](Pair in, float, Pair turn) {
          return Pair{in[0] * turn[0] - in[1] * turn[1], in[0] * turn[1] + in[1] * turn[0]};
        });
    add_row("haas", moves, Delay{});
  }
  add_ramped("linear", true, line, place);
  add_ramped(
      "4_5db", true,
      [=](float pan) {
        return Pair{(line(pan)[0] + arc(pan)[0]) / 2, (line(pan)[1] + arc(pan)[1]) / 2};
      },
      place);
  add_ramped(
      "gain", true,
      [center = arc(0)](float gain) { return Pair{center[0] * gain, center[1] * gain}; }, place);
  add_ramped(
      "pan_and_gain", true,
      [arc](float knob) { return Pair{arc(knob)[0] * knob, arc(knob)[1] * knob}; }, place);
  add_row("mid_side", false, Encoder{});
  add_row("correlation", false, Recurrence<false>{});
  add_row("mono_check", false, Recurrence<true>{});
});

} // namespace
} // namespace bench
