// The library's side of the DAW's mixer.

#include "tracks.hpp"

#include <span>

#include <stereofield/breakpoints.hpp>
#include <stereofield/panner.hpp>

namespace bench {
namespace {
namespace sf = stereofield;

struct Track {
  Track(const Points& pan_points, const Points& volume_points)
      : pan(pan_points), volume(volume_points) {}

  void mix(const double* samples, std::int64_t first_frame, const Buffers<double>& b) {
    const std::span pans{b.in_left, b.frames};
    const std::span gains{b.in_right, b.frames};
    pan.render(pans, first_frame, track_rate);
    volume.render(gains, first_frame, track_rate);
    panner.mix_mono({samples, b.frames}, sf::Planar{b.out_left, b.out_right, b.frames},
                    {.pan = pans, .gain = gains});
  }

  sf::Breakpoints pan;
  sf::Breakpoints volume;
  sf::Panner<double> panner{sf::PanDepth{track_center_db}};
};

const Cases cases([] { add_tracks<Track>("tracks"); });

} // namespace
} // namespace bench
