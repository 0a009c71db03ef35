#pragma once

// The race of every way of calling the library, against the loop that a user would write instead.
// It does not use Google Benchmark itself, so that it also builds for AArch64 and WebAssembly.

#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <map>
#include <string>

#include "../ramped.hpp"

namespace bench::calls {

/// Makes a number of calls. Each is the setters and one block, of at most 1024 frames.
using Runner = std::function<void(int calls, int frames)>;

/// Both sides have the same names. A row that moves gets a new target in every call.
using Rows = std::map<std::string, Runner>;

Rows library_rows(); ///< built with -O2
Rows loop_rows();    ///< built with -O3

/// Noise from -0.5 to 0.5. The odd spacing keeps channels from sharing their low address bits.
template <std::floating_point T>
Block<T> buffers(int frames) {
  constexpr std::size_t spacing = 1024 + 80;
  alignas(64) static std::array<T, 5 * spacing> samples = [] {
    std::array<T, 5 * spacing> noise{};
    for (std::size_t i = 0; i < noise.size(); ++i) {
      noise[i] = static_cast<T>(i * 7919 % 257) / 256 - static_cast<T>(0.5);
    }
    return noise;
  }();
  const auto channel = [](std::size_t n) { return samples.data() + n * spacing; };
  return {channel(0), channel(1), channel(2), channel(3), channel(4), frames};
}

/// Repeats `call(object, knob, block)`.
template <std::floating_point T = float, class Object, class Call>
Runner runner(bool moves, const Object& start, Call call) {
  return [call, object = start, knob = Knob{moves}](int calls, int frames) mutable {
    const Block<T> block = buffers<T>(frames);
    for (int n = 0; n < calls; ++n) {
      call(object, static_cast<T>(knob.next()), block);
      asm volatile("" ::: "memory");
    }
  };
}

/// A modular host calls its module for each frame, as `module(object, left, right, control)`.
template <class Module, class Object>
[[gnu::noinline]] void run_module(Object& object, const Block<float>& block, int i) {
  const auto [left, right] = Module{}(object, block.in_left[i], block.in_right[i], block.mono[i]);
  block.out_left[i] = left;
  block.out_right[i] = right;
}

template <class Object, class Module>
Runner by_frames(const Object& start, Module /*module*/) {
  return runner(false, start, [](Object& object, float /*knob*/, const Block<float>& block) {
    for (int i = 0; i < block.frames; ++i) {
      run_module<Module>(object, block, i);
    }
  });
}

} // namespace bench::calls
