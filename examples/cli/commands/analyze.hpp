#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audio/source.hpp"
#include "status.hpp"

namespace cli {

struct AnalyzeOptions {
  std::vector<std::string> in;
  std::optional<ChannelPair> channels;
  TimeRange range;
  std::optional<std::string> html; ///< for one file only
  bool json = false;
  bool check = false;
  bool strict = false;
};

/// Goes on past a file that fails, and returns the highest status.
Status run_analyze(const AnalyzeOptions& options);

} // namespace cli
