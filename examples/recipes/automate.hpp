// automate.hpp
#pragma once

#include <algorithm>

#include <stereofield/panner.hpp>

inline void automate(stereofield::Panner<float>& panner, stereofield::Planar<float> audio,
                     float pan_at_end, double sample_rate) {
  const double block_ms = 1000 * static_cast<double>(audio.frames) / sample_rate;
  panner.set_glide_ms(std::max(block_ms, 2.0)); // a jump in a tiny block would click
  panner.set_pan(pan_at_end);
  panner.process(audio);
}
