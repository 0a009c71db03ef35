// The faults that game mixers are known for, tried on the example that people will copy.

#include <iterator>
#include <numeric>

#include "../../examples/game/mixer.hpp"
#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"

namespace test {
namespace {

std::vector<float> next_left(GameMixer& game, std::size_t frames) {
  Audio<float> bus(frames, 9, 9);
  std::vector<float> send(frames);
  game.mix(bus.view(), send);
  return bus.left;
}

TEST_CASE("in the game, a stopped sound fades and is freed though it is moved in every block") {
  const std::vector<float> ones(100, 1);
  GameMixer game(1, second);
  const GameMixer::Handle handle = game.play({ones, true}, {-1, 1});
  game.stop(handle);
  std::vector<float> block;
  for (int n = 0; n < 8; ++n) {
    CHECK(game.is_playing(handle));
    game.move(handle, {-1 + static_cast<float>(n) / 100, 1 + static_cast<float>(n) / 100});
    block = next_left(game, 60);
  }
  CHECK(!game.is_playing(handle));
  CHECK(block.back() > 0);
  CHECK(block.back() < 0.003F);
}

TEST_CASE("in the game, a handle that has outlived its sound leaves the next one alone") {
  const std::vector<float> ones(100, 1);
  GameMixer game(1, second);
  const GameMixer::Handle old = game.play({ones}, {0, 1});
  next_left(game, 101);
  const GameMixer::Handle next = game.play({ones, true}, {-1, 1});
  REQUIRE(next.slot == old.slot);
  for (const GameMixer::Handle stale : {old, GameMixer::Handle{}}) {
    game.move(stale, {1, 0});
    game.stop(stale);
    CHECK_FALSE(game.is_playing(stale));
  }
  CHECK(next_left(game, 2000) == std::vector<float>(2000, 1));
  CHECK(game.is_playing(next));
}

TEST_CASE("in the game, a sound keeps its attack, and a loop of any length has no seam") {
  const std::size_t length = GENERATE(1U, 7U, 100U, 512U, 777U);
  const std::vector<float> sound = noise<float>(length).left;
  GameMixer game(4, second);
  next_left(game, 45);
  game.play({sound, true}, {-1, 1});
  for (std::size_t at = 0; at < 3000; at += 100) {
    std::vector<float> expected(100);
    for (std::size_t i = 0; i < expected.size(); ++i) {
      expected[i] = sound[(at + i) % length];
    }
    REQUIRE(next_left(game, 100) == expected);
  }
  const GameMixer::Handle empty = game.play({{}, true}, {0, 1});
  next_left(game, 1);
  CHECK_FALSE(game.is_playing(empty));
}

TEST_CASE("in the game, a full pool gives its quietest voice to a louder sound, and only to that") {
  const std::vector<float> ones(100, 1);
  GameMixer game(3, second);
  const auto play = [&](float gain) { return game.play({ones, true}, {-1, gain}); };
  const GameMixer::Handle silent = play(0);
  const GameMixer::Handle loud = play(1);
  const GameMixer::Handle quiet = play(0.25F);
  CHECK(game.is_playing(silent));
  CHECK(game.is_playing(play(0.5F)));
  CHECK(!game.is_playing(silent));
  CHECK(!game.is_playing(play(0.125F)));
  CHECK(game.is_playing(quiet));
  CHECK(game.is_playing(play(2)));
  CHECK(!game.is_playing(quiet));
  CHECK(game.is_playing(loud));
  CHECK(next_left(game, 1)[0] == 3.5F);
}

using Group = GameMixer::Group;

TEST_CASE("in a busy game, the lowest priority is stolen, then the quietest, then the oldest") {
  struct Playing {
    int priority;
    float gain;
    GameMixer::Handle handle;
  };
  const std::vector<float> ones(100, 1);
  GameMixer game(8, second);
  const GameMixer::Handle speech =
      game.play({.samples = ones, .loops = true, .priority = 9}, {0, 0.01F});
  std::vector<Playing> pool; // oldest first
  Random random(1);
  std::size_t stolen = 0;
  for (int event = 0; event < 400; ++event) {
    Playing next{static_cast<int>(random.below(2)) + event / 100,
                 static_cast<float>(random.below(3)) / 2,
                 {}};
    next.handle =
        game.play({.samples = ones, .loops = true, .priority = next.priority}, {0, next.gain});
    pool.push_back(next);
    if (pool.size() > 7) {
      const auto lowest = std::ranges::min_element(
          pool, {}, [](const Playing& p) { return std::pair{p.priority, p.gain}; });
      REQUIRE_FALSE(game.is_playing(lowest->handle));
      stolen += lowest + 1 == pool.end() ? 0 : 1;
      pool.erase(lowest);
    }
    game.set_paused(pool[random.below(pool.size())].handle, random.below(2) == 0);
    next_left(game, random.below(900));
    REQUIRE(std::ranges::all_of(pool, [&](const Playing& p) { return game.is_playing(p.handle); }));
  }
  CHECK(game.is_playing(speech));
  CHECK(stolen > 50);

  GameMixer shots(4, second);
  for (int shot = 0; shot < 50; ++shot) {
    REQUIRE(shots.is_playing(shots.play({ones, true}, {0, 0.5F})));
    next_left(shots, 100);
  }
}

TEST_CASE("in the game, pauses, gains, steals and changes of music never click") {
  const std::vector<float> tone = sine<float>(480, 100, 1, 1).left;
  std::vector<float> track;
  for (const float sample : tone) {
    track.insert(track.end(), {sample, -sample});
  }
  const bool is_music = GENERATE(false, true);
  const Group group = is_music ? Group::music : Group::speech;
  GameMixer game(1, second);
  GameMixer::Handle handle;
  Random random(2);
  Audio<float> out(1);
  for (int event = 0; event < 600; ++event) {
    switch (random.below(8)) {
    case 0: is_music ? game.stop_music() : game.stop(handle); break;
    case 1: game.set_paused(group, random.below(3) == 0); break;
    case 2: game.set_paused(handle, random.below(3) == 0); break;
    case 3: game.set_gain(group, static_cast<float>(random.below(3)) / 2); break;
    case 4:
      if (is_music) {
        game.play_music({track, true});
      } else {
        handle =
            game.play({.samples = tone, .loops = true, .priority = event, .group = group}, {-1, 1});
      }
      break;
    default: break;
    }
    for (const float sample : next_left(game, random.below(700))) {
      out.push({sample, 0});
    }
  }
  CHECK(largest_step(out, 1, out.size()) <= 2 * (2 * pi * 100 / second));
  CHECK(worst_difference(out, Audio<float>(out.size())) > 0.99L);
}

TEST_CASE("in the game, a paused sound or track goes on from its next sample") {
  // Each sample is its own index, so a frame at full gain tells where the sound is.
  std::vector<float> count(600'000);
  std::vector<float> track;
  for (std::size_t i = 0; i < count.size(); ++i) {
    count[i] = static_cast<float>(i);
    track.insert(track.end(), {count[i], 0});
  }
  const int kind = GENERATE(0, 1, 2); // a sound, its group, or the music
  GameMixer game(2, second);
  const GameMixer::Handle handle = kind < 2 ? game.play({count}, {-1, 1}) : GameMixer::Handle{};
  game.play_music({kind < 2 ? std::span<const float>{} : track});
  const auto set_paused = [&](bool paused) {
    kind == 0 ? game.set_paused(handle, paused)
              : game.set_paused(kind == 1 ? Group::effects : Group::music, paused);
  };
  Random random(3);
  std::size_t played = 0;
  for (int event = 0; event < 150; ++event) {
    const std::size_t frames = 1024 + 32 * random.below(20);
    played += frames;
    REQUIRE(next_left(game, frames).back() == static_cast<float>(played - 1));
    set_paused(true);
    played += kind < 2 ? 480 : 960; // the fade
    REQUIRE(next_left(game, 1024 + 32 * random.below(99)).back() == 0);
    REQUIRE(game.is_playing(handle) == (kind < 2));
    set_paused(false);
  }
}

TEST_CASE("in the game, each group has its own gain and pause, and a sound waits for its group") {
  const std::vector<float> ones(100, 1);
  GameMixer game(4, second);
  game.set_paused(Group::effects, true);
  const GameMixer::Handle shot = game.play({ones}, {-1, 4});
  game.play({.samples = ones, .loops = true, .group = Group::speech}, {-1, 2});
  game.play_music({ones, true});
  CHECK(next_left(game, 500) == std::vector<float>(500, 3));
  game.set_gain(Group::speech, 0.25F);
  game.set_gain(Group::music, 0.25F);
  CHECK(next_left(game, 1000).back() == 0.75F);
  game.set_paused(Group::effects, false);
  CHECK(next_left(game, 100) == std::vector<float>(100, 4.75F));
  game.set_paused(shot, true);
  next_left(game, 1);
  CHECK_FALSE(game.is_playing(shot)); // it ran out in its fade
}

TEST_CASE("in the game, neither a steal nor a pause that is undone in its fade thumps") {
  const std::vector<float> tone = sine<float>(480, 2000, 1, 1).left;
  GameMixer game(1, second);
  GameMixer::Handle handle = game.play({tone, true}, {-1, 1});
  const bool steals = GENERATE(false, true);
  Random random(4);
  for (int event = 0; event < 100; ++event) {
    std::vector<float> out = next_left(game, 2000 + random.below(24));
    if (steals) {
      handle = game.play({.samples = {}, .priority = 2 * event + 1}, {-1, 1});
    } else {
      game.set_paused(handle, true);
      std::ranges::copy(next_left(game, random.below(480)), std::back_inserter(out));
      game.set_paused(handle, false);
    }
    std::ranges::copy(next_left(game, 1500), std::back_inserter(out));
    // The tone itself leaves 0.0006 behind the low-pass, and a bare cut 0.03.
    REQUIRE(bass_peak(out, 1500) < 0.002L);
    if (steals) {
      game.play({.samples = tone, .loops = true, .priority = 2 * event + 2}, {-1, 1});
    }
  }
}

TEST_CASE("in the game, a stolen sound's samples may be freed at once") {
  std::vector<float> ones(5000, 1);
  GameMixer game(1, second);
  const GameMixer::Handle stolen = game.play({ones}, {-1, 1});
  next_left(game, 33);
  game.play({.samples = {}, .priority = 1}, {-1, 1});
  REQUIRE_FALSE(game.is_playing(stolen));
  std::ranges::fill(ones, 9.0F);
  const std::vector<float> fade = next_left(game, 600);
  CHECK(fade.front() == 1);
  CHECK(std::ranges::is_sorted(fade, std::greater{}));
  CHECK(close(fade[31 + 479], 1 / 480.0L, 1e-6));
}

TEST_CASE("the game keeps its sounds, pauses and music through a change of the sample rate") {
  std::vector<float> count(20'000);
  std::iota(count.begin(), count.end(), 0.0F);
  const std::vector<float> ones(100, 1);
  GameMixer game(4, second);
  const GameMixer::Handle playing = game.play({count}, {-1, 1});
  const GameMixer::Handle paused = game.play({ones, true}, {-1, 0.25F});
  const GameMixer::Handle stopped = game.play({ones, true}, {-1, 1});
  game.play_music({ones, true});
  game.set_paused(paused, true);
  next_left(game, 1000);
  game.stop(stopped);
  CHECK_FALSE(game.prepare(0));
  REQUIRE(game.prepare(96'000));
  CHECK(game.is_playing(playing));
  CHECK_FALSE(game.is_playing(stopped));
  const std::vector<float> after = next_left(game, 3000);
  CHECK(after.front() < 0.001F);
  CHECK(after.back() == 3999 + 1);
  game.set_paused(paused, false);
  CHECK(next_left(game, 3000).back() == 6999 + 1.25F);
}

} // namespace
} // namespace test
