// The commands that repair: route as told, and fix as the analysis finds.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <iostream>
#include <vector>

#include <stereofield/decibels.hpp>
#include <stereofield/matrix.hpp>

#include "analysis/labels.hpp"
#include "analysis/repair.hpp"
#include "analysis/verdict.hpp"
#include "audio/io/safe_output.hpp"
#include "effects.hpp"
#include "messages.hpp"
#include "transform.hpp"

namespace cli {
namespace {
namespace sf = stereofield;
using Matrix = sf::StereoMatrix<double>;

/// How much of a change applies at each frame: none outside a range, and all from 20 ms inside it.
/// An end that is the file's own has no fade.
class RangeFade {
public:
  RangeFade(const TimeRange& range, int sample_rate)
      : first_(range.first_frame(sample_rate)), end_(range.end_frame(sample_rate)),
        fade_frames_(sample_rate / 50.0) {}

  [[nodiscard]] double share_at(std::int64_t frame) const {
    const auto inside =
        static_cast<double>(first_ > 0 ? std::min(frame - first_, end_ - frame) : end_ - frame);
    return std::clamp(inside / fade_frames_, 0.0, 1.0);
  }

private:
  std::int64_t first_;
  std::int64_t end_;
  double fade_frames_;
};

/// The offset is undone first, between the channels as they come.
void route(Reader& reader, const EffectOptions& options, double offset_frames, Matrix matrix,
           std::array<double, 2> gains, const std::vector<std::string>& losses = {}) {
  const int rate = reader.format().sample_rate;
  Router routed(rate, offset_frames, matrix.then(Matrix::gains(gains[0], gains[1])));
  if (routed.offset_frames() != offset_frames) {
    throw FileError(reader.name(), "--offset-frames reaches 100 ms, which at its sample rate is " +
                                       fixed(std::abs(routed.offset_frames()), 0) + " frames");
  }
  Router unchanged(rate);
  const RangeFade fade(options.range, rate);
  auto frame = -static_cast<std::int64_t>(routed.latency_frames());
  const auto effect = [&](Block block) {
    const Block wet = routed(block);
    const Block dry = options.range.is_whole() ? wet : unchanged(block);
    for (std::size_t i = 0; i < 2 * block.frames; i += 2) {
      const double share = fade.share_at(std::max<std::int64_t>(frame++, 0));
      for (const std::size_t at : {i, i + 1}) {
        const double from = dry.samples[at];
        const double to = wet.samples[at];
        block.samples[at] = share == 0 ? from : share == 1 ? to : from + share * (to - from);
      }
    }
  };
  transform(reader, options,
            {effect, routed.latency_frames(), false, 2, gains, std::abs(offset_frames), losses});
}

/// Encoding lossy audio again would change its samples.
bool copy_if_lossy(Reader& reader, const EffectOptions& options) {
  const FormatRequest& asked = options.format;
  if (!is_perceptual(reader.format().code) || reader.is_rearranged() || asked.container != 0 ||
      asked.sample_format != 0 || asked.dither || asked.kbit_per_second) {
    return false;
  }
  if (SafeOutput copy(options.out); !copy.replaces(reader.file())) {
    const std::filesystem::path kind = std::filesystem::path(options.out).extension();
    if (kind.empty() || kind != std::filesystem::path(options.in.path).extension()) {
      return false;
    }
    reader.file().rewind();
    reader.file().copy_to(copy.file());
    copy.commit();
  }
  for (const std::string& cause : reader.warnings()) {
    warn(reader.name(), cause);
  }
  return true;
}

/// What sounds like a dead channel's noise may be timecode.
std::vector<std::string> losses_by(const Repair& repair, const Powers& whole) {
  constexpr double silence_db = -80; // above 16-bit dither, shaped or not
  if (!repair.dead || whole.level_db(*repair.dead) < silence_db) {
    return {};
  }
  return {"has noise or timecode at " + fixed(whole.level_db(*repair.dead), 0) + " dBFS in the " +
          side_name(*repair.dead) + " channel, which fix overwrites"};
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
             ? "Nothing to fix; the audio is unchanged. " + verdict.reason
             : "No repair is certain, so the audio is unchanged. " + verdict.reason;
}

} // namespace

void run_route(const EffectOptions& options) {
  Reader reader(options.in);
  const Matrix mix =
      options.taken.then(options.swap ? Matrix::swap() : Matrix{}).then(options.invert);
  const auto gain = [&](Side side) {
    return options.gains_db.empty() ? 1 : sf::gain_from_db(options.gains_db.at(side));
  };
  route(reader, options, options.offset_frames, mix, {gain(left_side), gain(right_side)});
}

void run_fix(const EffectOptions& options) {
  Reader reader(options.in);
  Excerpt whole(reader, {});
  const Analysis analysis = analyze(whole, false);
  const Verdict verdict = judge(analysis, whole);
  const Repair& repair = verdict.repair;
  if (!repair.empty() || !copy_if_lossy(reader, options)) {
    reader.rewind();
    reader.is_mono() ? transform(reader, options, {[](Block) {}, 0, false, 1})
                     : route(reader, options, repair.offset_frames, repair.matrix(), {1, 1},
                             losses_by(repair, analysis.passages.whole()));
  }
  const std::string account = account_of(verdict, reader.format().sample_rate);
  // Unless OUT is a plain file, standard output may be carrying the audio.
  const bool plain = options.out != "-" &&
                     std::filesystem::is_regular_file(std::filesystem::symlink_status(options.out));
  (plain ? std::cout : std::cerr) << account << '\n';
}

} // namespace cli
