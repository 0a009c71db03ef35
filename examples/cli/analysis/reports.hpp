#pragma once

#include <string>

#include "analysis.hpp"
#include "verdict.hpp"

namespace cli {

std::string text_report(const Analysis& analysis);

/// For one file of many.
std::string line_report(const Analysis& analysis);

std::string json_report(const Analysis& analysis, bool on_one_line);

/// One page with no script and no outside resource, of bounded size. It needs the analysis's plots.
std::string html_report(const Analysis& analysis);

/// "0:12.00, 48000 Hz, stereo"
std::string describe_format(const Analysis& analysis);

} // namespace cli
