#pragma once

// A DAW's mixer: 200 mono tracks in `double` under a law of -2.5 dB, each with a curve for its pan
// and one for its volume. A point comes about every half second.

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <random>
#include <string>
#include <vector>

#include "harness.hpp"

namespace bench {

inline constexpr std::size_t track_count = 200;
inline constexpr double track_center_db = -2.5;
inline constexpr double track_rate = 48'000;

/// Pairs of seconds and value.
using Points = std::vector<std::array<double, 2>>;

/// Its points reach past 10 s, where playback starts again.
inline Points random_curve(std::minstd_rand& random, double low) {
  const auto fraction = [&] { return static_cast<double>(random()) / std::minstd_rand::modulus; };
  Points points{{0, 0}};
  while (points.back()[0] < 11) {
    points.push_back({points.back()[0] + 0.1 + 0.8 * fraction(), low + (1 - low) * fraction()});
  }
  return points;
}

/// A `Track` is made from its two curves, and has `mix(samples, first_frame, buffers)`.
template <class Track>
void add_tracks(const std::string& what) {
  const auto make = [](const Buffers<double>& b) {
    std::minstd_rand random(1); // NOLINT(cert-*): every case gets the same curves
    std::vector<Track> tracks;
    tracks.reserve(track_count);
    while (tracks.size() < track_count) {
      const Points pan = random_curve(random, -1);
      tracks.emplace_back(pan, random_curve(random, 0));
    }
    return [&b, tracks, frame = std::int64_t{0},
            clips = std::make_shared<Buffers<double>>(track_count * b.frames, 0)]() mutable {
      for (std::size_t n = 0; n < track_count; ++n) {
        tracks[n].mix(clips->in_left + n * b.frames, frame, b);
      }
      frame = frame < 480'000 ? frame + static_cast<std::int64_t>(b.frames) : 0;
    };
  };
  for (const std::size_t frames : game_block_sizes) {
    add<double>(what, "planar", frames, make, track_count);
  }
}

} // namespace bench
