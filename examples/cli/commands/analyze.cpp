#include "analyze.hpp"

#include <unistd.h>

#include "analysis/reports.hpp"
#include "audio/io/safe_output.hpp"
#include "messages.hpp"

namespace cli {

Status run_analyze(const AnalyzeOptions& options) {
  Reader reader(options.in);
  std::optional<SafeOutput> page;
  if (options.html && page.emplace(*options.html).replaces(reader.file())) {
    throw FileError(*options.html, "is the audio file; the page would replace it");
  }
  const Analysis analysis = analyze(reader, page.has_value());
  if (page) {
    page->file().write(html_report(analysis));
    page->commit(false);
  }
  if (options.html != "-") {
    const auto out = File::inherited(STDOUT_FILENO, true, "standard output");
    out->write(options.json ? json_report(analysis) : text_report(analysis));
    out->flush();
  }
  return options.check && judge(analysis).grade == Grade::faulty ? check_failed : success;
}

} // namespace cli
