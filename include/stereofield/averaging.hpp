#pragma once

namespace stereofield {

/// Which part of the past a meter's readings cover.
enum class Averaging {
  window,      ///< The recent past, in an exponential average with the window as time constant.
  since_reset, ///< Every frame since `reset` or `prepare`, with equal weight.
};

} // namespace stereofield
