#pragma once

#include <optional>
#include <string>

#include "analysis.hpp"

namespace cli {

enum class Grade { silent, good, doubtful, faulty };

const char* name_of(Grade grade);

/// What the analysis is sure enough of to undo.
struct Repair {
  std::optional<Side> dead;
  bool inverted = false;
  double offset_frames = 0;

  [[nodiscard]] bool empty() const { return !dead && !inverted && offset_frames == 0; }
};

/// The answer to "will this survive mono?", with the causes and what to do about them.
struct Verdict {
  Grade grade = Grade::good;
  std::string answer;
  std::string reason;
  Repair repair{};
};

Verdict judge(const Analysis& analysis);

/// "The channels are out of phase ...", if the whole or an audible passage cancels. Else empty.
std::string cancellation(const Passages& passages, int sample_rate);

} // namespace cli
