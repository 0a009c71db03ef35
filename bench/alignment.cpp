#include <cstddef>
#include <string>

#include <stereofield/channel_aligner.hpp>
#include <stereofield/delay_finder.hpp>

#include "layouts.hpp"

namespace bench {
namespace {

/// The frames between two of the finder's transforms, at 48 kHz.
constexpr std::size_t finder_period = 4096;

/// After a second of one source, with the right channel three frames late.
sf::DelayFinder<float> informed_finder() {
  const Buffers<float> noise(48'003, 0);
  sf::DelayFinder<float> finder;
  finder.process(sf::Planar{noise.in_left + 3, noise.in_left, 48'000});
  return finder;
}

const Cases cases([] {
  sf::ChannelAligner<float> aligner;
  aligner.set_offset_frames(7.25);
  add_levels("aligner", aligner, process);

  const auto listen = [](auto& finder, auto in, auto /*out*/, auto /*values*/) {
    benchmark::DoNotOptimize(finder.process(in));
  };
  add_levels("finder", sf::DelayFinder<float>{}, listen, finder_period);
  add_levels("finder_offset", informed_finder(),
             [](auto& finder, auto, auto, auto) { benchmark::DoNotOptimize(finder.offset()); });
});

} // namespace
} // namespace bench
