#include <stereofield/mid_side.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("a round trip is within 3 epsilon of the larger input", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const sf::MidSideScale scale = GENERATE(sf::MidSideScale::half, sf::MidSideScale::orthonormal);
  const sf::MidSide<T> codec{scale};
  CHECK(codec.scale() == scale);
  const Audio<T> in = noise<T>(50'000);
  Audio<T> out = in;
  codec.encode(out.view());
  WorstError encoding;
  const Exact gain = scale == sf::MidSideScale::half ? 0.5L : std::sqrt(0.5L);
  for (std::size_t i = 0; i < in.size(); ++i) {
    encoding.add(out[i], sf::Frame{(Exact{in.left[i]} + in.right[i]) * gain,
                                   (Exact{in.left[i]} - in.right[i]) * gain});
  }
  CHECK(encoding.value() <= 2 * epsilon<T>);

  codec.decode(out.view());
  WorstError error;
  for (std::size_t i = 0; i < in.size(); ++i) {
    const Exact larger = std::max(std::abs(in.left[i]), std::abs(in.right[i]));
    error.add((Exact{out.left[i]} - in.left[i]) / larger, 0);
    error.add((Exact{out.right[i]} - in.right[i]) / larger, 0);
  }
  CHECK(error.value() <= 3 * epsilon<T>);
}

TEMPLATE_TEST_CASE("the half scale returns 16- and 24-bit PCM values exactly", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::size_t full_scale = GENERATE(1U << 15U, 1U << 23U);
  Random random(1);
  const auto sample = [&](std::size_t code) {
    return static_cast<T>(code) / static_cast<T>(full_scale) - 1;
  };
  Audio<T> in;
  in.push({sample(0), sample(2 * full_scale - 1)});
  in.push({sample(2 * full_scale - 2), sample(2 * full_scale - 1)});
  for (int i = 0; i < 50'000; ++i) {
    in.push({sample(random.below(2 * full_scale)), sample(random.below(2 * full_scale))});
  }
  Audio<T> out = in;
  sf::MidSide<T>{}.encode(out.view());
  sf::MidSide<T>{}.decode(out.view());
  CHECK(same_bits(out, in));
}

} // namespace
} // namespace test
