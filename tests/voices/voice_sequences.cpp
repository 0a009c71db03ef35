// Seeded random starts, stops and setters, against a plain reference and against other block sizes.

#include <cstdint>
#include <optional>

#include <stereofield/matrix.hpp>

#include "../support/catch.hpp"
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
    for (Sample& sample : samples_) {
      const int value = static_cast<int>(random_.below(65'536)) - 32'768;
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
template <std::floating_point T, class Sample>
std::vector<T> played(std::size_t block, bool interleaved) {
  sf::VoiceMixer<T> mixer = scene_mixer<T>(0);
  Scene<T, Sample> scene(2, {0, 0, 0, 1, 0.5});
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
      interleaved ? mixer.mix(sf::Interleaved{pairs}.subview(at, block), sent, scene.sounds)
                  : mixer.mix(bus.view().subview(at, block), sent, scene.sounds);
    }
    if (!interleaved) {
      copy.process(bus.view(), sf::Interleaved{pairs});
    }
    result.insert(result.end(), pairs.begin(), pairs.end());
    result.insert(result.end(), send.begin(), send.end());
  }
  return result;
}

TEMPLATE_TEST_CASE("voices give the same bits in any block size, layout and sample format", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::vector<T> whole = played<T, T>(9999, false);
  for (const std::size_t block : {1U, 7U, 32U, 100U, 512U}) {
    CAPTURE(block);
    CHECK(same_bits(played<T, T>(block, false), whole));
  }
  CHECK(same_bits(played<T, T>(61, true), whole));
  CHECK(same_bits(played<T, std::int16_t>(61, false), whole));
}

} // namespace
} // namespace test
