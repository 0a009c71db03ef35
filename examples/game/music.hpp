#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>

#include <stereofield/panner.hpp>

/// Plays one stereo track at a time. Every change fades, so none clicks.
class Music {
public:
  struct Track {
    std::span<const float> samples; ///< Left, right, left, right. They must outlive the playing.
    bool loops = false;
  };

  /// Call it before `mix`, and when the rate changes. A track then fades in again where it was.
  void prepare(double sample_rate) noexcept {
    fade_frames_ = static_cast<std::size_t>(std::lround(sample_rate * fade_ms / 1000));
    audible_frames_ = 0;
    panner_.set_glide_ms(fade_ms);
    panner_.prepare(sample_rate);
    panner_.set_gain(0);
    panner_.snap();
  }

  /// The track begins once the present one has faded out. An empty one stops the music.
  void play(const Track& track) noexcept { next_ = track; }

  /// Adds the next frames to the bus. A pause holds the track where its fade ends.
  void mix(stereofield::Planar<float> bus, float gain, bool paused) noexcept {
    while (bus.frames > 0) {
      if (next_ && (rest_.frames == 0 || audible_frames_ == 0)) {
        begin(*next_, paused ? 0 : gain);
      }
      const bool fades_out = paused || next_;
      const std::size_t most = fades_out ? audible_frames_ : bus.frames;
      if (rest_.frames == 0 || most == 0) {
        return;
      }
      panner_.set_gain(fades_out ? 0 : gain);
      const std::size_t done = panner_.mix(rest_.subview(0, most), bus);
      audible_frames_ = fades_out ? audible_frames_ - done : fade_frames_;
      bus = bus.subview(done);
      rest_ = done == rest_.frames && track_.loops ? Frames{track_.samples} : rest_.subview(done);
    }
  }

private:
  using Frames = stereofield::Interleaved<const float>;

  static constexpr double fade_ms = 20;

  /// A track starts at its gain, with its attack.
  void begin(Track track, float gain) noexcept {
    track_ = track;
    rest_ = Frames{track.samples};
    next_.reset();
    audible_frames_ = 0;
    panner_.set_gain(gain);
    panner_.snap();
  }

  stereofield::Panner<float> panner_;
  std::size_t fade_frames_ = 0;
  std::size_t audible_frames_ = 0; ///< that a fade-out has yet to play
  Track track_;
  Frames rest_;
  std::optional<Track> next_;
};
