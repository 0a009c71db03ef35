#include "analysis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "labels.hpp"
#include "messages.hpp"

namespace cli {
namespace {
namespace sf = stereofield;

template <class Meter>
Meter whole_file_meter(const Reader& reader) {
  Meter meter = prepared(Meter{}, reader);
  meter.set_averaging(sf::Averaging::since_reset);
  return meter;
}

std::vector<Tag> main_tags(const Metadata& metadata) {
  constexpr std::array<std::pair<const char*, const char*>, 10> names{{{"title", "TITLE"},
                                                                       {"artist", "ARTIST"},
                                                                       {"album", "ALBUM"},
                                                                       {"track", "TRACKNUMBER"},
                                                                       {"date", "DATE"},
                                                                       {"genre", "GENRE"},
                                                                       {"comment", "COMMENT"},
                                                                       {"copyright", "COPYRIGHT"},
                                                                       {"license", "LICENSE"},
                                                                       {"software", "ENCODER"}}};
  std::vector<Tag> tags;
  for (const auto& [name, key] : names) {
    if (metadata.tags.contains(key)) {
      tags.push_back({name, metadata.tags.at(key).front()});
    }
  }
  return tags;
}

void plot(Block block, std::int64_t first_frame, sf::CorrelationMeter<double>& meter,
          Analysis& analysis) {
  constexpr auto step = static_cast<std::size_t>(Timeline::step_frames);
  for (std::size_t at = 0; at < block.frames; at += step) {
    const Block part{block.samples + 2 * at, std::min(step, block.frames - at)};
    bool sounding = false;
    for (std::size_t i = 0; i < part.frames; ++i) {
      const sf::Frame frame{part.samples[2 * i], part.samples[2 * i + 1]};
      analysis.goniometer.add(frame);
      sounding = sounding || std::min(std::abs(frame.left), std::abs(frame.right)) > 1e-4;
    }
    const double correlation = meter.process(part);
    if (sounding) {
      analysis.timeline.add(first_frame + static_cast<std::int64_t>(at), correlation);
    }
  }
}

/// "for 2.0 s in all, first at 0:01.00", or nothing if there is no such segment.
std::string extent_of(const Analysis& analysis, sf::SegmentKind kind) {
  std::int64_t frames = 0;
  std::int64_t first = analysis.frames;
  for (const sf::Segment& segment : analysis.segments) {
    if (segment.kind == kind) {
      frames += segment.frames;
      first = std::min(first, segment.first_frame);
    }
  }
  return frames == 0 ? ""
                     : "for " + fixed(analysis.seconds(frames), 1) + " s in all, first at " +
                           clock_time(analysis.seconds(first));
}

/// A sentence on each channel that is dead throughout or for a segment.
std::string dead_channels(const Analysis& analysis) {
  std::string sentences;
  for (const bool right : {false, true}) {
    const bool throughout =
        analysis.signal == (right ? sf::Signal::left_only : sf::Signal::right_only);
    const std::string when = throughout ? "throughout"
                                        : extent_of(analysis, right ? sf::SegmentKind::left_only
                                                                    : sf::SegmentKind::right_only);
    if (!when.empty()) {
      sentences +=
          std::string(" The ") + (right ? "right" : "left") + " channel is dead " + when + ".";
    }
  }
  return sentences;
}

std::string cancelling_bands(const Analysis& analysis) {
  std::string names;
  for (const sf::Band<double>& band : analysis.bands) {
    if (analysis.is_audible(band) && band.correlation < cancelling) {
      names += (names.empty() ? "" : ", ") + band_label(band.center_hz);
    }
  }
  return names;
}

} // namespace

bool Analysis::is_audible(const sf::Band<double>& band) const {
  const double loudest = std::ranges::max(bands, {}, &sf::Band<double>::level_db).level_db;
  return band.level_db > std::max(loudest - 30, -120.0);
}

Analysis analyze(Reader& reader, bool with_plots) {
  Analysis analysis;
  auto meter = whole_file_meter<sf::CorrelationMeter<double>>(reader);
  auto bands = whole_file_meter<sf::BandMeter<double>>(reader);
  auto log = prepared(sf::PhaseLog<double>{}, reader);
  auto recent = prepared(sf::CorrelationMeter<double>{}, reader);
  const auto keep = [&](const sf::Segment& segment) { analysis.segments.push_back(segment); };

  for (Block block = reader.read(); block.frames > 0; block = reader.read()) {
    meter.process(block);
    bands.process(block);
    log.process(block, keep);
    if (with_plots) {
      plot(block, analysis.frames, recent, analysis);
    }
    analysis.frames = reader.frames_read();
  }
  log.finish(keep);
  reader.report();

  analysis.file = reader.name();
  analysis.tags = main_tags(reader.metadata());
  analysis.sample_rate = reader.format().sample_rate;
  analysis.channels = reader.format().channels;
  analysis.correlation = meter.correlation();
  analysis.balance_db = meter.balance_db();
  analysis.mono_loss_db = meter.mono_loss_db();
  analysis.signal = meter.signal();
  analysis.bands = bands.bands();
  return analysis;
}

const char* name_of(Grade grade) {
  return std::array{"silent", "good", "doubtful", "faulty"}.at(static_cast<std::size_t>(grade));
}

Verdict judge(const Analysis& analysis) {
  if (analysis.signal == sf::Signal::silent) {
    return {Grade::silent, "Nothing to judge.", "The file is silent."};
  }
  if (analysis.channels == 1) {
    return {Grade::good, "Yes.", "The file is already mono."};
  }
  const std::string loss =
      analysis.mono_loss_db >= 60
          ? "In mono, nothing is left of it."
          : "In mono, the whole file loses " + fixed(analysis.mono_loss_db, 1) + " dB.";
  const std::string dead = dead_channels(analysis);
  const std::string when = extent_of(analysis, sf::SegmentKind::out_of_phase);
  if (!when.empty() || (analysis.signal == sf::Signal::both && analysis.correlation < cancelling)) {
    return {Grade::faulty, "No.",
            "The channels are out of phase " + (when.empty() ? "on the whole" : when) +
                ", and cancel each other. " + loss + dead};
  }
  if (!dead.empty()) {
    return {Grade::faulty, "Yes, but a channel is missing.", loss + dead};
  }
  if (const std::string bands = cancelling_bands(analysis); !bands.empty()) {
    return {Grade::doubtful, "Only in part.",
            "The channels cancel around " + bands + ", so the tone will change. " + loss};
  }
  return {Grade::good, "Yes.", "Nothing cancels. " + loss + " Up to 3 dB is normal."};
}

} // namespace cli
