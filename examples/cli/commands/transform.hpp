#pragma once

#include <cstddef>
#include <functional>

#include "audio/reader.hpp"
#include "effects.hpp"

namespace cli {

struct Transform {
  std::function<void(Block)> effect; ///< in place
  std::size_t latency_frames = 0; ///< taken out again, so that the output is in step with the input
  int channels = 2;               ///< one is the left
};

/// Writes what is left to read of IN, through the effect, to OUT.
void transform(Reader& reader, const EffectOptions& options, const Transform& how);

} // namespace cli
