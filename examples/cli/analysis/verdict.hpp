#pragma once

#include <string>

#include "analysis.hpp"
#include "excerpt.hpp"
#include "repair.hpp"

namespace cli {

enum class Grade { silent, good, doubtful, faulty };

const char* name_of(Grade grade);

/// The answer to "will this survive mono?", with the causes and what to do about them.
struct Verdict {
  Grade grade = Grade::good;
  std::string answer;
  std::string reason; ///< commands in it stand between backticks
  Repair repair{};    ///< one that is certain, and harms no part
};

/// Plays the excerpt again for each fault that must be located, or whose repair must be tried.
Verdict judge(const Analysis& analysis, Excerpt& excerpt);

/// Whether the whole or an audible passage cancels in mono.
bool cancels(const Passages& passages);

} // namespace cli
