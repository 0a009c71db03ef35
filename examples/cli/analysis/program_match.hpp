#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <deque>
#include <optional>
#include <vector>

#include "powers.hpp"

namespace cli {

/// Tells whether the channels have lately carried the same program, or each a source of its own.
/// One program has a related waveform on both, or at least levels that rise and fall together, as
/// from spaced microphones.
class ProgramMatch {
public:
  /// Takes the next 50 ms.
  void add(const Powers& slice) {
    slices_.push_back(slice);
    if (slices_.size() > most_slices) {
      slices_.pop_front();
    }
  }

  /// Forgets the latest slices, in which a channel was missing.
  void drop(std::size_t count) { slices_.resize(slices_.size() - std::min(count, slices_.size())); }

  /// No answer until there has been enough sound. `least_steps` are tenths of a second.
  [[nodiscard]] std::optional<bool> is_same_program(std::size_t least_steps) const {
    // Over 100 ms, a delay between the channels changes their levels little.
    std::vector<Powers> steps;
    Powers sum;
    for (std::size_t n = 0; n + 1 < slices_.size(); n += 2) {
      sum = sum + steps.emplace_back(slices_[n] + slices_[n + 1]);
    }
    std::erase_if(steps, [&](const Powers& step) {
      return step.level_db() <= std::max(sum.level_db() - 20, -100.0);
    });
    if (steps.size() < least_steps) {
      return std::nullopt;
    }
    const auto uneven = std::ranges::count_if(steps, [&](const Powers& step) {
      return std::abs(step.deficit_db(left_side) - sum.deficit_db(left_side)) > uneven_db;
    });
    return std::abs(sum.correlation()) > related_correlation ||
           static_cast<double>(uneven) < most_uneven_share * static_cast<double>(steps.size());
  }

private:
  static constexpr std::size_t most_slices = 120;
  static constexpr double related_correlation = 0.2;

  // Two speakers are this far apart for over half of the time.
  static constexpr double uneven_db = 6;
  static constexpr double most_uneven_share = 0.3;

  std::deque<Powers> slices_;
};

} // namespace cli
