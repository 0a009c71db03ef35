// The manual's table of how far each class can raise peaks, in docs/basics.md.

#include <algorithm>
#include <cmath>

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

/// The highest peak, in dBFS, that comes out of noise that was clipped at full scale. The noise is
/// tried in mono, and with unrelated channels.
Exact peak_of_clipped_noise(const auto& processor) {
  double peak = 0;
  for (const bool mono : {false, true}) {
    Audio<double> in = noise<double>(second, 1, 4);
    for (std::size_t i = 0; i < in.size(); ++i) {
      in.left[i] = std::clamp(in.left[i], -1.0, 1.0);
      in.right[i] = mono ? in.left[i] : std::clamp(in.right[i], -1.0, 1.0);
    }
    auto fresh = processor;
    fresh.process(in.view());
    for (std::size_t i = 0; i < in.size(); ++i) {
      peak = std::max({peak, std::abs(in.left[i]), std::abs(in.right[i])});
    }
  }
  return decibels(peak * peak);
}

/// The highest peak of a linear processor for any input within full scale. For each output, that is
/// the sum of the magnitudes of its responses to an impulse on each input.
Exact highest_possible_peak(const auto& processor) {
  sf::Frame<double> sums{0, 0};
  for (const double left : {0.0, 1.0}) {
    Audio<double> click = Audio<double>(1, left, 1 - left) + Audio<double>(second / 2);
    auto fresh = processor;
    fresh.process(click.view());
    for (std::size_t i = 0; i < click.size(); ++i) {
      sums = {sums.left + std::abs(click.left[i]), sums.right + std::abs(click.right[i])};
    }
  }
  const double peak = std::max(sums.left, sums.right);
  return decibels(peak * peak);
}

void check_peaks(const auto& processor, double clipped_noise_db, double any_input_db) {
  CHECK(close(peak_of_clipped_noise(processor), clipped_noise_db, 0.05));
  CHECK(close(highest_possible_peak(processor), any_input_db, 0.05));
}

TEST_CASE("the classes without history raise peaks as the manual says", "[once]") {
  sf::Panner<double> panner;
  panner.set_pan(1);
  check_peaks(panner, 0, 0);
  panner.set_stereo_mode(sf::StereoMode::web_audio);
  check_peaks(panner, 6, 6);
  panner.set_stereo_mode(sf::StereoMode::per_channel);
  panner.set_unity(sf::Unity::center);
  check_peaks(panner, 3, 3);

  sf::DualPanner<double> dual;
  dual.set_left_pan(1);
  check_peaks(dual, 6, 6);

  sf::StereoWidth<double> width;
  width.set_width(2);
  check_peaks(width, 6, 6);

  sf::StereoRotator<double> rotator;
  rotator.set_degrees(45);
  check_peaks(rotator, 3, 3);
}

TEST_CASE("the wideners and the aligner raise peaks as the manual says", "[once]") {
  check_peaks(sf::HaasWidener<double>{}, 0, 0);

  sf::PhaseWidener<double> phase;
  check_peaks(phase, 4.2, 4.2);
  phase.set_amount(1);
  check_peaks(phase, 7, 7);

  sf::MonoSafeWidener<double> widener;
  check_peaks(widener, 9.8, 17.6);
  widener.set_amount(1);
  check_peaks(widener, 14.3, 23);

  sf::ChannelAligner<double> aligner;
  aligner.set_offset_frames(0.5);
  check_peaks(aligner, 7, 7.6);
}

TEST_CASE("the filters and the center raise peaks as the manual says", "[once]") {
  sf::BassMono<double> bass;
  check_peaks(bass, 4.9, 11.5);
  bass.set_keep_mid(true);
  check_peaks(bass, 2.5, 7.7);

  check_peaks(sf::MultibandWidth<double>{}, 9.7, 15.6);

  sf::Crossfeed<double> crossfeed;
  check_peaks(crossfeed, 0.8, 2.4);
  crossfeed.set_keep_mid(true);
  check_peaks(crossfeed, 2.9, 4.4);

  sf::CenterExtractor<double> karaoke;
  karaoke.set_center_gain(0);
  karaoke.set_rest_gain(1);
  CHECK(close(peak_of_clipped_noise(karaoke), 2.3, 0.05));
}

} // namespace
} // namespace test
