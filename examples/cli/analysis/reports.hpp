#pragma once

#include <string>

#include "analysis.hpp"
#include "verdict.hpp"

namespace cli {

std::string text_report(const Analysis& analysis, const Verdict& verdict);

/// For one file of many.
std::string line_report(const Analysis& analysis, const Verdict& verdict);

std::string json_report(const Analysis& analysis, const Verdict& verdict, bool on_one_line);

/// The line for a file that could not be read.
std::string json_error(const std::string& file, const std::string& error);

/// One page with no script and no outside resource, of bounded size. It needs the analysis's plots.
std::string html_report(const Analysis& analysis, const Verdict& verdict);

/// "0:12.00, 48000 Hz, stereo"
std::string describe_format(const Analysis& analysis);

} // namespace cli
