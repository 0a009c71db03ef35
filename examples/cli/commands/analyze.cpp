#include "analyze.hpp"

#include <algorithm>

#include "analysis/reports.hpp"
#include "audio/io/safe_output.hpp"
#include "messages.hpp"

namespace cli {
namespace {

Status analyze_file(const std::string& path, const AnalyzeOptions& options) {
  Reader reader(path);
  std::optional<SafeOutput> page;
  if (options.html && page.emplace(*options.html).replaces(reader.file())) {
    throw FileError(*options.html, "is the audio file; the page would replace it");
  }
  const Analysis analysis = analyze(reader, page.has_value());
  reader.report();
  if (page) {
    page->file().write(html_report(analysis));
    page->commit(false);
  }
  const bool many = options.in.size() > 1;
  if (options.html != "-") {
    print_output(options.json ? json_report(analysis, many)
                 : many       ? line_report(analysis)
                              : text_report(analysis));
  }
  const Grade grade = judge(analysis).grade;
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
      worst = std::max(worst, failure);
    }
  }
  return worst;
}

} // namespace cli
