// The line and the arc: each moving class against its formula, on every frame.

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

/// A random move within `reach` of 0. Its frames go from one to far more than a pass.
template <std::floating_point T>
struct Move {
  Move(Random& random, std::size_t index, double reach)
      : start(random.between<T>(-reach, reach)),
        target(index % 11 == 0 ? -start : random.between<T>(-reach, reach)),
        frames(index % 50 == 0 ? 100'000
                               : 1 + (index % 3 == 0 ? index / 3 % 40 : random.below(2000))) {}

  [[nodiscard]] Exact at(std::size_t i) const {
    return reference::glide(start, target, i + 1, frames);
  }

  /// What the processor makes of a constant input, up to one frame after the move.
  template <class Processor, class Set>
  Audio<T> run(Processor processor, const Set& set, sf::Frame<T> in) const {
    processor.set_glide_ms(static_cast<double>(frames) / 48);
    set(processor, start);
    processor.snap();
    set(processor, target);
    const Audio<T> out = processed(processor, Audio<T>(frames + 1, in.left, in.right));
    REQUIRE(out[frames - 1] == out[frames]); // the last frame of the move is that of the rest
    return out;
  }

  T start;
  T target;
  std::size_t frames;
};

constexpr std::size_t moves = 300;

TEMPLATE_TEST_CASE("each classic law and the balance hold within 2 epsilon in a move of any length",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const sf::PanLaw law = GENERATE(sf::PanLaw::linear, sf::PanLaw::constant_power,
                                  sf::PanLaw::constant_power_4_5db, sf::PanLaw::balanced);
  sf::Panner<T> panner{law};
  panner.set_stereo_mode(law == sf::PanLaw::balanced ? sf::StereoMode::balance
                                                     : sf::StereoMode::per_channel);
  Random random(1);
  WorstError error;
  WorstError power_error;
  for (std::size_t index = 0; index < moves; ++index) {
    const Move<T> move(random, index, 1);
    const Audio<T> out = move.run(panner, [](auto& p, T pan) { p.set_pan(pan); }, {1, 1});
    const Audio<T> left =
        move.run(sf::DualPanner<T>{law}, [](auto& p, T pan) { p.set_left_pan(pan); }, {1, 0});
    const Audio<T> right =
        move.run(sf::DualPanner<T>{law}, [](auto& p, T pan) { p.set_right_pan(pan); }, {0, 1});
    for (std::size_t i = 0; i < move.frames; ++i) {
      for (const Audio<T>* gains : {&out, &left, &right}) {
        error.add((*gains)[i], reference::gains(law, move.at(i)));
        power_error.add(law == sf::PanLaw::constant_power ? power((*gains)[i]) : 1, 1);
      }
    }
  }
  CAPTURE(law);
  CHECK(error.value() <= 2 * epsilon<T>);
  CHECK(power_error.value() <= 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("the other laws hold within 4 epsilon in a move of any length", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const sf::PanLaw law =
      GENERATE(sf::PanLaw::sine_4_5db, sf::PanLaw::sine_6db, sf::PanLaw::square_root_3db,
               sf::PanLaw::square_root_4_5db, sf::PanLaw::balanced);
  // A root is infinitely steep at 0, so there the bound is for a pan within 2 epsilon of the line.
  const bool is_root = law == sf::PanLaw::square_root_3db || law == sf::PanLaw::square_root_4_5db;
  const Exact slack = is_root ? 2 * epsilon<T> : 0;
  sf::Panner<T> panner{law};
  panner.set_stereo_mode(sf::StereoMode::per_channel);
  Random random(5);
  WorstError error;
  bool in_range = true;
  for (std::size_t index = 0; index < moves; ++index) {
    Move<T> move(random, index, 1);
    move.start = index % 4 == 1 ? -1 : move.start;
    move.target = index % 7 == 1 ? 1 : move.target;
    const Audio<T> out = move.run(panner, [](auto& p, T pan) { p.set_pan(pan); }, {1, 1});
    for (std::size_t i = 0; i < move.frames; ++i) {
      const auto leftmost = reference::gains(law, std::max(move.at(i) - slack, -1.0L));
      const auto rightmost = reference::gains(law, std::min(move.at(i) + slack, 1.0L));
      const auto [left, right] = out[i];
      error.add(left, std::clamp<Exact>(left, rightmost.left, leftmost.left));
      error.add(right, std::clamp<Exact>(right, leftmost.right, rightmost.right));
      in_range = in_range && std::min(left, right) >= 0 && std::max(left, right) <= 1;
    }
  }
  CAPTURE(law);
  CHECK(error.value() <= (is_root ? 2 : 4) * epsilon<T>);
  CHECK(in_range);
}

TEMPLATE_TEST_CASE("Web Audio's mode holds within 4 epsilon in a move, across the center too", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const auto set = [](auto& p, T pan) { p.set_pan(pan); };
  sf::Panner<T> panner;
  panner.set_stereo_mode(sf::StereoMode::web_audio);
  Random random(6);
  WorstError error;
  for (std::size_t index = 0; index < moves; ++index) {
    const Move<T> move(random, index, 1);
    const Audio<T> from_left = move.run(panner, set, {1, 0});
    const Audio<T> from_right = move.run(panner, set, {0, 1});
    for (std::size_t i = 0; i < move.frames; ++i) {
      const Exact rightward = std::max(move.at(i), 0.0L) * pi / 2;
      const Exact leftward = std::max(-move.at(i), 0.0L) * pi / 2;
      error.add(from_left[i], sf::Frame{std::cos(rightward), std::sin(rightward)});
      error.add(from_right[i], sf::Frame{std::sin(leftward), std::cos(leftward)});
    }
  }
  CHECK(error.value() <= 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("a gain that moves alone, or a boost at the center, keeps the law", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(2);
  WorstError error;
  for (std::size_t index = 0; index < moves; ++index) {
    const sf::PanLaw law = reference::classic_laws[index % 4];
    const Move<T> move(random, index, 1);
    sf::Panner<T> panner{law};
    panner.set_stereo_mode(sf::StereoMode::per_channel);
    panner.set_pan(move.start);
    const Audio<T> faded = move.run(panner, [](auto& p, T x) { p.set_gain(std::abs(x)); }, {1, 1});
    panner.set_unity(sf::Unity::center);
    const Audio<T> boosted = move.run(panner, [](auto& p, T pan) { p.set_pan(pan); }, {1, 1});
    const auto [left, right] = reference::gains(law, move.start);
    const Exact center = reference::gains(law, 0).left;
    for (std::size_t i = 0; i < move.frames; ++i) {
      const Exact gain =
          reference::glide(std::abs(move.start), std::abs(move.target), i + 1, move.frames);
      error.add(faded[i], sf::Frame{left * gain, right * gain});
      error.add(sf::Frame{boosted.left[i] * center, boosted.right[i] * center},
                reference::gains(law, move.at(i)));
    }
  }
  CHECK(error.value() <= 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("a width that moves follows its formula, passes mono, and lands exactly", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const auto set = [](auto& width, T x) { width.set_width(x); };
  const sf::Frame<T> in{static_cast<T>(0.9), static_cast<T>(-0.07)};
  Random random(3);
  WorstError error;
  for (std::size_t index = 0; index < moves; ++index) {
    Move<T> move(random, index, 1);
    move.start += 1;
    move.target = index % 4 < 2 ? static_cast<T>(index % 4) : move.target + 1;
    const Audio<T> out = move.run(sf::StereoWidth<T>{}, set, in);
    for (std::size_t i = 0; i < move.frames; ++i) {
      error.add(out[i], reference::width(in, move.at(i)));
    }
    REQUIRE(same_bits(move.run(sf::StereoWidth<T>{}, set, {in.left, in.left}),
                      Audio<T>(move.frames + 1, in.left, in.left)));
  }
  CHECK(error.value() <= 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("a rotation that moves keeps power within 6 epsilon", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(4);
  WorstError error;
  WorstError power_error;
  for (std::size_t index = 0; index < moves; ++index) {
    const Move<T> move(random, index, 90);
    const sf::Frame<T> in{random.between<T>(-0.7, 0.7), random.between<T>(-0.7, 0.7)};
    const Audio<T> out =
        move.run(sf::StereoRotator<T>{}, [](auto& r, T angle) { r.set_degrees(angle); }, in);
    for (std::size_t i = 0; i < move.frames; ++i) {
      error.add(out[i], reference::rotate(in, move.at(i)));
      power_error.add(power(out[i]) / power(in), 1);
    }
  }
  CHECK(error.value() <= 6 * epsilon<T>);
  CHECK(power_error.value() <= 6 * epsilon<T>);
}

} // namespace
} // namespace test
