#pragma once

namespace stereofield {

/// A pan law, which is a curve g(x). The right gain is g((1 + pan) / 2), the left gain g((1 - pan)
/// / 2).
enum class PanLaw {
  linear,               ///< x: -6.02 dB at the center
  constant_power,       ///< sin(pi x/2): -3.01 dB
  constant_power_4_5db, ///< (x + sin(pi x/2)) / 2: -4.39 dB, not quite its name
  constant_power_6db,   ///< x: the same curve as `linear`
  sine_4_5db,           ///< sin(pi x/2)^1.5: -4.52 dB
  sine_6db,             ///< sin(pi x/2)^2: -6.02 dB
  square_root_3db,      ///< x^0.5: -3.01 dB
  square_root_4_5db,    ///< x^0.75: -4.52 dB
  balanced,             ///< min(1, 2x): 0 dB
};

/// A pan law by its level at the center, as a DAW offers it. Its curve is g(x) = min(1, x + b
/// (sin(pi x/2) - x)), with the b that gives this level. `linear`, `constant_power_4_5db` and
/// `constant_power` are b = 0, 1/2 and 1.
struct PanDepth {
  double center_db; ///< From -6.02 to 0.
};

/// Where a law's gain is 1.
enum class Unity {
  edge,   ///< at a hard pan, so nothing is boosted
  center, ///< at the center, as in JUCE
};

/// What a `Panner` does to stereo input.
enum class StereoMode {
  balance,     ///< turns the far channel down: L * min(1, 1 - pan), R * min(1, 1 + pan)
  web_audio,   ///< moves the far channel into the near one, as `StereoPannerNode` does
  per_channel, ///< the law's gains, each on its own channel, as JUCE does
};

} // namespace stereofield
