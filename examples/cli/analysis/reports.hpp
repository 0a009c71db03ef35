#pragma once

#include <string>

#include "analysis.hpp"

namespace cli {

std::string text_report(const Analysis& analysis);
std::string json_report(const Analysis& analysis);

/// One page with no script and no outside resource, of bounded size. It needs the analysis's plots.
std::string html_report(const Analysis& analysis);

/// "0:12.00, 48000 Hz, stereo"
std::string describe_format(const Analysis& analysis);

} // namespace cli
