#include <array>
#include <span>
#include <type_traits>

#include <stereofield/version.hpp>
#include <stereofield/views.hpp>

#include "support/audio.hpp"
#include "support/catch.hpp"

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

TEST_CASE("the version macros agree with the build") {
  CHECK(std::string(STEREOFIELD_VERSION_STRING) == STEREOFIELD_TEST_VERSION);
}

} // namespace
} // namespace test
