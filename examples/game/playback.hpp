#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

/// How far one voice has come in its sound.
struct Playback {
  std::span<const float> rest;
  std::span<const float> loop; ///< what follows `rest`, if the sound loops
  bool held = false;           ///< Its voice has been stopped for a pause.
  bool begun = false;          ///< It has given a sample.
  bool ends = false;           ///< It has been stopped, or has run out.

  /// Returns the next samples, which are copied to `scratch` only where a loop wraps around.
  std::span<const float> take(std::span<float> scratch) noexcept {
    if (held && !begun) { // it was paused before its first sample, and keeps its attack
      return {};
    }
    begun = true;
    if (scratch.size() <= rest.size() || loop.empty()) {
      const auto taken = rest.first(std::min(scratch.size(), rest.size()));
      rest = rest.subspan(taken.size());
      ends = ends || taken.size() < scratch.size();
      return taken;
    }
    for (float& sample : scratch) {
      rest = rest.empty() ? loop : rest;
      sample = rest.front();
      rest = rest.subspan(1);
    }
    return scratch;
  }

  /// Goes on from a copy of its next samples, so that the sound's own may be freed.
  void detach(std::span<float> copy) noexcept {
    const std::span<const float> next = take(copy);
    if (next.data() != copy.data()) {
      std::ranges::copy(next, copy.begin());
    }
    *this = {.rest = copy.first(next.size()), .loop = {}};
  }
};
