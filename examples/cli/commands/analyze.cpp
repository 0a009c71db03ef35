#include "analyze.hpp"

#include <algorithm>

#include "analysis/reports.hpp"
#include "audio/io/safe_output.hpp"
#include "messages.hpp"

namespace cli {
namespace {

Status analyze_file(const std::string& path, const AnalyzeOptions& options) {
  Reader reader({path, options.channels});
  std::optional<SafeOutput> page;
  if (options.html && page.emplace(*options.html).replaces(reader.file())) {
    throw FileError(*options.html, "is the audio file; the page would replace it");
  }
  Excerpt excerpt(reader, options.range);
  const Analysis analysis = analyze(excerpt, page.has_value());
  const Verdict verdict = judge(analysis, excerpt);
  for (const std::string& warning : analysis.warnings) {
    warn(reader.name(), warning);
  }
  if (page) {
    page->file().write(html_report(analysis, verdict));
    page->commit();
  }
  const bool many = options.in.size() > 1;
  if (options.html != "-") {
    print_output(options.json ? json_report(analysis, verdict, many)
                 : many       ? line_report(analysis, verdict)
                              : text_report(analysis, verdict));
  }
  const Grade grade = verdict.grade;
  return (options.check && grade == Grade::faulty) || (options.strict && grade >= Grade::doubtful)
             ? check_failed
             : success;
}

} // namespace

Status run_analyze(const AnalyzeOptions& options) {
  Status worst = success;
  for (const std::string& path : options.in) {
    try {
      worst = std::max(worst, analyze_file(path, options));
    } catch (const std::runtime_error& error) {
      print_error(error.what());
      if (options.json && options.in.size() > 1) {
        print_output(json_error(path, error.what()));
      }
      worst = std::max(worst, failure);
    }
  }
  return worst;
}

} // namespace cli
