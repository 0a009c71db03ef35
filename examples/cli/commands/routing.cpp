// The commands that repair: route as told, and fix as the analysis finds.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <vector>

#include <stereofield/channel_aligner.hpp>
#include <stereofield/matrix.hpp>

#include "analysis/labels.hpp"
#include "analysis/verdict.hpp"
#include "audio/io/safe_output.hpp"
#include "effects.hpp"
#include "messages.hpp"
#include "transform.hpp"

namespace cli {
namespace {
namespace sf = stereofield;
using Matrix = sf::StereoMatrix<double>;

constexpr double longest_offset_ms = 100;

/// The offset is undone first, between the channels as they come.
void route(Reader& reader, const EffectOptions& options, double offset_frames, Matrix matrix) {
  sf::ChannelAligner<double> aligner;
  aligner.prepare(reader.format().sample_rate, longest_offset_ms);
  aligner.set_offset_frames(offset_frames);
  if (aligner.offset_frames() != offset_frames) {
    throw FileError(reader.name(), "--offset-frames reaches 100 ms, which at its sample rate is " +
                                       fixed(std::abs(aligner.offset_frames()), 0) + " frames");
  }
  transform(reader, options,
            {[&](Block block) {
               aligner.process(block);
               matrix.process(block);
             },
             aligner.latency_frames()});
}

/// Encoding lossy audio again would change its samples.
bool copy_if_lossy(Reader& reader, const EffectOptions& options) {
  const FormatRequest& asked = options.format;
  const bool same_kind = std::filesystem::path(options.in).extension() ==
                             std::filesystem::path(options.out).extension() &&
                         std::filesystem::path(options.out).has_extension();
  if (!is_perceptual(reader.format().code) || !same_kind || asked.container != 0 ||
      asked.sample_format != 0 || asked.dither || asked.kbit_per_second) {
    return false;
  }
  if (SafeOutput copy(options.out); !copy.replaces(reader.file())) {
    reader.file().rewind();
    reader.file().copy_to(copy.file());
    copy.commit(false);
  }
  reader.report();
  return true;
}

std::string account_of(const Verdict& verdict, int sample_rate) {
  const auto& [dead, inverted, offset_frames] = verdict.repair;
  std::vector<std::string> deeds;
  if (dead) {
    deeds.push_back("put the " + side_name(other(*dead)) + " channel on both, since the " +
                    side_name(*dead) + " is dead");
  }
  if (offset_frames != 0) {
    deeds.push_back("delayed the " + side_name(offset_frames > 0 ? left_side : right_side) +
                    " channel by " + offset_label(offset_frames, sample_rate));
  }
  if (inverted) {
    deeds.emplace_back("inverted the right channel");
  }
  if (!deeds.empty()) {
    return "Fixed: " + listed(deeds) + ".";
  }
  return verdict.grade <= Grade::good
             ? "Nothing to fix; the audio is unchanged."
             : "No repair is certain, so the audio is unchanged. " + verdict.reason;
}

} // namespace

void run_route(const EffectOptions& options) {
  Reader reader(options.in);
  const Matrix mix =
      options.taken.then(options.swap ? Matrix::swap() : Matrix{}).then(options.invert);
  route(reader, options, options.offset_frames, mix);
}

void run_fix(const EffectOptions& options) {
  Reader reader(options.in);
  Verdict verdict = judge(analyze(reader, false));
  auto& [dead, inverted, offset_frames] = verdict.repair;
  // Within the finder's error of a whole offset, an exact copy is the likelier truth.
  offset_frames = std::abs(offset_frames - std::round(offset_frames)) < 0.02
                      ? std::round(offset_frames)
                      : offset_frames;

  if (!verdict.repair.empty() || !copy_if_lossy(reader, options)) {
    reader.rewind();
    const Matrix mix = dead       ? take(other(*dead) == left_side)
                       : inverted ? Matrix::invert_right()
                                  : Matrix{};
    reader.is_mono() ? transform(reader, options, {[](Block) {}, 0, 1})
                     : route(reader, options, offset_frames, mix);
  }
  const std::string account = account_of(verdict, reader.format().sample_rate);
  // Unless OUT is a plain file, standard output may be carrying the audio.
  const bool plain = options.out != "-" &&
                     std::filesystem::is_regular_file(std::filesystem::symlink_status(options.out));
  (plain ? std::cout : std::cerr) << account << '\n';
}

} // namespace cli
