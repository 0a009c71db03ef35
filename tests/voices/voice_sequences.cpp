// Seeded random starts, stops and setters, against a plain reference and against other block sizes.

#include <cstdint>
#include <optional>

#include <stereofield/matrix.hpp>

#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/voice_reference.hpp"
#include "../support/voices.hpp"

namespace test {
namespace {

constexpr std::size_t scene_voices = 19;

/// The same calls for each seed. `amounts` are those that the headphones take.
template <std::floating_point T, class Sample>
class Scene {
public:
  Scene(std::uint64_t seed, std::vector<T> amounts) : random_(seed), amounts_(std::move(amounts)) {
    for (std::size_t i = 0; Sample & sample : samples_) { // noise, with stretches of one sign
      const int noise = static_cast<int>(random_.below(65'536)) - 32'768;
      const int value = i++ % 500 < 200 ? noise / 2 + 16'384 : noise;
      sample = static_cast<Sample>(std::is_integral_v<Sample> ? value : value / 32'768.0);
    }
  }

  Sounds<Sample> sounds{std::vector<std::span<const Sample>>(scene_voices)};

  /// Makes a few calls, and returns the frames to mix before the next.
  std::size_t change(auto& mixer) {
    for (std::size_t calls = random_.below(8); calls > 0; --calls) {
      const std::size_t voice = random_.below(scene_voices);
      const double ms = random_.below(3) == 0 ? 0 : random_.between(0, 25);
      const T value = std::clamp<T>(random_.between<T>(-1.2, 1.2), -1, 1);
      switch (random_.below(9)) {
      case 0: mixer.set_glide_ms(ms); break;
      case 1: mixer.set_gain(voice, std::max<T>(value, 0)); break;
      case 2: mixer.set_send(voice, std::abs(value)); break;
      case 3: mixer.stop(voice, ms); break;
      case 4: mixer.set_headphones(amounts_[random_.below(amounts_.size())]); break;
      case 5:
      case 6: mixer.set_pan(voice, value); break;
      default:
        sounds.rest[voice] = std::span(samples_).last(random_.below(samples_.size()));
        mixer.start(voice, ms);
        if (random_.below(2) == 0) { // before its first sample
          mixer.set_gain(voice, std::max<T>(value, 0));
          mixer.set_pan(voice, -value);
        }
      }
    }
    return 1 + random_.below(random_.below(4) == 0 ? 1200 : 70);
  }

private:
  Random random_;
  std::vector<T> amounts_;
  std::vector<Sample> samples_ = std::vector<Sample>(6000);
};

template <std::floating_point T>
sf::VoiceMixer<T> scene_mixer(T headphones) {
  sf::VoiceMixer<T> mixer(scene_voices);
  mixer.set_headphones(headphones);
  mixer.snap();
  return mixer;
}

TEMPLATE_TEST_CASE("any sequence of starts, stops and setters matches a plain per-frame mixer", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const bool headphones = GENERATE(false, true);
  const std::vector<T> amounts = headphones ? std::vector<T>{1, 0.25, 0.5} : std::vector<T>{0};
  sf::VoiceMixer<T> mixer = scene_mixer(amounts[0]);
  reference::VoiceMixer plain(scene_voices, amounts[0]);
  Scene<T, T> scene(1, amounts);
  Scene<T, T> twin(1, amounts);
  const auto next = [&](std::size_t voice) -> std::optional<Exact> {
    T room = 0;
    const std::span<const T> taken = twin.sounds(voice, std::span(&room, 1));
    return taken.empty() ? std::nullopt : std::optional<Exact>(taken[0]);
  };
  WorstError error;
  WorstError peak;
  for (int round = 0; round < 300; ++round) {
    Audio<T> bus(scene.change(mixer));
    std::vector<T> send(twin.change(plain));
    REQUIRE(mixer.mix(bus.view(), send, scene.sounds) == bus.size());
    for (std::size_t i = 0; i < bus.size(); ++i) {
      const auto [left, right, sent] = plain.frame(next);
      error.add(bus[i], sf::Frame{left, right});
      error.add(send[i], sent);
      peak.add(left, 0);
    }
    for (std::size_t voice = 0; voice < scene_voices; ++voice) {
      REQUIRE(mixer.is_playing(voice) == plain.is_playing(voice));
      REQUIRE(scene.sounds.rest[voice].size() == twin.sounds.rest[voice].size());
      error.add(mixer.level(voice), plain.level(voice));
    }
  }
  // On white noise, the rounding of a delay of 30 frames shows 30 times over.
  CHECK(error.value() <= (headphones ? 1e-6L + 500 * epsilon<T> : 16 * epsilon<T>));
  CHECK(peak.value() > 2);
}

/// The whole scene, as interleaved frames and then the send.
template <std::floating_point T, class Sample, bool Borrows = false>
std::vector<T> played(std::size_t block, bool interleaved) {
  sf::VoiceMixer<T> mixer = scene_mixer<T>(0);
  Scene<T, Sample> scene(2, {0, 0, 0, 1, 0.5});
  // NOLINTNEXTLINE(misc-const-correctness): it changes unless the samples are borrowed
  std::vector<Sample> decoded; // one buffer serves all voices
  const auto source = [&](std::size_t voice, std::span<T> room) {
    const std::span<const Sample> next = scene.sounds(voice, room);
    if constexpr (Borrows) {
      return sf::Borrowed{next};
    } else {
      decoded.assign(next.begin(), next.end());
      return std::span(decoded);
    }
  };
  std::vector<T> result;
  for (int round = 0; round < 300; ++round) {
    const std::size_t frames = scene.change(mixer);
    Audio<T> bus(frames, -T{0}, 1);
    std::vector<T> send(frames, -T{0});
    std::vector<T> pairs(2 * frames);
    const sf::StereoMatrix<T> copy;
    copy.process(bus.view(), sf::Interleaved{pairs});
    for (std::size_t at = 0; at < frames; at += block) {
      const std::span<T> sent = std::span(send).subspan(at);
      interleaved ? mixer.mix(sf::Interleaved{pairs}.subview(at, block), sent, source)
                  : mixer.mix(bus.view().subview(at, block), sent, source);
    }
    if (!interleaved) {
      copy.process(bus.view(), sf::Interleaved{pairs});
    }
    result.insert(result.end(), pairs.begin(), pairs.end());
    result.insert(result.end(), send.begin(), send.end());
  }
  return result;
}

TEMPLATE_TEST_CASE("voices give the same bits in any block size, layout and kind of source", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::vector<T> whole = played<T, T>(9999, false);
  for (const std::size_t block : {1U, 7U, 32U, 100U, 512U}) {
    CAPTURE(block);
    CHECK(same_bits(played<T, T>(block, false), whole));
  }
  CHECK(same_bits(played<T, T>(61, true), whole));
  CHECK(same_bits(played<T, std::int16_t>(61, false), whole));
  CHECK(same_bits(played<T, T, true>(61, false), whole));
  CHECK(same_bits(played<T, std::int16_t, true>(61, false), whole));
}

/// A tone that is stolen at random times, for silence and then for itself again. It fades in, so
/// that only its ends can click. `cut` is the same with a bare cut for each steal.
template <std::floating_point T>
struct Steals {
  Steals(double hz, double rate, bool headphones) {
    const std::vector<T> tone = sine<T>(static_cast<std::size_t>(rate), hz, 1, 1, rate).left;
    const auto frames_in = [&](double ms) { return static_cast<std::size_t>(ms * rate / 1000); };
    sf::VoiceMixer<T> mixer(1);
    mixer.prepare(rate);
    Sounds<T> sounds{{tone}};
    Random random(5);
    for (int round = 0; round < 60; ++round) {
      mixer.set_pan(0, random.between<T>(-1, 1));
      sounds.rest[0] = tone;
      mixer.start(0, 30);
      const Audio<T> sound = mixed(mixer, sounds, frames_in(random.between(40, 60)));
      mixer.set_headphones(headphones && random.below(2) == 0 ? 1 : 0);
      sounds.rest[0] = {};
      mixer.start(0);
      out = out + sound + mixed(mixer, sounds, frames_in(40));
      cut = cut + sound + Audio<T>(frames_in(40));
    }
  }

  Audio<T> out;
  Audio<T> cut;
};

TEMPLATE_TEST_CASE("no steal clicks, and its thump is within 6 dB of a bare cut's, or 30 dB down",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double hz = GENERATE(60, 100, 440, 1000, 2000, 8000);
  const double rate = GENERATE(48'000, 192'000);
  const bool headphones = GENERATE(false, true);
  CAPTURE(hz, rate, headphones);
  const Steals<T> steals(hz, rate, headphones);
  CHECK(largest_step(steals.out, 1, steals.out.size()) <= 2 * (2 * pi * hz / rate));
  const Exact cut = bass_peak(steals.cut.left, 0, rate);
  CHECK(bass_peak(steals.out.left, 0, rate) <= std::max(2 * cut, 0.03L));
}

TEST_CASE("a restart does not cut off the end of a sound that is on its way to the far ear") {
  const Audio<float> tone = sine<float>(961, 100, 1, 1);
  sf::VoiceMixer<float> mixer(1);
  Sounds<float> sounds{{tone.left}};
  mixer.set_headphones(1);
  mixer.set_pan(0, 1);
  mixer.start(0);
  Audio<float> out = mixed(mixer, sounds, tone.size() + 1);
  REQUIRE_FALSE(mixer.is_playing(0));
  mixer.start(0);
  out = out + mixed(mixer, sounds, 600);
  CHECK(largest_step(out, 1, out.size()) <= 2 * largest_step(tone, 1, tone.size()));
}

} // namespace
} // namespace test
