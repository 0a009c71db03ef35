#pragma once

#include <concepts>
#include <string>

#include <stereofield/views.hpp>

#include "harness.hpp"

namespace bench {
namespace sf = stereofield;

/// Adds `call(object, in, out, values)` on a copy of `object`, in the planar layout.
template <std::floating_point T, class Object, class Call>
void add_planar(const std::string& what, const std::string& layout, std::size_t frames,
                const Object& object, Call call) {
  add<T>(what, layout, frames, [=](const Buffers<T>& b) {
    const sf::Planar<T> in{b.in_left, b.in_right, b.frames};
    const sf::Planar<T> out =
        layout == "in_place" ? in : sf::Planar<T>{b.out_left, b.out_right, b.frames};
    return [=, copy = object, values = std::span<const T>(b.values, b.frames)]() mutable {
      call(copy, in, out, values);
    };
  });
}

/// The same planar, off alignment and interleaved, at the usual block size.
template <std::floating_point T, class Object, class Call>
void add_layouts(const std::string& what, const Object& object, Call call) {
  add_planar<T>(what, "planar", usual_frames, object, call);
  add_planar<T>(what, "offset", usual_frames, object, call);
  add<T>(what, "interleaved", usual_frames, [=](const Buffers<T>& b) {
    const sf::Interleaved<T> in{b.in_left, b.frames};
    const sf::Interleaved<T> out{b.out_left, b.frames};
    return [=, copy = object, values = std::span<const T>(b.values, b.frames)]() mutable {
      call(copy, in, out, values);
    };
  });
}

inline constexpr auto process = [](auto& processor, auto in, auto out, auto /*values*/) {
  processor.process(in, out);
};

inline constexpr auto process_values = [](auto& processor, auto in, auto out, auto values) {
  processor.process(in, out, values);
};

} // namespace bench
