#include <array>
#include <span>
#include <type_traits>

#include <stereofield/version.hpp>
#include <stereofield/views.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

TEST_CASE("views deduce their element type, const if any part is") {
  std::vector<float> samples(9);
  const std::array<float, 4> fixed{};
  STATIC_REQUIRE(std::is_same_v<decltype(sf::Planar{samples, samples}), sf::Planar<float>>);
  STATIC_REQUIRE(std::is_same_v<decltype(sf::Planar{samples, fixed}), sf::Planar<const float>>);
  STATIC_REQUIRE(std::is_same_v<decltype(sf::Planar{fixed.data(), samples.data(), 4}),
                                sf::Planar<const float>>);
  STATIC_REQUIRE(
      std::is_same_v<decltype(sf::Interleaved{std::span(samples)}), sf::Interleaved<float>>);
  STATIC_REQUIRE(std::is_same_v<decltype(sf::Interleaved{fixed}), sf::Interleaved<const float>>);
  STATIC_REQUIRE(std::is_convertible_v<sf::Planar<float>, sf::Planar<const float>>);
  STATIC_REQUIRE_FALSE(sf::StereoOutput<sf::Planar<const float>, float>);
  STATIC_REQUIRE_FALSE(sf::StereoInput<sf::Planar<double>, float>);

  CHECK(sf::Planar{samples, fixed}.frames == 4);
  CHECK(sf::Planar{fixed, samples}.frames == 4);
  CHECK(sf::Interleaved{samples}.frames == 4);
  CHECK(sf::Interleaved{samples.data(), -1}.frames == 0);
}

TEST_CASE("a range of frames is an interleaved buffer") {
  std::vector<sf::Frame<float>> frames{{1, 2}, {3, 4}, {5, 6}};
  const std::array<sf::Frame<double>, 2> fixed{};
  STATIC_REQUIRE(std::is_same_v<decltype(sf::Interleaved{frames}), sf::Interleaved<float>>);
  STATIC_REQUIRE(std::is_same_v<decltype(sf::Interleaved{fixed}), sf::Interleaved<const double>>);
  STATIC_REQUIRE_FALSE(std::is_constructible_v<sf::Interleaved<double>, decltype((fixed))>);
  CHECK(sf::Interleaved{fixed}.frames == 2);
  CHECK(sf::Interleaved<const float>{frames}.samples[3] == 4);
  CHECK(sf::Interleaved{std::vector<sf::Frame<float>>{}}.frames == 0);
  sf::Interleaved{std::span(frames).subspan(1)}.subview(0, 1).clear();
  CHECK(frames == std::vector<sf::Frame<float>>{{1, 2}, {0, 0}, {5, 6}});
}

TEST_CASE("the version macros agree with the build") {
  CHECK(std::string(STEREOFIELD_VERSION_STRING) == STEREOFIELD_TEST_VERSION);
}

TEST_CASE("a view comes from a host's channels, has clamped parts, and can be cleared") {
  Audio<float> audio(10, 1, 2);
  std::array channels{audio.left.data(), audio.right.data()};
  const sf::Planar view{channels.data(), 10};
  STATIC_REQUIRE(std::is_same_v<decltype(view), const sf::Planar<float>>);
  CHECK(sf::Planar<const float>{channels.data(), 10}.right == audio.right.data());
  CHECK(sf::Planar<float>{nullptr, 10}.frames == 0);

  CHECK(view.subview(3).frames == 7);
  CHECK(view.subview(3, 99).frames == 7);
  CHECK(view.subview(-1, 2).left == view.left);
  CHECK(view.subview(11).frames == 0);
  CHECK(view.subview(2, -1).frames == 0);
  view.subview(8, 1).clear();
  CHECK(audio[7] == audio[9]);
  CHECK(audio[8] == sf::Frame{0.0F, 0.0F});

  std::vector<std::int16_t> pcm{1, 2, 3, 4, 5, 6};
  sf::Interleaved{pcm}.subview(1, 1).clear();
  sf::Interleaved<float>{}.clear();
  CHECK(pcm == std::vector<std::int16_t>{1, 2, 0, 0, 5, 6});
}

} // namespace
} // namespace test
