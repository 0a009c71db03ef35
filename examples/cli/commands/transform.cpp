#include "transform.hpp"

#include <algorithm>
#include <cmath>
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

/// FFmpeg shifts the timestamps of MPEG-TS by the streams that it takes from it.
std::string how_to_remux(const Streams& streams) {
  const std::string join = " -i OUT -map 0:v -map 1:a -c:v copy -c:a flac new.mkv";
  return streams.is_transport_stream
             ? ". To put them back in step, first run ffmpeg -i IN -c copy in.mkv, process that "
               "instead, and run ffmpeg -i in.mkv" +
                   join
             : ". To put them back, run ffmpeg -i IN" + join;
}

/// The one rule that protects the only copy of a recording. It gathers all that the finished output
/// lacks, and throws if that would replace IN without `force`. Otherwise it commits the output, and
/// warns of each loss. A loss completes "the file ...".
void commit_unless_lossy(const Reader& reader, Writer& writer,
                         const std::vector<std::string>& known, bool force) {
  const bool refuses = writer.replaces_input() && !force;
  std::vector<std::string> losses = refuses ? std::vector<std::string>{} : reader.warnings();
  const auto add_if = [&](bool happened, const std::string& loss) {
    if (happened) {
      losses.push_back(loss);
    }
  };
  // Otherwise the reader's warnings tell of the first, and the second is what was asked for.
  add_if(refuses && !reader.unread_sound().empty(), reader.unread_sound());
  add_if(refuses && reader.leaves_out_channels(), "has channels that --channels leaves out");
  add_if(reader.streams().video,
         "has video beside its sound" + (refuses ? "" : how_to_remux(reader.streams())));
  add_if(reader.file().has_changed(), "has changed since it was opened");
  losses.insert(losses.end(), known.begin(), known.end());
  add_if(is_perceptual(reader.format().code) && is_perceptual(writer.format().code),
         "loses quality, since its lossy audio is encoded again");
  add_if(writer.changes_kind(), "changes its container or codec, which the tool cannot write");
  add_if(writer.clipped() > 0, "comes out with " + counted(writer.clipped(), "sample") +
                                   " clipped (--format float keeps the peaks)");
  if (refuses && !losses.empty()) {
    throw FileError(reader.name(),
                    listed(losses) + ", so it is not replaced; name another OUT, or add --force");
  }
  writer.commit();
  for (const std::string& loss : losses) {
    warn(reader.name(), loss);
  }
}

} // namespace

void transform(Reader& reader, const EffectOptions& options, const Transform& how) {
  Writer writer(options.out, options.format, reader, how.channels, options.range);
  SoundLoss loss(reader.format().sample_rate, how.gains, how.can_cancel);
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

  writer.finish(unchanged);
  commit_unless_lossy(reader, writer, loss.account(how.losses), options.force);
}

} // namespace cli
