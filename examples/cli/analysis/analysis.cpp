#include "analysis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "background_finder.hpp"
#include "high_pass.hpp"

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
          Timeline& timeline) {
  constexpr auto step = static_cast<std::size_t>(Timeline::step_frames);
  for (std::size_t at = 0; at < block.frames; at += step) {
    const Block part{block.samples + 2 * at, std::min(step, block.frames - at)};
    bool sounding = false;
    for (std::size_t i = 0; i < part.frames; ++i) {
      sounding = sounding ||
                 std::min(std::abs(part.samples[2 * i]), std::abs(part.samples[2 * i + 1])) > 1e-4;
    }
    const double correlation = meter.process(part);
    if (sounding) {
      timeline.add(first_frame + static_cast<std::int64_t>(at), correlation);
    }
  }
}

} // namespace

bool Analysis::is_audible(const sf::Band<double>& band) const {
  const double loudest = std::ranges::max(bands, {}, &sf::Band<double>::level_db).level_db;
  return band.level_db > std::max(loudest - 30, -120.0);
}

bool Analysis::matters(const MeasuredSegment& segment) const {
  return segment.powers.level_db() > passages.audible_db() &&
         segment.kind != sf::SegmentKind::mono &&
         (segment.kind != sf::SegmentKind::out_of_phase ||
          segment.powers.mono_loss_db() > wide_loss_db);
}

/// The lowest band also holds rumble.
bool Analysis::matters(const sf::Band<double>& band) const {
  return band.center_hz > 40 && band.level_db > passages.whole().level_db() - 20 &&
         band.mono_loss_db > wide_loss_db;
}

Analysis::Analysis(const Excerpt& excerpt)
    : file(excerpt.reader().name()), tags(main_tags(excerpt.reader().metadata())),
      sample_rate(excerpt.sample_rate()), channels(excerpt.reader().format().channels),
      first_frame(excerpt.range().first_frame(sample_rate)), passages(sample_rate) {}

Analysis analyze(Excerpt& excerpt, bool with_plots) {
  const Reader& reader = excerpt.reader();
  Analysis analysis(excerpt);
  auto meter = whole_file_meter<sf::CorrelationMeter<double>>(reader);
  auto bands = whole_file_meter<sf::BandMeter<double>>(reader);
  BackgroundFinder finder(analysis.sample_rate, reader.is_mono());
  auto recent = prepared(sf::CorrelationMeter<double>{}, reader);
  HighPass without_rumble(rumble_hz, analysis.sample_rate);
  SegmentLog log(reader);

  excerpt.play([&](Block block) {
    meter.process(block);
    bands.process(block);
    const Block heard = without_rumble(block);
    finder.add(block, heard);
    analysis.passages.add(heard);
    log.add(heard);
    if (with_plots) {
      analysis.goniometer.add(block);
      plot(heard, analysis.frames, recent, analysis.timeline);
    }
    analysis.frames += static_cast<std::int64_t>(block.frames);
  });

  analysis.warnings = reader.warnings();
  analysis.correlation = meter.correlation();
  analysis.balance_db = meter.balance_db();
  analysis.mono_loss_db = meter.mono_loss_db();
  analysis.bands = bands.bands();
  Spectral found = finder.finish();
  analysis.offset = found.offset;
  if (found.offset && std::abs(found.offset->frames) >= 1 && found.offset->confidence > 0.2) {
    analysis.passages.note_late_copy();
  }
  analysis.offset_runs = std::move(found.runs);
  std::erase_if(analysis.offset_runs, [&](const OffsetRun& run) {
    return run.powers.level_db() < analysis.passages.audible_db();
  });
  analysis.hidden_source = found.hidden_source;
  analysis.positions = found.positions;
  analysis.segments = log.finish();
  return analysis;
}

} // namespace cli
