#pragma once

#include <optional>
#include <string>

#include "status.hpp"

namespace cli {

struct AnalyzeOptions {
  std::string in;
  std::optional<std::string> html;
  bool json = false;
  bool check = false;
};

Status run_analyze(const AnalyzeOptions& options);

} // namespace cli
