#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <sstream>

#include "labels.hpp"
#include "messages.hpp"
#include "reports.hpp"

namespace cli {
namespace {
namespace sf = stereofield;

constexpr const char* style =
#include "report_css.inc"
    ;

constexpr std::size_t chart_width = 600;
constexpr std::size_t most_listed_segments = 30;

/// For text between tags or in quotes, cut to `longest` bytes.
std::string escaped(const std::string& text, std::size_t longest = 1000) {
  std::string result;
  for (const char c : printable(text.substr(0, longest))) {
    const bool special = std::string_view("<>&\"'").find(c) != std::string_view::npos;
    result += special ? "&#" + std::to_string(int{c}) + ";" : std::string(1, c);
  }
  return text.size() > longest ? result + "…" : result;
}

/// What stands between backticks is set as code.
std::string with_commands(const std::string& text) {
  std::string result;
  bool inside = false;
  for (const char c : escaped(text, text.size())) {
    inside = inside != (c == '`');
    result += c != '`' ? std::string(1, c) : inside ? "<code>" : "</code>";
  }
  return result;
}

std::string fact(const std::string& name, const std::string& value) {
  return "<div><dt>" + name + "</dt><dd>" + escaped(value) + "</dd></div>";
}

/// Path data with one rectangle for each run of cells in a row that `is_filled`.
template <class IsFilled>
std::string runs(std::size_t cells, std::size_t top, std::size_t height,
                 const IsFilled& is_filled) {
  std::ostringstream path;
  for (std::size_t end = 0; end < cells; ++end) {
    const std::size_t start = end;
    while (end < cells && is_filled(end)) {
      ++end;
    }
    if (end > start) {
      path << 'M' << start << ' ' << top << 'h' << end - start << 'v' << height << 'H' << start
           << 'z';
    }
  }
  return path.str();
}

void write_header(std::ostream& out, const Analysis& analysis, const Verdict& verdict) {
  out << "<header class='" << name_of(verdict.grade) << "'><p class='note'>"
      << escaped(analysis.file) << " · " << describe_format(analysis)
      << "</p><h1>Will this survive mono? <span>" << verdict.answer << "</span></h1><p>"
      << with_commands(verdict.reason) << "</p>";
  if (verdict.grade != Grade::silent) {
    out << "<dl>" << fact("Correlation", fixed(analysis.correlation, 2))
        << fact("Balance", balance_label(analysis.balance_db))
        << fact("Mono loss", fixed(analysis.mono_loss_db, 1) + " dB") << "</dl>";
  }
  out << "</header>\n";
}

void write_goniometer(std::ostream& out, const Goniometer& scope) {
  static_assert(Goniometer::size == 120, "the drawing below has this size");
  out << "<section><h2>Goniometer</h2><svg class='scope' viewBox='-6 -8 132 130' role='img' "
         "aria-label='Goniometer'>"
         "<path class='grid' d='M60 0l60 60-60 60L0 60zM60 0v120M0 60h120M30 30l60 60M90 30l-60 "
         "60'/>"
         "<text x='25' y='27'>L</text><text x='95' y='27'>R</text><text x='60' y='-2'>mono</text>";
  // Translucent layers, each of the cells above a count, make a logarithmic density.
  constexpr int layers = 6;
  const auto highest = static_cast<double>(scope.highest_count());
  for (int layer = 0; layer < layers && highest > 0; ++layer) {
    const double least = std::pow(highest, static_cast<double>(layer) / layers);
    out << "<path id='density" << layer << "' opacity='.24' shape-rendering='crispEdges' d='";
    for (std::size_t row = 0; row < Goniometer::size; ++row) {
      out << runs(Goniometer::size, row, 1, [&](std::size_t column) {
        return static_cast<double>(scope.count(row, column)) >= least;
      });
    }
    out << "'/>";
  }
  out << "</svg><p class='note'>";
  if (highest > 0) {
    out << "Upright survives mono, sideways cancels. The edge is at "
        << fixed(20 * std::log10(scope.reach()), 0) << " dBFS.";
  } else {
    out << "No signal.";
  }
  out << "</p></section>\n";
}

void write_bands(std::ostream& out, const Analysis& analysis) {
  constexpr double full_bar_db = 12;
  out << "<section><h2>Mono loss by band</h2><table><tr><th>Band<th>Level<th>Corr.<th>Loss<th>";
  for (const auto& band : analysis.bands) {
    // A band that cancels but does not matter is gray, never green.
    const bool good = analysis.is_audible(band) && band.mono_loss_db <= wide_loss_db;
    const Grade grade = analysis.matters(band) ? Grade::doubtful
                        : good                 ? Grade::good
                                               : Grade::silent;
    out << "<tr class='" << name_of(grade) << "'><td>" << band_label(band.center_hz);
    if (band.level_db < -140) {
      out << "<td>–<td>–<td>–<td class='bar'>";
      continue;
    }
    out << "<td>" << fixed(band.level_db, 0) << " dB<td>" << fixed(band.correlation, 2) << "<td>"
        << fixed(band.mono_loss_db, 1) << " dB<td class='bar'><div style='width:"
        << fixed(100 * std::clamp(band.mono_loss_db / full_bar_db, 0.0, 1.0), 0) << "%'></div>";
  }
  out << "</table><p class='note'>A full bar is 12 dB. Unrelated channels lose 3 dB. Gray bands "
         "are too faint to matter.</p></section>\n";
}

void write_positions(std::ostream& out, const sf::PositionMap<double>& map) {
  using Map = sf::PositionMap<double>;
  static_assert(Map::bands == 31 && Map::columns == 72, "the drawing below has this size");
  double highest = 0;
  for (std::size_t cell = 0; cell < Map::bands * Map::columns; ++cell) {
    highest = std::max(highest, map.power(cell / Map::columns, cell % Map::columns));
  }
  out << "<section class='wide'><h2>Where each frequency is</h2><div class='chart'><div "
         "class='axis up'>"
         "<span>20 kHz</span><span>630 Hz</span><span>20 Hz</span></div>"
         "<svg viewBox='0 0 73 31' preserveAspectRatio='none' role='img' aria-label='Position map'>"
         "<path class='mark out_of_phase' d='M0 0h6v31H0zM67 0h6v31h-6z'/>"
         "<path class='grid' d='M18.5 0v31M36.5 0v31M54.5 0v31'/>";
  // Each translucent layer covers the cells above a level. The first column is drawn at both ends.
  constexpr int layers = 9;
  for (int layer = 1; layer <= layers && highest > 0; ++layer) {
    const double least = highest * std::pow(10, -0.4 * layer);
    out << "<path id='position" << layer << "' opacity='.2' shape-rendering='crispEdges' d='";
    for (std::size_t band = 0; band < Map::bands; ++band) {
      out << runs(Map::columns + 1, Map::bands - 1 - band, 1, [&](std::size_t column) {
        return map.power(band, column % Map::columns) >= least;
      });
    }
    out << "'/>";
  }
  out << "</svg><div class='axis across "
         "even'><span>inverted</span><span>left</span><span>center</span>"
         "<span>right</span><span>inverted</span></div></div><p class='note'>Stronger color is "
         "louder, over "
         "36 dB. Mono loses what lies at the two edges.</p></section>\n";
}

constexpr std::array kinds{sf::SegmentKind::left_only, sf::SegmentKind::right_only,
                           sf::SegmentKind::out_of_phase};

void write_timeline(std::ostream& out, const Analysis& analysis,
                    const std::vector<MeasuredSegment>& marked) {
  const double per_frame =
      chart_width / static_cast<double>(std::max<std::int64_t>(analysis.frames, 1));
  const auto x_of = [&](std::int64_t frame) { return static_cast<double>(frame) * per_frame; };
  out << "<section class='wide'><h2>Correlation over time</h2><div class='chart'><div class='axis "
         "up'><span>+1</span><span>0</span><span>−1</span></div>"
         "<svg viewBox='0 0 600 104' preserveAspectRatio='none' role='img' aria-label='Correlation "
         "over time'>";
  for (const sf::SegmentKind kind : kinds) {
    std::array<bool, chart_width> covered{};
    for (const sf::Segment& segment : marked) {
      const auto end =
          std::min(static_cast<std::size_t>(std::ceil(x_of(segment.first_frame + segment.frames))),
                   chart_width);
      for (auto x = static_cast<std::size_t>(x_of(segment.first_frame));
           segment.kind == kind && x < end; ++x) {
        covered.at(x) = true;
      }
    }
    out << "<path class='mark " << names_of(kind).key << "' d='"
        << runs(chart_width, 0, 104, [&](std::size_t x) { return covered.at(x); }) << "'/>";
  }
  out << "<path class='grid' d='M0 2h600M0 52h600M0 102h600'/><path class='trace' d='";
  std::int64_t frame = 0;
  for (const Timeline::Slot& slot : analysis.timeline.slots()) {
    const std::string left = fixed(x_of(frame), 1);
    frame += analysis.timeline.slot_frames();
    if (!slot.empty()) {
      out << 'M' << left << ' ' << fixed(51.3 - 50 * slot.highest, 1) << 'H'
          << fixed(x_of(frame), 1) << 'V' << fixed(52.7 - 50 * slot.lowest, 1) << 'H' << left
          << 'z';
    }
  }
  out << "'/></svg><div class='axis across'><span>" << clock_time(analysis.time_of(0))
      << "</span><span>" << clock_time(analysis.time_of(analysis.frames / 2)) << "</span><span>"
      << clock_time(analysis.time_of(analysis.frames))
      << "</span></div></div><p class='note'>Shading marks the segments below. The trace has gaps "
         "where a channel is silent.</p></section>\n";
}

void write_segments(std::ostream& out, const Analysis& analysis,
                    const std::vector<MeasuredSegment>& marked) {
  const auto shown = std::span(marked).first(std::min(marked.size(), most_listed_segments));
  out << "<section" << (analysis.tags.empty() ? " class='wide'" : "")
      << "><h2>Segments that matter</h2>";
  out << (shown.empty() ? "<p>None that is audible loses much or lacks a channel.</p><table>"
                        : "<table><tr><th>Kind<th>From<th>To<th>Loss");
  for (const MeasuredSegment& segment : shown) {
    out << "<tr><td><span class='key " << names_of(segment.kind).key << "'></span>"
        << names_of(segment.kind).words << "<td>"
        << clock_time(analysis.time_of(segment.first_frame)) << "<td>"
        << clock_time(analysis.time_of(segment.first_frame + segment.frames)) << "<td>"
        << fixed(segment.powers.mono_loss_db(), 0) << " dB";
  }
  out << "</table>";
  if (shown.size() < analysis.segments.size()) {
    out << "<p class='note'>The text and JSON reports list every segment, "
        << analysis.segments.size() << " in all.</p>";
  }
  out << "</section>\n";
}

} // namespace

std::string html_report(const Analysis& analysis, const Verdict& verdict) {
  std::ostringstream out;
  out << "<!doctype html>\n<html lang='en'><meta charset='utf-8'><meta name='viewport' "
         "content='width=device-width, initial-scale=1'>\n"
      << "<title>Mono report: " << escaped(analysis.file) << "</title>\n<style>" << style
      << "</style>\n<body>";
  write_header(out, analysis, verdict);
  write_goniometer(out, analysis.goniometer);
  write_bands(out, analysis);
  write_positions(out, analysis.positions);
  std::vector<MeasuredSegment> marked = analysis.segments;
  std::erase_if(marked, [&](const MeasuredSegment& segment) { return !analysis.matters(segment); });
  write_timeline(out, analysis, marked);
  write_segments(out, analysis, marked);
  if (!analysis.tags.empty()) {
    out << "<section><h2>Tags</h2><dl>";
    for (const Tag& tag : analysis.tags) {
      out << fact(tag.name, tag.text);
    }
    out << "</dl></section>\n";
  }
  out << "</body></html>\n";
  return out.str();
}

} // namespace cli
