#include <cstdint>

#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/voices.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("a hard-panned voice is exact from its very first frame", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::vector<T> sound = noise<T>(700).left;
  sf::VoiceMixer<T> mixer(20);
  Sounds<T> sounds{{20, sound}};
  mixer.set_glide_ms(20);
  mixed(mixer, sounds, 45);
  mixer.set_pan(13, 1);
  mixer.start(13);
  const Audio<T> out = mixed(mixer, sounds, 700);
  CHECK(same_bits(out.right, sound));
  CHECK(out.left == std::vector<T>(700));
  CHECK(mixer.is_playing(13));
  CHECK(same_bits(mixed(mixer, sounds, 1), Audio<T>(1)));
  CHECK(!mixer.is_playing(13));
  CHECK(mixer.level(13) == 0);
}

TEMPLATE_TEST_CASE("a sweep of 20 ms has the law on the grid, and its power within 0.005 dB", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::vector<T> ones(2000, 1);
  sf::VoiceMixer<T> mixer(1);
  Sounds<T> sounds{{ones}};
  mixer.set_glide_ms(20);
  mixer.set_pan(0, -1);
  mixer.start(0);
  mixer.snap();
  mixer.set_pan(0, 1);
  CHECK(mixer.is_gliding());
  const Audio<T> out = mixed(mixer, sounds, 961);
  WorstError anywhere;
  WorstError on_grid;
  for (std::size_t i = 0; i < out.size(); ++i) {
    anywhere.add(decibels(power(out[i])), 0);
    on_grid.add(i % 32 == 0 ? power(out[i]) : 1, 1);
  }
  CHECK(anywhere.value() <= 0.005L);
  CHECK(on_grid.value() <= 2 * epsilon<T>);
  CHECK(out[0] == sf::Frame<T>{1, 0});
  CHECK(out[960] == sf::Frame<T>{0, 1});
  CHECK(out.left[959] > 0);
  CHECK_FALSE(mixer.is_gliding());
}

TEST_CASE("a stopped voice fades out and is then free, whatever is called in each block") {
  const std::vector<float> ones(9000, 1);
  sf::VoiceMixer<float> mixer(1);
  Sounds<float> sounds{{ones}};
  mixer.set_glide_ms(20);
  mixer.start(0);
  mixed(mixer, sounds, 10);
  std::size_t blocks = 0;
  for (; mixer.is_playing(0) && blocks < 100; ++blocks) {
    mixer.stop(0);
    mixer.set_gain(0, 1 + static_cast<float>(blocks) / 100);
    mixer.set_pan(0, static_cast<float>(blocks) / 100);
    mixed(mixer, sounds, 50);
  }
  CHECK(blocks == 11);
  CHECK(ones.size() - sounds.rest[0].size() == 32 + 480); // nothing was read ahead

  mixer.start(0);
  mixer.stop(0, 1000);
  mixer.snap();
  CHECK_FALSE(mixer.is_playing(0));
}

TEST_CASE("no setter, fade or switch of the headphones clicks") {
  using Mixer = sf::VoiceMixer<float>;
  using Change = void (*)(Mixer&, bool);
  const Change change = GENERATE(
      as<Change>{}, [](Mixer& m, bool on) { m.set_pan(0, on ? 1 : -1); },
      [](Mixer& m, bool on) { m.set_gain(0, on ? 1 : 0); },
      [](Mixer& m, bool on) { m.set_headphones(on ? 1 : 0); },
      [](Mixer& m, bool) { m.stop(0, 20); });
  const Audio<float> tone = sine<float>(6000, 100, 1, 1);
  for (std::size_t round = 0; round < 32; ++round) {
    const bool on = round % 2 == 0;
    Mixer mixer(1);
    Sounds<float> sounds{{tone.left}};
    mixer.set_glide_ms(20);
    mixer.set_headphones(round / 2 % 2 == 0 ? 0 : 1);
    mixer.set_pan(0, -1);
    mixer.start(0, 20);
    Audio<float> out = mixed(mixer, sounds, 1000 + 17 * round);
    change(mixer, on);
    out = out + mixed(mixer, sounds, round / 4 % 2 == 0 ? 400 : 2000);
    change(mixer, !on);
    out = out + mixed(mixer, sounds, 2000);
    CHECK(largest_step(out, 1, out.size()) <= 2 * largest_step(tone, 1, tone.size()));
  }
}

TEST_CASE("a mixer clamps, and ignores NaN and voices that it lacks") {
  CHECK(sf::VoiceMixer<float>(SIZE_MAX).size() == 65'536);
  sf::VoiceMixer<float> mixer(3);
  CHECK(mixer.pan(2) == 0);
  CHECK(mixer.gain(2) == 1);
  CHECK(mixer.send(2) == 0);
  CHECK(mixer.headphones() == 0);
  for (const float value : {99.0F, not_a_number<float>}) {
    for (const std::size_t voice : {std::size_t{2}, std::size_t{3}, SIZE_MAX}) {
      mixer.set_pan(voice, -value);
      mixer.set_gain(voice, value);
      mixer.set_send(voice, value);
      mixer.start(voice, value);
      mixer.stop(voice, value);
    }
    mixer.set_headphones(value);
    mixer.set_glide_ms(value);
  }
  CHECK(mixer.pan(2) == -1);
  CHECK(mixer.gain(2) == 16);
  CHECK(mixer.send(2) == 16);
  CHECK(mixer.headphones() == 1);
  CHECK(mixer.glide_ms() == 99);
  CHECK(mixer.is_playing(2));
  CHECK(!mixer.is_playing(3));
  CHECK(mixer.gain(3) == 0);
  CHECK(mixer.level(3) == 0);

  Sounds<float> none;
  sf::VoiceMixer<float> empty(0);
  CHECK(same_bits(mixed(empty, none, 9), Audio<float>(9)));
  CHECK(mixer.mix(sf::Planar<float>{}, none) == 0);
}

TEST_CASE("prepare keeps a mixer's settings and frees its voices, also after a move") {
  const std::vector<float> sound = noise<float>(300).left;
  sf::VoiceMixer<float> mixer(9);
  mixer.set_pan(8, 0.5F);
  mixer.set_headphones(1);
  mixer.start(8);
  CHECK(!mixer.prepare(10));
  CHECK(mixer.is_playing(8));
  CHECK(mixer.prepare(96'000));
  CHECK(!mixer.is_playing(8));
  mixer.start(8);
  Sounds<float> sounds{{9, sound}};
  sf::VoiceMixer<float> copy = mixer;
  CHECK(same_bits(mixed(copy, sounds, 500), placed(sound, 0.5F, 1.0F, 96'000)));

  copy = sf::VoiceMixer<float>(std::move(mixer));
  REQUIRE(mixer.prepare(48'000)); // NOLINT(bugprone-use-after-move)
  mixer.start(8);
  sounds.rest[8] = sound;
  CHECK(same_bits(mixed(mixer, sounds, 500), placed(sound, 0.0F, 1.0F)));
}

TEST_CASE("a source may render into its room, and a 16-bit bus is rounded once") {
  sf::VoiceMixer<float> mixer(30);
  for (std::size_t voice = 0; voice < mixer.size(); ++voice) {
    mixer.set_pan(voice, -1);
    mixer.start(voice);
  }
  std::size_t longest = 0;
  std::vector<std::int16_t> pairs(4000, 7);
  mixer.mix(sf::Interleaved{pairs}, [&](std::size_t voice, std::span<float> room) {
    longest = std::max(longest, room.size());
    std::ranges::fill(room, static_cast<float>(voice) / 32'768 / 32);
    return room;
  });
  CHECK(longest == 512);
  CHECK(pairs[3998] == 7 + 14);
  CHECK(pairs[3999] == 7); // 435 / 32, though no voice reaches 1

  const auto dangling = [](std::size_t, std::span<float>) { return std::vector<float>(1); };
  STATIC_REQUIRE_FALSE(sf::VoiceSource<decltype(dangling), float>);
  STATIC_REQUIRE_FALSE(std::constructible_from<sf::Borrowed<float>, std::vector<float>>);
}

TEST_CASE("a source may return a later part of its room, or more samples than were asked for") {
  sf::VoiceMixer<float> mixer(1);
  mixer.set_pan(0, -1);
  mixer.start(0);
  const std::vector<float> sound = noise<float>(600).left;
  Audio<float> bus(100);
  mixer.mix(bus.view(), [&](std::size_t, std::span<float>) { return sf::Borrowed{sound}; });
  CHECK(std::ranges::equal(bus.left, std::span(sound).first(100)));
  bus.view().clear();
  mixer.mix(bus.view(), [&](std::size_t, std::span<float> room) {
    std::copy_n(sound.begin(), room.size(), room.begin());
    return room.subspan(3);
  });
  CHECK(std::ranges::equal(std::span(bus.left).first(97), std::span(sound).subspan(3, 97)));
  CHECK_FALSE(mixer.is_playing(0));
}

TEMPLATE_TEST_CASE("a position gives the sine of its azimuth, and an inverse-distance gain", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const auto gives = [](sf::Position<T> position, sf::Falloff<T> falloff, Exact pan, Exact gain) {
    const auto found = sf::pan_and_gain(position, falloff);
    return close(found.pan, pan, 2 * epsilon<T>) && close(found.gain, gain, 2 * epsilon<T>);
  };
  constexpr T huge = std::numeric_limits<T>::max();
  CHECK(gives({.right = 3, .ahead = 4}, {}, 0.6L, 0.2L));
  CHECK(gives({-2, -3, 6}, {.radius = 2, .rolloff = 3}, -2 / 7.0L, 2 / 17.0L));
  CHECK(gives({.right = 0.25}, {}, 0.25L, 1));
  CHECK(gives({}, {}, 0, 1));
  CHECK(gives({}, {.radius = 0}, 0, 1));
  CHECK(gives({.right = 2}, {not_a_number<T>, not_a_number<T>}, 1, 0.5L));
  CHECK(gives({.right = 2}, {infinity<T>, infinity<T>}, 0, 1));
  CHECK(gives({huge, huge, 0}, {.rolloff = -1}, std::sqrt(0.5L), 1));
  CHECK(gives({huge, huge, 0}, {.rolloff = huge}, std::sqrt(0.5L), 0));
  CHECK(gives({.up = not_a_number<T>}, {}, 0, 0));
  CHECK(gives({.right = infinity<T>}, {}, 0, 0));
}

TEST_CASE(
    "a restart does not click, on the bus or the send, and is the new sound alone after 10 ms") {
  const std::vector<float> tone = sine<float>(3000, 100, 1, 1).left;
  const Exact own_step = 2 * pi * 100 / second;
  for (std::size_t round = 0; round < 48; ++round) {
    const float headphones = round % 2 == 0 ? 0 : 1;
    sf::VoiceMixer<float> mixer(1);
    Sounds<float> sounds{{tone}};
    mixer.set_headphones(headphones);
    mixer.set_pan(0, 0.8F);
    mixer.set_send(0, 1);
    mixer.start(0);
    Audio<float> bus(2500);
    Audio<float> send(bus.size());
    std::size_t done = mixer.mix(bus.view().subview(0, 700), send.left, sounds);
    if (round % 3 == 0) {
      mixer.stop(0, 200);
    }
    done += mixer.mix(bus.view().subview(done, 1 + 13 * round), std::span(send.left).subspan(done),
                      sounds);
    sounds.rest[0] = tone;
    mixer.start(0);
    mixer.mix(bus.view().subview(done), std::span(send.left).subspan(done), sounds);
    CHECK(std::max(largest_step(bus, 1, bus.size()), largest_step(send, 1, send.size())) <=
          2 * own_step);
    CHECK(send.left[done + 480] == tone[480]);
    CHECK(close(bus.left[done + 600], placed(tone, 0.8F, headphones).left[600], 1e-6));
  }
}

TEST_CASE("what is set before a voice's first sample acts at once, and a fade-in counts in full") {
  const std::vector<float> ones(100, 1);
  sf::VoiceMixer<float> mixer(2);
  Sounds<float> sounds{{ones, ones}};
  mixer.set_glide_ms(20);
  mixed(mixer, sounds, 45);
  mixer.start(0);
  mixer.set_gain(0, 0.01F);
  mixer.set_pan(0, -1);
  CHECK(mixer.level(0) == 0.01F);
  CHECK(!mixer.is_gliding());
  CHECK(same_bits(mixed(mixer, sounds, 50), Audio<float>(50, 0.01F, 0)));
  mixer.start(1, 2000);
  mixed(mixer, sounds, 50);
  CHECK(mixer.level(1) == 1);
}

TEST_CASE("headphones take 20 ms under a voice, with no glide time too") {
  const Audio<float> tone = sine<float>(3000, 100, 1, 1);
  sf::VoiceMixer<float> mixer(1);
  Sounds<float> sounds{{tone.left}};
  mixer.set_pan(0, 1);
  mixer.start(0);
  Audio<float> out;
  for (const float amount : {0.0F, 1.0F, 0.0F}) {
    mixer.set_headphones(amount);
    out = out + mixed(mixer, sounds, 840);
  }
  CHECK(mixer.is_gliding());
  CHECK(largest_step(out, 1, out.size()) <= 2 * largest_step(tone, 1, tone.size()));
}

TEST_CASE("a muted voice adds nothing, whatever its samples, and keeps its place") {
  const float headphones = GENERATE(0.0F, 1.0F);
  const std::size_t block = GENERATE(1U, 50U, 900U);
  std::vector<float> sound(2000, not_a_number<float>);
  std::fill_n(sound.begin(), 128, 1);
  sf::VoiceMixer<float> mixer(1);
  Sounds<float> sounds{{sound}};
  mixer.set_glide_ms(2);
  mixer.set_headphones(headphones);
  mixer.set_pan(0, 0.5F);
  mixer.set_send(0, 1);
  mixer.start(0);
  mixed(mixer, sounds, 10);
  mixer.set_gain(0, 0); // it is there after frame 127
  Audio<float> bus(900);
  Audio<float> send(bus.size());
  for (std::size_t done = 0; done < bus.size(); done += block) {
    mixer.mix(bus.view().subview(done, block), std::span(send.left).subspan(done), sounds);
  }
  CHECK(worst_difference(bus, Audio<float>(900), 118) < 0.1L);
  CHECK(worst_difference(send, Audio<float>(900), 118) == 0);
  CHECK(send.left[117] > 0);
  CHECK(sounds.rest[0].size() == 1090);
  mixer.start(0);
  CHECK(same_values(mixed(mixer, sounds, 99), Audio<float>(99)));
}

TEST_CASE("a long glide with a new target at every point of the grid does not stall") {
  constexpr int points = 20'000;
  sf::VoiceMixer<float> mixer(1);
  mixer.prepare(192'000);
  mixer.set_glide_ms(10'000); // 60,000 steps
  mixer.set_gain(0, 0.899F);
  mixer.start(0);
  mixer.snap();
  Audio<float> bus(32);
  Exact expected = mixer.gain(0);
  for (int point = 0; point < points; ++point) {
    mixer.set_gain(0, point % 2 == 0 ? 0.9F : 0.9001F);
    expected += (mixer.gain(0) - expected) / 60'000;
    mixer.mix(bus.view(), [](std::size_t /*voice*/, std::span<float> room) { return room; });
  }
  CHECK(close(mixer.level(0), expected, 1e-6));
}

} // namespace
} // namespace test
