#include <stereofield/panner.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("classic gains are within 1 epsilon of the formula, and the others within 2", "",
                   float, double, long double) {
  using T = TestType;
  Random random(1);
  for (const sf::PanLaw law : reference::all_laws) {
    WorstError error;
    bool mirrored = true;
    bool in_range = true;
    for (int i = 0; i < 20'000; ++i) {
      const T pan = i % 10 == 0 ? 1 - random.between<T>(0, 1e-4) : random.between<T>(-1, 1);
      const sf::Frame<T> gains = sf::pan_gains(law, pan);
      error.add(gains, reference::gains(law, pan));
      mirrored = mirrored && sf::pan_gains(law, -pan) == sf::Frame<T>{gains.right, gains.left};
      in_range = in_range && std::min(gains.left, gains.right) >= 0 &&
                 std::max(gains.left, gains.right) <= 1;
    }
    CAPTURE(law);
    // In long double, the reference's own rounding is as large as ours.
    const bool classic = std::ranges::count(reference::classic_laws, law) > 0;
    CHECK(error.value() <= ((classic ? 1 : 2) + (std::same_as<T, Exact> ? 2 : 0)) * epsilon<T>);
    CHECK(mirrored);
    CHECK(in_range);
    CHECK(sf::pan_gains(law, T{0}).left == sf::pan_gains(law, T{0}).right);
    CHECK(sf::pan_gains(law, T{0}, sf::Unity::center) == sf::Frame<T>{1, 1});
  }
}

TEST_CASE("each law has the level at the center that the manual gives") {
  const std::array levels{-6.02, -3.01, -4.39, -6.02, -4.52, -6.02, -3.01, -4.52, 0.0};
  for (std::size_t i = 0; i < levels.size(); ++i) {
    CHECK(close(2 * decibels(sf::pan_gains(reference::all_laws[i], 0.0).left), levels[i], 0.005));
  }
}

/// The gains on each frame of a glide and on a few after it, in blocks of `block` frames.
template <std::floating_point T>
Audio<T> glide_gains(sf::PanLaw law, T start, T target, std::size_t frames,
                     std::size_t block = SIZE_MAX) {
  sf::Panner<T> panner{law};
  panner.set_glide_ms(static_cast<double>(frames) / 48);
  panner.set_pan(start);
  panner.process_mono(0);
  panner.set_pan(target);
  Audio<T> out(frames + 3, 1);
  for (std::size_t done = 0; done < out.size();) {
    const sf::Planar<T> part{&out.left[done], &out.right[done], std::min(block, out.size() - done)};
    done += panner.process_mono({part.left, part.frames}, part);
  }
  return out;
}

TEMPLATE_TEST_CASE("moving classic gains are within 2 epsilon of the law at each frame's pan", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(2);
  WorstError error;
  for (std::size_t move = 0; move < 200; ++move) {
    const sf::PanLaw law = reference::classic_laws[move % 4];
    const T start = move < 8 ? -1 : random.between<T>(-1, 1);
    const T target = move < 8 ? 1 : random.between<T>(-1, 1);
    const std::size_t frames = 2 + random.below(2000);
    const Audio<T> out = glide_gains(law, start, target, frames);
    for (std::size_t i = 0; i < out.size(); ++i) {
      error.add(out[i], reference::gains(law, reference::glide(start, target, i + 1, frames)));
    }
    REQUIRE(out[frames - 1] == sf::pan_gains(law, target));
  }
  CHECK(error.value() <= 2 * epsilon<T>);
}

TEMPLATE_TEST_CASE("a constant-power glide keeps its bounds and symmetry at every short length", "",
                   float, double, long double) {
  using T = TestType;
  constexpr sf::PanLaw law = sf::PanLaw::constant_power;
  // In long double, the reference's own rounding is as large as ours.
  constexpr Exact slack = std::same_as<T, Exact> ? 2 : 0;
  WorstError gain_error;
  WorstError power_error;
  for (const T edge : {T{1}, static_cast<T>(0.01)}) {
    for (std::size_t frames = 2; frames < 300; ++frames) {
      CAPTURE(edge, frames);
      const Audio<T> out = glide_gains(law, -edge, edge, frames);
      for (std::size_t i = 0; i < frames; ++i) {
        gain_error.add(out[i], reference::gains(law, reference::glide(-edge, edge, i + 1, frames)));
        power_error.add(power(out[i]), 1);
      }
      const Audio<T> mirror = glide_gains(law, edge, -edge, frames);
      REQUIRE(out.left == mirror.right);
      REQUIRE(out.right == mirror.left);
      if (frames % 2 == 0) {
        REQUIRE(out[frames / 2 - 1] == sf::pan_gains(law, T{0}));
      }
    }
  }
  CHECK(gain_error.value() <= (2 + slack) * epsilon<T>);
  CHECK(power_error.value() <= (4 + slack) * epsilon<T>);
}

TEMPLATE_TEST_CASE("gains that creep to or from an edge stay within 0 to 1, for any block split",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(3);
  const auto in_range = [](T gain) { return !std::signbit(gain) && gain <= 1; };
  for (std::size_t move = 0; move < 4500; ++move) {
    T start = move % 2 == 0 ? 1 : -1;
    T target = start * (1 - std::pow(epsilon<T>, random.between<T>(0, 1)));
    if (move % 4 < 2) {
      std::swap(start, target);
    }
    const std::size_t frames = 2 + random.below(1000);
    CAPTURE(start, target, frames);
    const sf::PanLaw law =
        move % 3 == 0 ? reference::all_laws[move / 3 % 9] : sf::PanLaw::constant_power;
    const Audio<T> out = glide_gains(law, start, target, frames);
    REQUIRE(std::ranges::all_of(out.left, in_range));
    REQUIRE(std::ranges::all_of(out.right, in_range));
    REQUIRE(same_bits(out, glide_gains(law, start, target, frames, 1 + random.below(40))));
  }
}

TEMPLATE_TEST_CASE("per-frame pans give the values of the same pans at rest", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const sf::Unity unity = GENERATE(sf::Unity::edge, sf::Unity::center);
  const sf::StereoMode mode =
      GENERATE(sf::StereoMode::balance, sf::StereoMode::web_audio, sf::StereoMode::per_channel);
  const Audio<T> in = noise<T>(100);
  std::vector<T> pans = noise<T>(100, 2, 1.5).left;
  pans[10] = 0;
  pans[11] = not_a_number<T>;
  pans[12] = -infinity<T>;
  for (const sf::PanLaw law : reference::all_laws) {
    sf::Panner<T> panner{law};
    panner.set_unity(unity);
    panner.set_stereo_mode(mode);
    Audio<T> mono(100);
    Audio<T> stereo(100);
    panner.process_mono(in.left, mono.view(), pans);
    panner.process(in.view(), stereo.view(), pans);
    CHECK(panner.pan() == std::clamp<T>(pans.back(), -1, 1));

    Audio<T> resting_mono;
    Audio<T> resting_stereo;
    for (std::size_t i = 0; i < in.size(); ++i) {
      panner.set_pan(std::isnan(pans[i]) ? 0 : pans[i]);
      resting_mono.push(panner.process_mono(in.left[i]));
      resting_stereo.push(panner.process(in[i]));
    }
    CHECK(same_values(mono, resting_mono));
    CHECK(same_values(stereo, resting_stereo));
  }
}

TEMPLATE_TEST_CASE("pan 0 is a bypass in balance and Web Audio modes, which ignore law and unity",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::Panner<T> plain;
  sf::Panner<T> odd{sf::PanLaw::sine_6db};
  odd.set_unity(sf::Unity::center);
  for (const sf::StereoMode mode : {sf::StereoMode::balance, sf::StereoMode::web_audio}) {
    for (const T pan : {static_cast<T>(0.3), T{0}}) {
      for (sf::Panner<T>* panner : {&plain, &odd}) {
        panner->set_stereo_mode(mode);
        panner->set_pan(pan);
      }
      CHECK(plain.matrix() == odd.matrix());
    }
    CHECK(is_bypass<T>(plain));
  }
}

TEMPLATE_TEST_CASE("the panner's setters clamp and ignore NaN", "", TEST_SAMPLE_TYPES) {
  sf::Panner<TestType> panner;
  CHECK(panner.law() == sf::PanLaw::constant_power);
  CHECK(panner.unity() == sf::Unity::edge);
  CHECK(panner.stereo_mode() == sf::StereoMode::balance);
  CHECK(panner.pan() == 0);
  panner.set_pan(infinity<TestType>);
  panner.set_pan(not_a_number<TestType>);
  CHECK(panner.pan() == 1);
  CHECK(sf::pan_gains(sf::PanLaw::linear, TestType{-7}) == sf::Frame<TestType>{1, 0});
}

TEMPLATE_TEST_CASE(
    "with a glide time, a change of law, unity or mode makes no click, in a glide too", "",
    TEST_SAMPLE_TYPES) {
  using Panner = sf::Panner<TestType>;
  Panner panner = gliding(Panner{});
  panner.set_pan(static_cast<TestType>(0.6));
  panner.set_stereo_mode(sf::StereoMode::per_channel);
  const auto mode = [](Panner& p, bool on) {
    p.set_stereo_mode(on ? sf::StereoMode::web_audio : sf::StereoMode::per_channel);
  };
  Panner abrupt = panner;
  abrupt.set_crossfade_ms(0);
  abrupt.set_glide_ms(20);
  CHECK(worst_switch_click<TestType>(abrupt, mode) > 10);

  CHECK(panner.crossfade_ms() == 20);
  CHECK(worst_switch_click<TestType>(panner, mode) <= 2);
  CHECK(worst_switch_click<TestType>(panner, [](Panner& p, bool on) {
          p.set_unity(on ? sf::Unity::center : sf::Unity::edge);
        }) <= 2);
  CHECK(worst_switch_click<TestType>(panner, [](Panner& p, bool on) {
          p.set_law(on ? sf::PanLaw::balanced : sf::PanLaw::sine_6db);
        }) <= 2);
  CHECK(worst_click<TestType>(
            panner, [](Panner& p) { p.set_pan(-1); }, [&](Panner& p) { mode(p, true); }) <= 2);
}

TEMPLATE_TEST_CASE("a crossfade is a straight line between two laws, and ends exactly", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::Panner<T> panner{sf::PanLaw::linear};
  CHECK(panner.crossfade_ms() == 0);
  panner.prepare(1000);
  panner.set_crossfade_ms(4);
  panner.set_crossfade_ms(not_a_number<double>);
  panner.process_mono(1);
  panner.set_law(sf::PanLaw::balanced);
  for (const double gain : {0.625, 0.75, 0.875, 1.0, 1.0}) {
    CHECK(panner.process_mono(1).left == gain);
  }
}

} // namespace
} // namespace test
