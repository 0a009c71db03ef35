// change_preset.hpp
#pragma once

#include <stereofield/panner.hpp>

// Call it before each block until it returns true. The fader follows the effects, and has a glide.
bool change_preset(auto& effects, stereofield::Panner<float>& fader, const auto& apply_to) {
  fader.set_gain(0);
  if (fader.is_gliding()) {
    return false;
  }
  apply_to(effects);
  effects.snap();
  fader.set_gain(1);
  return true;
}
