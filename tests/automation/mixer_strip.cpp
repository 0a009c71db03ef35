// The guide's mixer strip, on a project of a mono and a stereo track.

#include "../../examples/recipes/mixer_strip.hpp"

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"

namespace test {
namespace {

constexpr std::size_t project_frames = 9000;

struct Project {
  explicit Project(const Audio<double>& audio) {
    tracks[0].left = std::span(audio.left).first(7777);
    tracks[0].pan = {{0, -1}, {0.05, 0.7}, {0.05, -0.2}, {0.15, 1}};
    tracks[0].volume = {{0.01, 0}, {0.1, 1.5}};
    tracks[1].left = audio.left;
    tracks[1].right = audio.right;
    tracks[1].pan = {{0.02, 0}, {0.11, -1}, {0.18, 0.6}};
    tracks[1].volume = {{0, 1}, {0.2, 0.25}};
    for (MixerStrip& track : tracks) {
      track.set_law({-2.5}, sf::Unity::edge);
      track.set_mute_and_send(false, 0.5);
      track.prepare(48'000);
    }
  }

  /// Mixes the frames from `first` to `end`, in blocks of at most `block`.
  void play(std::size_t first, std::size_t end, std::size_t block) {
    for (std::size_t frame = first; frame < end; frame += block) {
      const std::size_t frames = std::min(block, end - frame);
      for (MixerStrip& track : tracks) {
        track.mix(bus.view().subview(frame, frames), send.view().subview(frame, frames));
      }
    }
  }

  std::array<MixerStrip, 2> tracks;
  Audio<double> bus{project_frames};
  Audio<double> send{project_frames};
};

TEST_CASE("the mixer strip gives the same bits for any block size, with every kind of event") {
  const Audio<double> audio = noise<double>(project_frames);
  const auto bounce = [&](std::size_t block) {
    Project project(audio);
    project.play(0, 2000, block);
    project.tracks[1].set_mute_and_send(true, 0.5);
    project.play(2000, 3001, block);
    for (MixerStrip& track : project.tracks) {
      track.set_law({-4.5}, sf::Unity::center);
      track.set_mute_and_send(false, 0.2);
    }
    project.play(3001, 5003, block);
    project.tracks[0].seek(4000);
    project.play(5003, project_frames, block);
    return project.bus + project.send;
  };
  const Audio<double> whole = bounce(project_frames);
  for (const std::size_t block : {1U, 7U, 64U, 257U, 441U}) {
    CAPTURE(block);
    CHECK(same_bits(bounce(block), whole));
  }
}

TEST_CASE(
    "the mixer strip follows its curves, sends after the fader, and seeks to the same audio") {
  const Audio<double> audio = noise<double>(project_frames);
  Project project(audio);
  project.play(0, project_frames, 512);
  WorstError error;
  for (std::size_t i = 0; i < project_frames; ++i) {
    const double seconds = static_cast<double>(i) / 48'000;
    const auto& [mono, stereo] = project.tracks;
    sf::Frame<double> sum{};
    const auto add = [&](const MixerStrip& track, double sample, double pan) {
      const auto [left, right] = sf::pan_gains(sf::PanDepth{-2.5}, pan);
      const double faded = sample * track.volume.value_at(seconds);
      sum = {sum.left + faded * left, sum.right + faded * right};
    };
    add(mono, i < mono.left.size() ? audio.left[i] : 0, mono.pan.value_at(seconds));
    add(stereo, audio.left[i], 2 * stereo.pan.value_at(seconds) - 1);
    add(stereo, audio.right[i], 2 * stereo.pan.value_at(seconds) + 1);
    error.add(project.bus[i], sum);
    error.add(project.send[i], sf::Frame{sum.left / 2, sum.right / 2});
  }
  CHECK(error.value() <= 8 * epsilon<double>);

  Project sought(audio);
  for (MixerStrip& track : sought.tracks) {
    track.seek(4321);
  }
  sought.play(4321, project_frames, 100);
  CHECK(worst_difference(sought.bus, project.bus, 4321) == 0);
}

TEST_CASE("muting the mixer strip does not click, and ends in exact silence") {
  const Audio<double> tone = sine<double>(project_frames, 100, 1, 1);
  Project project(tone);
  for (MixerStrip& track : project.tracks) {
    track.pan = {{0, 0}};
    track.volume = {{0, 1}};
  }
  project.play(0, 1080, 64);
  for (MixerStrip& track : project.tracks) {
    track.set_mute_and_send(true, 0.5);
  }
  project.play(1080, project_frames, 64);
  CHECK(largest_step(project.bus, 1080, 2000) <= 2 * largest_step(project.bus, 1, 1080));
  CHECK(worst_difference(project.bus, Audio<double>(project_frames), 1080 + 480) == 0);
  CHECK(worst_difference(project.send, Audio<double>(project_frames), 1080 + 480) == 0);
}

} // namespace
} // namespace test
