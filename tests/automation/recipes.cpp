// The manual's recipes do what it says, and the ways that it warns of do not.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

#include <stereofield/chain.hpp>
#include <stereofield/panner.hpp>

#include "../../examples/recipes/auto_pan.hpp"
#include "../../examples/recipes/automate.hpp"
#include "../../examples/recipes/change_preset.hpp"
#include "../../examples/recipes/pedal.hpp"
#include "../../examples/recipes/poly_pan.hpp"
#include "../../examples/recipes/synth.hpp"
#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"

namespace test {
namespace {

using Panner = sf::Panner<float>;

/// A second of an 8 Hz wave.
Audio<float> modulated(const auto& frame_for) {
  Audio<float> audio;
  for (int frame = 0; frame < 48'000; ++frame) {
    audio.push(frame_for(static_cast<float>(std::sin(2 * std::numbers::pi * frame / 6000))));
  }
  return audio;
}

TEST_CASE("an LFO with a glide of 2 ms keeps its depth, and a square wave does not click") {
  const auto depth = [](const Audio<float>& audio) {
    return 2 * *std::max_element(audio.right.begin() + 24'000, audio.right.end()) - 1;
  };
  Panner quick{sf::PanLaw::linear};
  CHECK(depth(modulated([&](float lfo) { return auto_pan(quick, 1, lfo); })) > 0.99F);
  const Audio<float> square =
      modulated([&](float lfo) { return auto_pan(quick, 1, lfo < 0 ? -1.0F : 1.0F); });
  CHECK(depth(square) == 1);
  CHECK(largest_step(square, 1, square.size()) < 1.001L / 96);

  Panner slow{sf::PanLaw::linear};
  slow.set_glide_ms(20);
  const Audio<float> shallow = modulated([&](float lfo) {
    slow.set_pan(lfo);
    return slow.process_mono(1);
  });
  CHECK(close(depth(shallow), 0.7, 0.01));
}

TEST_CASE("the polyphonic module pans each voice as a panner does") {
  const Audio<float> in = noise<float>(16, 1, 1.2);
  Audio<float> out(16);
  Audio<float> expected(16);
  poly_pan<float>(in.left, in.right, out.left.data(), out.right.data());
  Panner{}.process_mono(in.left, expected.view(), in.right);
  CHECK(worst_difference(out, expected) <= 2 * epsilon<float>);
}

TEST_CASE("a glide one block long makes a host's sweep a straight line") {
  const std::size_t block = GENERATE(std::size_t{128}, std::size_t{441}, std::size_t{8192});
  Panner panner;
  panner.snap();
  Audio<float> audio(4 * block, 1, 1);
  Audio<float> line;
  for (std::size_t frame = 1; frame <= 4 * block; ++frame) {
    line.push({1 - static_cast<float>(frame) / static_cast<float>(4 * block), 1});
  }
  for (std::size_t n = 0; n < 4; ++n) {
    automate(panner, sf::Planar{audio.left, audio.right}.subview(n * block, block),
             static_cast<float>(n + 1) / 4, 48'000);
  }
  CHECK(worst_difference(audio, line) < 1e-6L);
}

TEST_CASE("a change of preset through a fade neither overshoots nor clicks") {
  const auto with_gain_db = [](float db) {
    return [db](auto& chain) {
      chain.template get<0>().set_gain(sf::gain_from_db(db));
      chain.template get<1>().set_gain(sf::gain_from_db(-db));
    };
  };
  for (const bool fades : {true, false}) {
    sf::Chain<float, Panner, Panner> effects;
    Panner fader;
    with_gain_db(12)(effects);
    effects.set_glide_ms(20);
    fader.set_glide_ms(20);
    Audio<float> audio(4800, 1, 1);
    bool done = false;
    for (std::size_t first = 0; first < audio.size(); first += 100) {
      if (first > 0 && !done && fades) {
        done = change_preset(effects, fader, with_gain_db(-12));
      } else if (first > 0 && !fades) {
        with_gain_db(-12)(effects);
      }
      const auto block = sf::Planar{audio.left, audio.right}.subview(first, 100);
      effects.process(block);
      fader.process(block);
    }
    CHECK(close(sf::db_from_gain(std::ranges::max(audio.left)), fades ? 0 : 13, 0.1));
    CHECK(effects.get<0>().gain() < 1);
    CHECK(close(audio.left.back(), 1, 1e-6));
    if (fades) {
      CHECK(largest_step(audio, 1, audio.size()) < 1.001L / 960);
    }
  }
}

TEST_CASE("with every slot held, the synth gives a new chord the slots of its oldest notes") {
  Synth synth;
  Audio<float> out(100);
  std::vector<int> expected;
  for (int key = 0; key < 16; ++key) {
    synth.process(out.view(), std::array{Note{key, key, 0.01F}});
    expected.push_back(key < 3 ? 60 + key : key);
  }
  synth.process(out.view(),
                std::array{Note{5, 60, 0.02F}, Note{5, 61, 0.03F}, Note{70, 62, 0.04F}});
  CHECK(std::ranges::equal(synth.slots, expected, {}, &Synth::Slot::key));
}

/// Whether the pedal's warning ever lights, with these knobs.
bool pedal_warns(const Audio<float>& in, std::uint16_t amount, std::uint16_t cutoff) {
  Pedal pedal;
  pedal.set_up();
  const std::array knobs{amount, cutoff};
  bool warned = false;
  for (std::size_t first = 0; first + 32 <= in.size(); first += 32) {
    std::array<std::int32_t, 64> words{};
    sf::StereoMatrix<float>{}.process(in.part(first, 32), sf::Interleaved{words});
    pedal.on_i2s_block(words.data(), words.data(), knobs.data(), true);
    warned = warned || pedal.warning_led;
  }
  return warned;
}

TEST_CASE("the pedal warns of an inverted channel, and not of idle noise or of any mono note") {
  const auto amount = GENERATE(as<std::uint16_t>{}, 0, 2048, 4095);
  const auto cutoff = GENERATE(as<std::uint16_t>{}, 0, 853, 4095);
  CAPTURE(amount, cutoff);
  CHECK(pedal_warns(sine<float>(9600, 880, 0.1, -0.1), amount, cutoff));
  CHECK_FALSE(pedal_warns(noise<float>(second, 1, 1e-5), amount, cutoff));
  CHECK_FALSE(pedal_warns(related_noise<float>(9600, -1, 0, 1e-5), amount, cutoff));
  for (int semitone = 0; semitone < 49; ++semitone) {
    const double hz = 82.41 * std::exp2(semitone / 12.0);
    CAPTURE(hz);
    CHECK_FALSE(pedal_warns(sine<float>(9600, hz, 0.3, 0.3), amount, cutoff));
  }
}

} // namespace
} // namespace test
