// A panner as a game's voice: with a volume, added into a bus.

#include <stereofield/panner.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("the law holds on every frame while the pan and the gain glide, at any pace", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(1);
  WorstError at_full_gain;
  WorstError power_error;
  WorstError with_gain;
  for (std::size_t move = 0; move < 1500; ++move) {
    const std::size_t frames = 2 + random.below(3000);
    const T start = random.between<T>(-1, 1);
    const auto step = [&] {
      return random.between<T>(-1, 1) * std::pow(T{10}, random.between<T>(-4, 0.3));
    };
    const T target = move % 7 == 0 ? start : std::clamp<T>(start + step(), -1, 1);
    const bool has_gain = move % 2 == 1;
    const T first_gain = has_gain ? random.between<T>(0.5, 1) : 1;
    const T last_gain = has_gain ? std::clamp<T>(first_gain + step(), 0, 1) : 1;

    sf::Panner<T> panner;
    panner.set_glide_ms(static_cast<double>(frames) / 48);
    panner.set_pan(start);
    panner.set_gain(first_gain);
    panner.snap();
    panner.set_pan(target);
    panner.set_gain(last_gain);
    Audio<T> out(frames + 3, 1);
    panner.process_mono(out.left, out.view());
    for (std::size_t i = 0; i < out.size(); ++i) {
      const auto law = reference::gains(sf::PanLaw::constant_power,
                                        reference::glide(start, target, i + 1, frames));
      const Exact gain = reference::glide(first_gain, last_gain, i + 1, frames);
      (has_gain ? with_gain : at_full_gain)
          .add(out[i], sf::Frame{law.left * gain, law.right * gain});
      power_error.add(has_gain ? 1 : power(out[i]), 1);
    }
  }
  CHECK(at_full_gain.value() <= 2 * epsilon<T>);
  CHECK(power_error.value() <= 4 * epsilon<T>);
  CHECK(with_gain.value() <= 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("a gain applies under every law and mode, and does not click", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = noise<T>(300);
  const sf::StereoMode mode =
      GENERATE(sf::StereoMode::balance, sf::StereoMode::web_audio, sf::StereoMode::per_channel);
  for (const sf::PanLaw law : {sf::PanLaw::constant_power, sf::PanLaw::sine_6db}) {
    sf::Panner<T> panner = gliding(sf::Panner<T>{law});
    panner.set_stereo_mode(mode);
    panner.set_pan(static_cast<T>(0.4));
    CHECK(worst_switch_click<T>(panner, [](auto& p, bool on) { p.set_gain(on ? 2 : 0); }) <= 2);

    sf::Panner<T> louder = panner;
    louder.set_gain(4);
    const sf::StereoMatrix<T> times_four = sf::StereoMatrix<T>::gains(4, 4);
    CHECK(louder.matrix() == panner.matrix().then(times_four));
    for (const T pan : {static_cast<T>(0.4), T{-1}}) {
      panner.set_pan(pan);
      louder.set_pan(pan);
      CHECK(same_values(processed(louder, in), processed(times_four, processed(panner, in))));
    }
  }
}

TEMPLATE_TEST_CASE("a voice fades in from a snap, and once it has faded out is exact silence", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::Panner<T> voice;
  voice.prepare(1000);
  voice.set_glide_ms(4);
  voice.set_pan(1);
  voice.set_gain(0);
  voice.snap();
  voice.set_gain(1);
  for (const double gain : {0.25, 0.5, 0.75, 1.0}) {
    CHECK(voice.is_gliding());
    CHECK(voice.process_mono(1) == sf::Frame<T>{0, static_cast<T>(gain)});
  }
  CHECK_FALSE(voice.is_gliding());

  const Audio<T> bad = awkward<T>();
  Audio<T> out(bad.size());
  voice.set_gain(static_cast<T>(0.5));
  voice.snap();
  voice.process_mono(bad.left, out.view());
  CHECK(same_bits(out.left, Audio<T>(bad.size()).left));

  voice.set_gain(0);
  voice.snap();
  voice.set_glide_ms(100);
  voice.set_pan(-1); // silent while the pan moves, and after
  CHECK(same_bits(processed(sf::Panner<T>(voice), bad), Audio<T>(bad.size())));
  voice.process_mono(bad.left, out.view());
  CHECK(same_bits(out, Audio<T>(bad.size())));
}

TEST_CASE("per-frame values also work in place") {
  const std::vector<float> pans{-1, 0, 1};
  Audio<float> audio(3, 1, 1);
  CHECK(sf::Panner<float>{}.process(audio.view(), pans) == 3);
  CHECK(audio.left == std::vector{1.0F, 1.0F, 0.0F});
  CHECK(audio.right == std::vector{0.0F, 1.0F, 1.0F});
}

} // namespace
} // namespace test
