#pragma once

namespace stereofield {

/// What a meter's readings cover.
enum class Averaging {
  window,      ///< the recent past, fading with the window as its time constant
  since_reset, ///< every frame since `reset` or `prepare`, with equal weight
};

} // namespace stereofield
