#include <cstddef>
#include <string>

#include <stereofield/center_extractor.hpp>
#include <stereofield/position_meter.hpp>

#include "layouts.hpp"

namespace bench {
namespace {

/// A block of one hop holds one set of transforms, so it is also the worst call of any smaller
/// size.
constexpr std::size_t hop = 1024;

const Cases cases([] {
  add_levels("center", sf::CenterExtractor<float>{}, process, hop);
  add_levels(
      "positions", sf::PositionMeter<float>{},
      [](auto& meter, auto in, auto, auto) { meter.process(in); }, hop);
  for (const std::string& level : levels()) {
    // Zeros take the same time as any other numbers, and stay finite when they are transformed
    // again.
    add<float>(
        "fft", "planar", fft_size,
        [](const Buffers<float>& /*buffers*/) {
          sf::detail::Fft<float> fft;
          sf::detail::FftArray<float> array;
          fft.resize(fft_size);
          array.resize(fft_size);
          return [fft, array]() mutable { fft.forward(array); };
        },
        1, level);
  }
});

} // namespace
} // namespace bench
