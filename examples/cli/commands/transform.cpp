#include "transform.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <span>

#include "audio/writer.hpp"
#include "sound_loss.hpp"

namespace cli {
namespace {

/// Output with one channel has it on both sides.
bool has_same_samples(Block in, Block out) {
  return std::equal(in.samples, in.samples + 2 * in.frames, out.samples,
                    [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); });
}

/// The one rule that protects the only copy of a recording.
void refuse_to_replace(const Reader& reader, std::vector<std::string> losses) {
  if (std::string unread = reader.shortfall(); !unread.empty()) {
    losses.insert(losses.begin(), std::move(unread));
  }
  if (!losses.empty()) {
    throw FileError(reader.name(),
                    listed(losses) + ", so it is not replaced; name another OUT, or add --force");
  }
}

} // namespace

void transform(Reader& reader, const EffectOptions& options, const Transform& how) {
  Writer writer(options.out, options.format, reader, how.channels, options.range);
  SoundLoss loss(reader.format().sample_rate, how.gains);
  const auto channels = static_cast<std::size_t>(how.channels);
  std::vector<double> waiting; // input whose output has yet to come
  std::size_t early_frames = how.latency_frames;
  bool unchanged = true;
  const auto pass_on = [&](Block block) {
    waiting.insert(waiting.end(), block.samples, block.samples + 2 * block.frames);
    how.effect(block);
    const std::size_t skipped = std::min(early_frames, block.frames);
    early_frames -= skipped;
    const Block out{block.samples + 2 * skipped, block.frames - skipped};
    const Block in{waiting.data(), out.frames};
    for (std::size_t i = 0; channels == 1 && i < out.frames; ++i) {
      out.samples[2 * i + 1] = out.samples[2 * i];
    }
    unchanged = unchanged && has_same_samples(in, out);
    loss.add(in, out);
    waiting.erase(waiting.begin(), waiting.begin() + static_cast<std::ptrdiff_t>(2 * in.frames));
    for (std::size_t i = 0; channels == 1 && i < out.frames; ++i) {
      out.samples[i] = out.samples[2 * i];
    }
    const std::span samples(out.samples, out.frames * channels);
    writer.write(samples);
    loss.add_written(samples, channels);
  };
  for (Block block = reader.read(); block.frames > 0; block = reader.read()) {
    pass_on(block);
  }
  reader.require_start_of(options.range);
  if (std::vector<double> silence(2 * how.latency_frames); !silence.empty()) {
    pass_on(Block{silence});
  }
  if (std::vector<double> beyond(2 * static_cast<std::size_t>(how.delay_frames)); !beyond.empty()) {
    how.effect(Block{beyond});
    loss.add_cut_off(Block{beyond});
  }

  std::vector<std::string> losses = how.losses;
  std::ranges::copy(loss.account(), std::back_inserter(losses));
  if (writer.replaces_input() && !options.force) {
    std::ranges::copy(writer.losses(), std::back_inserter(losses));
    refuse_to_replace(reader, losses);
  }
  writer.commit(unchanged);
  for (const std::string& lost : losses) {
    warn(reader.name(), lost);
  }
}

} // namespace cli
