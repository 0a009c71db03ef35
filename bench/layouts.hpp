#pragma once

#include <concepts>
#include <span>
#include <string>

#include <stereofield/detail/config.hpp>
#include <stereofield/views.hpp>

#include "harness.hpp"

namespace bench {
namespace sf = stereofield;

/// `call(object, in, out, values)`. It is inlined into the timing loop, as a rival's call is, so
/// that each side pays for one call. GCC and Clang share no way to force that on a mutable lambda.
template <std::floating_point T, class Object, class Call, class View>
struct BoundCall {
  Call call;
  Object object;
  View in;
  View out;
  std::span<const T> values;

  STEREOFIELD_INLINE void operator()() { call(object, in, out, values); }
};

/// Adds that call on a copy of `object`, in the planar layout.
template <std::floating_point T, class Object, class Call>
void add_planar(const std::string& what, const std::string& layout, std::size_t frames,
                const Object& object, Call call, const std::string& level = "") {
  add<T>(
      what, layout, frames,
      [=](const Buffers<T>& b) {
        const sf::Planar<T> in{b.in_left, b.in_right, b.frames};
        const sf::Planar<T> out =
            layout == "in_place" ? in : sf::Planar<T>{b.out_left, b.out_right, b.frames};
        return BoundCall<T, Object, Call, sf::Planar<T>>{
            call, object, in, out, {b.values, b.frames}};
      },
      1, level);
}

/// The same on every instruction set.
template <class Object, class Call>
void add_levels(const std::string& what, const Object& object, Call call,
                std::size_t frames = usual_frames) {
  for (const std::string& level : levels()) {
    add_planar<float>(what, "planar", frames, object, call, level);
  }
}

template <std::floating_point T, class Object, class Call>
void add_interleaved(const std::string& what, const Object& object, Call call,
                     const std::string& level = "") {
  add<T>(
      what, "interleaved", usual_frames,
      [=](const Buffers<T>& b) {
        const sf::Interleaved<T> in{b.in_left, b.frames};
        const sf::Interleaved<T> out{b.out_left, b.frames};
        return BoundCall<T, Object, Call, sf::Interleaved<T>>{
            call, object, in, out, {b.values, b.frames}};
      },
      1, level);
}

/// The same planar, off alignment and interleaved, at the usual block size. `float` runs on every
/// set.
template <std::floating_point T, class Object, class Call>
void add_layouts(const std::string& what, const Object& object, Call call) {
  add_planar<T>(what, "planar", usual_frames, object, call);
  add_planar<T>(what, "offset", usual_frames, object, call);
  add_interleaved<T>(what, object, call);
  if constexpr (std::same_as<T, float>) {
    add_levels(what, object, call);
    for (const std::string& level : levels()) {
      add_interleaved<T>(what, object, call, level);
    }
  }
}

// Inlined, as a rival's call is: a call of the harness's own would copy the views through the
// stack.
inline constexpr auto process = [](auto& processor, auto in, auto out, auto /*values*/)
                                    STEREOFIELD_INLINE_LAMBDA { processor.process(in, out); };

inline constexpr auto encode = [](auto& codec, auto in, auto out, auto /*values*/)
                                   STEREOFIELD_INLINE_LAMBDA { codec.encode(in, out); };

inline constexpr auto process_values =
    [](auto& processor, auto in, auto out, auto values)
        STEREOFIELD_INLINE_LAMBDA { processor.process(in, out, values); };

/// A new target before each block keeps it moving.
inline constexpr auto glide_pan = [](auto& panner, auto in, auto out, auto /*values*/)
                                      STEREOFIELD_INLINE_LAMBDA {
                                        panner.set_pan(-panner.pan());
                                        panner.process(in, out);
                                      };

} // namespace bench
