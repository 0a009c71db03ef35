// mixer_strip.hpp
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include <stereofield/breakpoints.hpp>
#include <stereofield/dual_panner.hpp>
#include <stereofield/panner.hpp>

class MixerStrip {
public:
  using Bus = stereofield::Planar<double>;

  std::span<const double> left;  // the whole clip
  std::span<const double> right; // empty on a mono track
  stereofield::Breakpoints pan{{0, 0}};
  stereofield::Breakpoints volume{{0, 1}}; // a factor, not decibels

  void prepare(double sample_rate) {
    rate_ = sample_rate;
    each_panner([=](auto& panner) {
      panner.set_glide_ms(10); // for the law, the mute and the send
      panner.prepare(sample_rate);
    });
    seek(frame_);
  }

  // Give every track the project's law, so that mono and stereo tracks have the same level.
  void set_law(stereofield::PanDepth depth, stereofield::Unity unity) {
    mono_.set_law(depth);
    mono_.set_unity(unity);
    stereo_.set_law(depth);
    stereo_.set_unity(unity);
  }

  void set_mute_and_send(bool muted, double send) {
    to_bus_.set_gain(muted ? 0 : 1);
    to_send_.set_gain(muted ? 0 : send);
  }

  // The curves are read by frame number, so only the glides have to be ended.
  void seek(std::size_t frame) {
    frame_ = frame;
    each_panner([](auto& panner) { panner.reset(); });
  }

  // Adds the next frames to both buses, which have the same length.
  void mix(Bus bus, Bus send) {
    for (std::size_t done = 0; done < bus.frames; done += chunk) {
      const Bus faded = fade(std::min(chunk, bus.frames - done));
      to_bus_.mix(faded, bus.subview(done));
      to_send_.mix(faded, send.subview(done)); // after the fader
    }
  }

private:
  static constexpr std::size_t chunk = 256;

  void each_panner(const auto& visit) {
    visit(mono_);
    visit(stereo_);
    visit(to_bus_);
    visit(to_send_);
  }

  // Returns the next frames, after the pan and the volume.
  Bus fade(std::size_t frames) {
    const auto pans = std::span(pans_).first(frames);
    const auto gains = std::span(gains_).first(frames);
    pan.render(pans, static_cast<std::int64_t>(frame_), rate_);
    volume.render(gains, static_cast<std::int64_t>(frame_), rate_);

    const Bus faded{faded_left_.data(), faded_right_.data(), frames};
    std::size_t played = 0;
    if (right.empty()) {
      played = mono_.process_mono(left.subspan(std::min(frame_, left.size())), faded,
                                  {.pan = pans, .gain = gains});
    } else {
      for (std::size_t i = 0; i < frames; ++i) { // at a pan of 0, each channel is on its own side
        right_pans_[i] = 2 * pans[i] + 1;
        pans[i] = 2 * pans[i] - 1;
      }
      played = stereo_.process(stereofield::Planar{left, right}.subview(frame_), faded,
                               {.left_pan = pans, .right_pan = right_pans_, .gain = gains});
    }
    faded.subview(played).clear(); // past the end of the clip
    frame_ += frames;
    return faded;
  }

  stereofield::Panner<double> mono_;
  stereofield::DualPanner<double> stereo_;
  stereofield::Panner<double> to_bus_; // at the center, these two are only gains that glide
  stereofield::Panner<double> to_send_;
  std::array<double, chunk> pans_{}, right_pans_{}, gains_{}, faded_left_{}, faded_right_{};
  double rate_ = 48000;
  std::size_t frame_ = 0;
};
