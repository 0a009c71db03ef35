#include <iomanip>
#include <sstream>

#include <nlohmann/json.hpp>

#include "labels.hpp"
#include "messages.hpp"
#include "reports.hpp"

namespace cli {
namespace {

using Json = nlohmann::ordered_json;

/// With '<' escaped, the text is also safe to paste into a page's script element.
std::string text_of(const Json& json, bool on_one_line) {
  std::string text;
  for (const char c : json.dump(on_one_line ? -1 : 2, ' ', true, Json::error_handler_t::replace)) {
    text += c == '<' ? std::string("\\u003c") : std::string(1, c);
  }
  return text + '\n';
}

} // namespace

std::string describe_format(const Analysis& analysis) {
  return (analysis.first_frame > 0 ? clock_time(analysis.time_of(0)) + " to " : "") +
         clock_time(analysis.time_of(analysis.frames)) + ", " +
         std::to_string(analysis.sample_rate) + " Hz, " +
         (analysis.channels == 1 ? "mono" : "stereo");
}

std::string text_report(const Analysis& analysis, const Verdict& verdict) {
  std::ostringstream out;
  out << "Will this survive mono? " << verdict.answer << '\n'
      << verdict.reason << "\n\n"
      << "File         " << printable(analysis.file) << " (" << describe_format(analysis) << ")\n"
      << "Correlation  " << fixed(analysis.correlation, 3) << '\n'
      << "Balance      " << balance_label(analysis.balance_db) << '\n'
      << "Mono loss    " << fixed(analysis.mono_loss_db, 2) << " dB\n\n"
      << "  Band    Level dB  Correlation  Mono loss dB\n";
  for (const auto& band : analysis.bands) {
    out << std::setw(6) << band_label(band.center_hz) << std::setw(12) << fixed(band.level_db, 1)
        << std::setw(13) << fixed(band.correlation, 2) << std::setw(14)
        << fixed(band.mono_loss_db, 1) << (analysis.is_audible(band) ? "\n" : "  (faint)\n");
  }
  out << (analysis.segments.empty() ? "\nSegments: none out of phase, mono or one-sided.\n"
                                    : "\nSegments\n");
  for (const auto& segment : analysis.segments) {
    out << std::setw(9) << clock_time(analysis.time_of(segment.first_frame)) << " to "
        << clock_time(analysis.time_of(segment.first_frame + segment.frames)) << "  " << std::left
        << std::setw(12) << names_of(segment.kind).words << std::right << std::setw(8)
        << fixed(segment.powers.level_db(), 1) << " dB, loses "
        << fixed(segment.powers.mono_loss_db(), 1) << " dB\n";
  }
  return out.str();
}

std::string line_report(const Analysis& analysis, const Verdict& verdict) {
  return printable(analysis.file) + ": " + name_of(verdict.grade) + ": " + verdict.answer + " " +
         verdict.reason + "\n";
}

std::string json_report(const Analysis& analysis, const Verdict& verdict, bool on_one_line) {
  Json report{{"file", analysis.file},
              {"verdict", verdict.answer + " " + verdict.reason},
              {"grade", name_of(verdict.grade)},
              {"sample_rate", analysis.sample_rate},
              {"channels", analysis.channels},
              {"frames", analysis.frames},
              {"correlation", analysis.correlation},
              {"balance_db", analysis.balance_db},
              {"mono_loss_db", analysis.mono_loss_db},
              {"offset", nullptr},
              {"bands", Json::array()},
              {"segments", Json::array()},
              {"tags", Json::object()},
              {"warnings", analysis.warnings}};
  if (const auto& offset = analysis.offset) {
    report["offset"] = {{"frames", offset->frames},
                        {"ms", 1000 * offset->frames / analysis.sample_rate},
                        {"inverted", offset->inverted},
                        {"confidence", offset->confidence}};
  }
  for (const auto& band : analysis.bands) {
    report["bands"].push_back({{"center_hz", band.center_hz},
                               {"level_db", band.level_db},
                               {"correlation", band.correlation},
                               {"mono_loss_db", band.mono_loss_db}});
  }
  for (const auto& segment : analysis.segments) {
    report["segments"].push_back(
        {{"kind", names_of(segment.kind).key},
         {"first_frame", analysis.first_frame + segment.first_frame},
         {"frames", segment.frames},
         {"start_seconds", analysis.time_of(segment.first_frame)},
         {"end_seconds", analysis.time_of(segment.first_frame + segment.frames)},
         {"level_db", segment.powers.level_db()},
         {"mono_loss_db", segment.powers.mono_loss_db()}});
  }
  for (const Tag& tag : analysis.tags) {
    report["tags"][tag.name] = tag.text;
  }
  return text_of(report, on_one_line);
}

std::string json_error(const std::string& file, const std::string& error) {
  return text_of({{"file", file}, {"error", error}}, true);
}

} // namespace cli
