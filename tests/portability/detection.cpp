// Each kind of call finds the processor's widest instruction set by itself, in a program that has
// not asked `simd_name()`. All sets give the same bits, so no other test would miss it.

#include <array>
#include <cstdio>
#include <cstdlib>

#include <stereofield/correlation_meter.hpp>
#include <stereofield/mid_side.hpp>
#include <stereofield/width.hpp>

namespace {
namespace sf = stereofield;

/// The compiler's own test is the judge, where there is one.
int expected_level() {
#if STEREOFIELD_DETAIL_WIDEST < 256
  return sf::detail::unknown_level; // there is no choice to make
#elif defined(__linux__)
  if (!__builtin_cpu_supports("avx2")) {
    return sf::detail::baseline_level;
  }
  return __builtin_cpu_supports("avx512f") ? sf::detail::avx512_level : sf::detail::avx2_level;
#else
  return sf::detail::detect_level();
#endif
}

bool detects(const char* name, const auto& call) {
  sf::detail::set_level(sf::detail::unknown_level);
  call();
  const bool found = sf::detail::simd_level() == expected_level();
  std::printf("%s %s the processor\n", name, found ? "detects" : "does not detect");
  return found;
}

} // namespace

int main() {
  std::array<float, 64> left{};
  std::array<float, 64> right{};
  const sf::Planar audio{left, right};
  sf::StereoWidth<float> width;
  const bool holds =
      detects("a first block", [&] { width.process(audio); }) &&
      detects("a block at rest", [&] { width.process(audio); }) &&
      detects("a first frame", [] { sf::StereoWidth<float>{}.process(sf::Frame{1.0F, 0.0F}); }) &&
      detects("a codec", [&] { sf::MidSide<float>{}.encode(audio); }) &&
      detects("a meter", [&] { sf::CorrelationMeter<float>{}.process(audio); });
  return holds ? EXIT_SUCCESS : EXIT_FAILURE;
}
