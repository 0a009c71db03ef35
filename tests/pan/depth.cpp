#include <stereofield/dual_panner.hpp>
#include <stereofield/panner.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

static_assert(sf::pan_gains(sf::PanDepth{-2.5}, -1.0F) == sf::Frame{1.0F, 0.0F});

reference::ExactFrame depth_gains(Exact center_db, Exact pan) {
  const Exact share = (std::pow(10, center_db / 20) - 0.5L) / (std::sqrt(0.5L) - 0.5L);
  const auto curve = [&](Exact x) {
    return std::min(1.0L, x + share * (std::sin(pi * x / 2) - x));
  };
  return {curve((1 - pan) / 2), curve((1 + pan) / 2)};
}

TEMPLATE_TEST_CASE("any depth is within 8 epsilon of its curve, at rest and in a move", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(1);
  WorstError error;
  bool in_range = true;
  for (std::size_t move = 0; move < 400; ++move) {
    const sf::PanDepth depth{move % 5 == 0 ? 0 : random.between(-6.02, 0)};
    const T start = move % 3 == 0 ? -1 : random.between<T>(-1, 1);
    const T target = move % 4 == 0 ? 1 : random.between<T>(-1, 1);
    const std::size_t frames = 2 + random.below(2000);
    const auto glide = [&](T sign) {
      sf::Panner<T> panner = gliding(sf::Panner<T>{depth});
      panner.set_glide_ms(static_cast<double>(frames) / 48);
      panner.set_pan(sign * start);
      panner.snap();
      panner.set_pan(sign * target);
      Audio<T> out(frames + 1, 1);
      panner.process_mono(out.left, out.view());
      return out;
    };
    const Audio<T> out = glide(1);
    const Audio<T> mirror = glide(-1);
    REQUIRE(out.left == mirror.right);
    REQUIRE(out.right == mirror.left);
    REQUIRE(out[frames - 1] == out[frames]);
    REQUIRE(out[frames] == sf::pan_gains(depth, target));
    for (std::size_t i = 0; i < frames; ++i) {
      const auto [left, right] = out[i];
      error.add(out[i],
                depth_gains(depth.center_db, reference::glide(start, target, i + 1, frames)));
      in_range = in_range && std::min(left, right) >= 0 && std::max(left, right) <= 1;
    }
  }
  CHECK(error.value() <= 8 * epsilon<T>);
  CHECK(in_range);
}

TEMPLATE_TEST_CASE("any depth has its center, and exact hard pans", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = awkward<T>();
  for (int step = 0; step <= 602; ++step) {
    const sf::PanDepth depth{step / -100.0};
    CAPTURE(depth.center_db);
    const sf::Frame<T> center = sf::pan_gains(depth, T{0});
    REQUIRE(
        (center.left == center.right && close(2 * decibels(center.left), depth.center_db, 1e-5)));
    REQUIRE(sf::pan_gains(depth, T{0}, sf::Unity::center) == sf::Frame<T>{1, 1});

    sf::Panner<T> panner{depth};
    panner.set_pan(1);
    Audio<T> out(in.size());
    panner.process_mono(in.left, out.view());
    REQUIRE(same_bits(out.right, in.left));
    REQUIRE(same_bits(out.left, std::vector<T>(in.size())));
    REQUIRE(is_bypass<T>(sf::DualPanner<T>{depth}));
  }
}

TEMPLATE_TEST_CASE("a depth reads back, is clamped, and gives way to the next law", "",
                   sf::Panner<float>, sf::DualPanner<double>) {
  TestType panner;
  CHECK(close(panner.center_db(), TestType::center_db_range.initial, 1e-12));
  panner.set_law(sf::PanDepth{-2.5});
  panner.set_unity(sf::Unity::center);
  panner.set_law(sf::PanDepth{not_a_number<double>});
  CHECK(panner.center_db() == -2.5);
  CHECK(panner.unity() == sf::Unity::center);
  CHECK(panner.law() == sf::PanLaw::constant_power);
  panner.set_law(sf::PanDepth{-3.8});
  CHECK(panner.law() == sf::PanLaw::constant_power_4_5db);
  panner.set_law(sf::PanDepth{-5.3});
  CHECK(panner.law() == sf::PanLaw::linear);
  panner.set_law(panner.law());
  CHECK(close(panner.center_db(), -6.0206, 1e-4));
  panner.set_law(sf::PanLaw::sine_4_5db);
  CHECK(close(panner.center_db(), -4.5154, 1e-4));
  panner.set_law(sf::PanDepth{infinity<double>});
  CHECK(panner.center_db() == 0);
  panner.set_law(sf::PanDepth{-99});
  CHECK(close(panner.center_db(), TestType::center_db_range.low, 1e-12));

  CHECK(sf::pan_gains(sf::PanDepth{-99}, 0.3) == sf::pan_gains(sf::PanLaw::linear, 0.3));
  CHECK(sf::pan_gains(sf::PanDepth{not_a_number<double>}, 0.3) ==
        sf::pan_gains(sf::PanLaw::constant_power, 0.3));
}

TEMPLATE_TEST_CASE("a change of depth crossfades", "", TEST_SAMPLE_TYPES) {
  const auto change = [](auto& panner, bool on) { panner.set_law(sf::PanDepth{on ? 0.0 : -3.5}); };
  auto panner = gliding(sf::Panner<TestType>{sf::PanDepth{-3.5}});
  panner.set_stereo_mode(sf::StereoMode::per_channel);
  auto dual = gliding(sf::DualPanner<TestType>{sf::PanDepth{-3.5}});
  dual.set_position_and_width(0, 0);
  CHECK(worst_switch_click<TestType>(panner, change) <= 2);
  CHECK(worst_switch_click<TestType>(dual, change) <= 2);
  dual.set_crossfade_ms(0);
  CHECK(worst_switch_click<TestType>(dual, change) > 10);
}

} // namespace
} // namespace test
