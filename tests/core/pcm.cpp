// Integer samples, against the same audio in floating point.

#include <cstdint>
#include <vector>

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/subject.hpp"

namespace test {
namespace {

using Pcm = std::vector<std::int16_t>;

/// Full-scale noise that starts with the extreme values.
Pcm pcm_noise(std::size_t frames, std::uint64_t seed = 1) {
  Random random(seed);
  Pcm samples{-32'768, 32'767, 32'767, -32'768};
  while (samples.size() < 2 * frames) {
    samples.push_back(static_cast<std::int16_t>(random.below(65'536)));
  }
  samples.resize(2 * frames);
  return samples;
}

template <std::floating_point T>
Audio<T> decoded(const Pcm& samples, bool mono = false) {
  Audio<T> audio;
  for (std::size_t i = 0; i < samples.size() / 2; ++i) {
    audio.push({static_cast<T>(samples[mono ? i : 2 * i]) / 32'768,
                static_cast<T>(samples[2 * i + 1]) / 32'768});
  }
  return audio;
}

template <std::floating_point T>
Pcm encoded(const Audio<T>& audio) {
  Pcm samples;
  for (std::size_t i = 0; i < audio.size(); ++i) {
    for (const T sample : {audio.left[i], audio.right[i]}) {
      const T rounded = std::isnan(sample) ? 0 : std::nearbyint(sample * 32'768);
      samples.push_back(static_cast<std::int16_t>(std::clamp<T>(rounded, -32'768, 32'767)));
    }
  }
  return samples;
}

TEMPLATE_TEST_CASE("16-bit output is that of floating point, rounded, at any length", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(1);
  std::size_t compared = 0;
  for (const auto& subject : all_subjects<T>()) {
    if (!subject->traits().pcm) {
      continue;
    }
    subject->set_glide_ms(3);
    const auto twin = subject->copy();
    for (std::size_t frames = 1; frames < 1500; frames += frames < 40 ? 1 : 350) {
      const Random settings(random.below(1000));
      subject->set(settings, false);
      twin->set(settings, false);
      const Pcm in = pcm_noise(frames, frames);
      const bool in_place = frames % 2 == 0 && !subject->traits().mono;
      Pcm out = in_place ? in : pcm_noise(frames, 99);
      Audio<T> expected = decoded<T>(out);
      CAPTURE(subject->traits().name, frames);
      REQUIRE(subject->pcm_block(sf::Interleaved{in_place ? out : in}, sf::Interleaved{out}) ==
              frames);
      const Audio<T> sound = decoded<T>(in, subject->traits().mono);
      twin->block(sound.view(), expected.view(), {});
      REQUIRE(out == encoded(expected));
      ++compared;
    }
  }
  CHECK(compared >= 88);
}

TEMPLATE_TEST_CASE("16-bit output rounds ties to even and saturates, and NaN gives 0", "", float,
                   double, long double) {
  using T = TestType;
  Audio<T> in = awkward<T>();
  for (int half_steps = -65'540; half_steps <= 65'540; ++half_steps) {
    in.push({static_cast<T>(half_steps) / 65'536, static_cast<T>(-half_steps) / 65'536});
  }
  Pcm out(2 * in.size());
  sf::StereoWidth<T> neutral;
  neutral.process(in.view(), sf::Interleaved{out});
  CHECK(out == encoded(in));

  Audio<T> back(in.size());
  neutral.process(sf::Interleaved{out}, back.view());
  CHECK(same_values(back, decoded<T>(out)));
}

TEST_CASE("meters and voices read 16-bit samples as their value over 32768") {
  Pcm samples = pcm_noise(30'000);
  for (std::size_t i = 8; i < samples.size(); i += 2) {
    samples[i + 1] = static_cast<std::int16_t>(samples[i - 6] / 2);
  }
  const sf::Interleaved<const std::int16_t> pcm{samples};
  const Audio<float> same = decoded<float>(samples);
  const auto agrees = [&](auto meter, const auto& read) {
    auto twin = meter;
    meter.process(pcm);
    twin.process(same.view());
    return read(twin) != 0 && close(read(meter), read(twin), 1e-5);
  };
  CHECK(agrees(sf::CorrelationMeter<float>{}, [](auto& meter) { return meter.balance_db(); }));
  CHECK(agrees(sf::MonoChecker<float>{},
               [](auto& meter) { return meter.process(sf::Frame{0.0F, 0.0F}).correlation; }));
  CHECK(agrees(sf::BandMeter<float>{}, [](auto& meter) { return meter.bands()[5].level_db; }));
  CHECK(agrees(sf::PositionMeter<float>{}, [](auto& meter) { return meter.map().power(28, 20); }));
  CHECK(agrees(sf::DelayFinder<float>{},
               [](auto& meter) { return meter.offset().value_or(sf::ChannelOffset{}).frames; }));
  CHECK(sf::PhaseLog<float>{}.process(pcm, [](sf::Segment) {}) == same.size());
  sf::Goniometer<float> scope;
  std::array<sf::ScopePoint<float>, 1> point{};
  scope.process(pcm.subview(0, 100));
  REQUIRE(scope.read(point) == 1);
  CHECK(close(point[0].x, std::numbers::sqrt2, 1e-4));

  Audio<float> bus(100, 1, 1);
  sf::Panner<float> panner;
  panner.set_pan(-1);
  CHECK(panner.mix_mono({samples.data(), 50}, bus.view()) == 50);
  CHECK(bus[0] == sf::Frame{0.0F, 1.0F});
  CHECK(bus[50] == sf::Frame{1.0F, 1.0F});
  CHECK(panner.process_mono({}, bus.view()) == 0);
}

template <std::floating_point T>
std::int32_t word_of(T sample) {
  const Exact rounded = std::isnan(sample) ? 0 : std::nearbyint(Exact{sample} * 0x1p31L);
  return static_cast<std::int32_t>(std::clamp<Exact>(rounded, INT32_MIN, INT32_MAX));
}

template <std::floating_point T>
std::vector<std::int32_t> words_of(const Audio<T>& audio) {
  std::vector<std::int32_t> words;
  for (std::size_t i = 0; i < audio.size(); ++i) {
    words.insert(words.end(), {word_of(audio.left[i]), word_of(audio.right[i])});
  }
  return words;
}

TEMPLATE_TEST_CASE("32-bit output rounds ties to even and saturates in both signs, and NaN gives 0",
                   "", float, double, long double) {
  using T = TestType;
  Audio<T> in = awkward<T>() + noise<T>(500, 2, 1.5) + noise<T>(500, 3, 0.005);
  for (int step = -300; step <= 300; ++step) {
    const T half_steps = static_cast<T>(step) * static_cast<T>(0x1p-32);
    in.push({half_steps, 1 + half_steps});
    in.push({half_steps - 1, half_steps + static_cast<T>(0x1p-9)});
  }
  sf::StereoWidth<T> neutral;
  for (const std::size_t block : {1U, 5U, 9U, 4000U}) {
    std::vector<std::int32_t> out(2 * in.size());
    for (std::size_t done = 0; done < in.size(); done += block) {
      neutral.process(in.part(done, block), sf::Interleaved{out}.subview(done));
    }
    CHECK(out == words_of(in));
  }
}

TEST_CASE("24-bit audio in 32-bit words passes unchanged, and is read as its value") {
  Audio<float> audio = noise<float>(701);
  for (std::vector<float>* channel : {&audio.left, &audio.right}) {
    for (float& sample : *channel) {
      sample = std::floor(sample * 0x1p23F) / 0x1p23F;
    }
  }
  const std::vector<std::int32_t> words = words_of(audio + Audio<float>(1, -1, 1 - 0x1p-23F));
  std::vector<std::int32_t> out = words;
  sf::Chain<float, sf::StereoWidth<float>>{}.process(sf::Interleaved{out});
  CHECK(out == words);

  out.resize(2 * audio.size());
  sf::BassMono<float>{}.process(sf::Interleaved{words}, sf::Interleaved{out});
  CHECK(out == words_of(processed(sf::BassMono<float>{}, audio)));
  CHECK(close(sf::CorrelationMeter<float>{}.process(sf::Interleaved{words.data(), audio.size()}),
              sf::CorrelationMeter<float>{}.process(audio.view()), 1e-5));

  // One channel of words is a voice, and the words are its bus.
  std::vector<std::int32_t> mono(300);
  std::ranges::transform(std::span(audio.left).first(mono.size()), mono.begin(), word_of<float>);
  const auto mix_both_ways = [&](const auto& mix) {
    Audio<float> expected = audio;
    out = words_of(audio);
    mix(std::span<const float>(audio.left).first(mono.size()), expected.view());
    mix(std::span<const std::int32_t>(mono), sf::Interleaved{out});
    return out == words_of(expected) && !same_bits(expected, audio);
  };
  CHECK(mix_both_ways([](auto voice, auto bus) { sf::Panner<float>{}.mix_mono(voice, bus); }));
  CHECK(mix_both_ways([](auto voice, auto bus) {
    sf::VoiceMixer<float> mixer(1);
    mixer.start(0);
    mixer.mix(bus, [&](std::size_t /*voice*/, std::span<float> /*room*/) { return voice; });
  }));
}

} // namespace
} // namespace test
