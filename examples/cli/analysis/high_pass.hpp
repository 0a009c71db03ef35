#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <vector>

#include "audio/reader.hpp"

namespace cli {

/// Below this is what nobody hears: DC and rumble.
inline constexpr double rumble_hz = 30;

/// A fourth-order Linkwitz-Riley high-pass. A frame that the meters count as silence is that here
/// too. The cutoff acts as at most 0.4 of the sample rate.
class HighPass {
public:
  HighPass(double cutoff_hz, int sample_rate) {
    const double g = std::tan(std::numbers::pi * std::min(cutoff_hz / sample_rate, 0.4));
    gain_ = 1 / (1 + std::numbers::sqrt2 * g + g * g);
    feedback_ = {2 * (g * g - 1) * gain_, (1 - std::numbers::sqrt2 * g + g * g) * gain_};
  }

  /// Valid until the next call.
  Block operator()(Block in) {
    samples_.resize(2 * in.frames);
    auto sections = sections_;
    for (std::size_t i = 0; i < samples_.size(); i += 2) {
      const bool sound = std::abs(in.samples[i]) <= 0x1p40 && std::abs(in.samples[i + 1]) <= 0x1p40;
      Pair frame = sound ? Pair{in.samples[i], in.samples[i + 1]} : Pair{};
      // As if the first frame had always been there, so that DC makes no thump.
      first_ = first_.value_or(frame);
      frame = {frame[0] - (*first_)[0], frame[1] - (*first_)[1]};
      step(sections[0], frame);
      step(sections[1], frame);
      samples_[i] = frame[0];
      samples_[i + 1] = frame[1];
    }
    sections_ = sections;
    return {samples_.data(), in.frames};
  }

private:
  using Pair = std::array<double, 2>;
  using Section = std::array<Pair, 2>;

  void step(Section& state, Pair& frame) const {
    constexpr double bias = 1e-30; // keeps silence from fading into subnormals
    for (std::size_t side = 0; side < 2; ++side) {
      const double in = gain_ * frame[side];
      frame[side] = in + state[0][side];
      state[0][side] = (state[1][side] - 2 * in) - feedback_[0] * frame[side];
      state[1][side] = (in + bias) - feedback_[1] * frame[side];
    }
  }

  double gain_;
  Pair feedback_{};
  std::array<Section, 2> sections_{};
  std::optional<Pair> first_;
  std::vector<double> samples_;
};

} // namespace cli
