#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "audio/reader.hpp"
#include "effects.hpp"

namespace cli {

struct Transform {
  std::function<void(Block)> effect; ///< in place
  std::size_t latency_frames = 0; ///< taken out again, so that the output is in step with the input
  bool can_cancel = false; ///< It adds the channels to each other, and does not keep their power.
  int channels = 2;        ///< one is the left
  std::array<double, 2> gains{1, 1}; ///< that the user asked for, on each output channel
  double delay_frames = 0;           ///< by which it makes a channel late
  std::vector<std::string> losses{}; ///< that the command knows of; each completes "the file ..."
};

/// Writes what is left to read of IN, through the effect, to OUT. Audio that is lost without being
/// asked for gets a warning, or an error if OUT is IN and --force was not given.
void transform(Reader& reader, const EffectOptions& options, const Transform& how);

} // namespace cli
