#pragma once

// The library behind plain pointers. probe.cpp is built with the flags under test; conformance.cpp,
// which supplies the input and gives the verdict, is not.

#include <cstddef>

namespace portability {

/// A block is `frames` left samples, then `frames` right samples.
inline constexpr std::size_t frames = 30'011;

inline constexpr std::size_t class_count = 19;

template <class T>
struct Calls {
  /// One class in motion, by its place in conformance.cpp. A `block` of 0 means frame by frame.
  void (*in_motion[class_count])(T* audio, std::size_t block); // NOLINT(*-avoid-c-arrays)
  /// Every processor at its neutral setting, after being sent `ignored` (a NaN).
  void (*neutral)(T* audio, std::size_t block, T ignored);
  /// The left channel, as mono input.
  void (*pan)(T* audio, std::size_t block, T position);
  /// The left channel, panned by the right.
  void (*pan_by_values)(T* audio);
  /// Correlation from the meter, the checker, and the 1 kHz band; then the side's RMS level.
  void (*measure)(const T* audio, std::size_t block, T* readings);
  /// A position map's total power, that of one column, and the inverted share.
  void (*locate)(const T* audio, std::size_t block, std::size_t column, T* readings);
  /// A filter at its lowest cutoff, where rounding weighs most.
  void (*filter_low)(T* audio);
  /// Calls at the edges of what is ordinary: silence, overload, hard pans and no distance.
  void (*try_edges)(T* audio);
};

struct Probe {
  const char* (*simd)();
  Calls<float> floats;
  Calls<double> doubles;
};

extern const Probe subject;
extern const Probe witness; ///< a second copy, built with other flags

} // namespace portability
