#pragma once

#include <array>
#include <cstddef>
#include <functional>

#include "audio/reader.hpp"
#include "effects.hpp"

namespace cli {

struct Transform {
  std::function<void(Block)> effect; ///< in place
  std::size_t latency_frames = 0; ///< taken out again, so that the output is in step with the input
  int channels = 2;               ///< one is the left
  std::array<double, 2> gains{1, 1}; ///< that the user asked for, on each output channel
};

/// Writes what is left to read of IN, through the effect, to OUT. Returns false, after a warning,
/// if nearly all the sound was lost. It throws rather than replace IN with such a result.
bool transform(Reader& reader, const EffectOptions& options, const Transform& how);

} // namespace cli
