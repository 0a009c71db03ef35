// auto_pan.hpp
#pragma once

#include <stereofield/panner.hpp>

inline stereofield::Frame<float> auto_pan(stereofield::Panner<float>& panner, float sample,
                                          float lfo) {
  panner.set_glide_ms(2);
  panner.set_pan(lfo); // or set_gain, for a tremolo
  return panner.process_mono(sample);
}
