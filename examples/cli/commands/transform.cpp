#include "transform.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "audio/writer.hpp"
#include "sound_loss.hpp"

namespace cli {
namespace {

/// Tells whether the frames that come out of an effect, however late, are those that went in.
class ChangeDetector {
public:
  void note_input(Block block) {
    if (!changed_) {
      waiting_.insert(waiting_.end(), block.samples, block.samples + 2 * block.frames);
    }
  }

  /// Output with one channel has it on the left.
  void note_output(Block block, int channels) {
    const std::size_t step = channels == 1 ? 2 : 1;
    for (std::size_t i = 0; !changed_ && i < 2 * block.frames; i += step) {
      changed_ = block.samples[i] != waiting_[i] &&
                 !(std::isnan(block.samples[i]) && std::isnan(waiting_[i]));
    }
    if (!changed_) {
      waiting_.erase(waiting_.begin(),
                     waiting_.begin() + static_cast<std::ptrdiff_t>(2 * block.frames));
    }
  }

  [[nodiscard]] bool changed() const { return changed_; }

private:
  std::vector<double> waiting_;
  bool changed_ = false;
};

} // namespace

bool transform(Reader& reader, const EffectOptions& options, const Transform& how) {
  Writer writer(options.out, options.format, reader, how.channels, options.range);
  SoundLoss loss;
  ChangeDetector detector;
  std::size_t early_frames = how.latency_frames;
  const auto pass_on = [&](Block block, bool is_padding) {
    detector.note_input(block);
    loss.input.add({block.samples, is_padding ? 0 : 2 * block.frames}, 2);
    how.effect(block);
    const std::size_t skipped = std::min(early_frames, block.frames);
    early_frames -= skipped;
    block = {block.samples + 2 * skipped, block.frames - skipped};
    detector.note_output(block, how.channels);
    for (std::size_t i = 0; how.channels == 1 && i < block.frames; ++i) {
      block.samples[i] = block.samples[2 * i];
    }
    const auto channels = static_cast<std::size_t>(how.channels);
    const std::span samples(block.samples, block.frames * channels);
    loss.processed.add(samples, channels);
    writer.write(samples);
    loss.written.add(samples, channels);
  };
  for (Block block = reader.read(); block.frames > 0; block = reader.read()) {
    pass_on(block, false);
  }
  reader.require_start_of(options.range);
  if (how.latency_frames > 0) {
    std::vector<double> silence(2 * how.latency_frames);
    pass_on(Block{silence}, true);
  }
  const std::optional<std::string> lost = loss.account(how.gains);
  if (lost && writer.replaces_input()) {
    throw FileError(reader.name(), *lost + "; it is not replaced, so name another OUT to get that");
  }
  writer.commit(!detector.changed());
  if (lost) {
    warn(reader.name(), *lost);
  }
  return !lost;
}

} // namespace cli
