// The faults that game mixers are known for, tried on the example that people will copy.

#include "../../examples/game/mixer.hpp"
#include "../support/audio.hpp"
#include "../support/catch.hpp"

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
  CHECK((!game.is_playing(handle) && block.back() > 0 && block.back() < 0.003F));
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
  CHECK((next_left(game, 2000) == std::vector<float>(2000, 1) && game.is_playing(next)));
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
  CHECK((game.is_playing(silent) && game.is_playing(play(0.5F)) && !game.is_playing(silent)));
  CHECK((!game.is_playing(play(0.125F)) && game.is_playing(quiet)));
  CHECK((game.is_playing(play(2)) && !game.is_playing(quiet) && game.is_playing(loud)));
  CHECK(next_left(game, 1)[0] == 3.5F);
}

} // namespace
} // namespace test
