#pragma once

#include <stereofield/panner.hpp>

#include "audio.hpp"

namespace test {

/// Mono sound, from the left channel, at a pan.
template <std::floating_point T>
Audio<T> panned(Audio<T> audio, double pan) {
  sf::Panner<T> panner;
  panner.set_pan(static_cast<T>(pan));
  panner.process_mono(audio.left, audio.view());
  return audio;
}

} // namespace test
