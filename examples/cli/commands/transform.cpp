#include "transform.hpp"

#include <algorithm>
#include <vector>

#include "audio/writer.hpp"

namespace cli {

void transform(Reader& reader, const EffectOptions& options, const Transform& how) {
  Writer writer(options.out, options.format, reader, how.channels);
  std::size_t early_frames = how.latency_frames;
  const auto pass_on = [&](Block block) {
    how.effect(block);
    const std::size_t skipped = std::min(early_frames, block.frames);
    early_frames -= skipped;
    block = {block.samples + 2 * skipped, block.frames - skipped};
    for (std::size_t i = 0; how.channels == 1 && i < block.frames; ++i) {
      block.samples[i] = block.samples[2 * i];
    }
    writer.write({block.samples, block.frames * static_cast<std::size_t>(how.channels)});
  };
  for (Block block = reader.read(); block.frames > 0; block = reader.read()) {
    pass_on(block);
  }
  if (how.latency_frames > 0) {
    std::vector<double> silence(2 * how.latency_frames);
    pass_on(Block{silence});
  }
  writer.commit();
}

} // namespace cli
