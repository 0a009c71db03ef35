// poly_pan.hpp
#pragma once

#include <span>

#include <stereofield/formulas.hpp>

// Call it once for each sample. V is float, or your host's SIMD vector with a voice in each lane.
template <stereofield::Sample V>
void poly_pan(std::span<const V> voices, std::span<const V> pans, V* left, V* right) {
  for (std::size_t n = 0; n < voices.size(); ++n) {
    const auto gains = stereofield::pan_gains<stereofield::PanLaw::constant_power>(pans[n]);
    left[n] = voices[n] * gains.left;
    right[n] = voices[n] * gains.right;
  }
}
