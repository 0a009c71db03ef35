#pragma once

#include <array>
#include <cstddef>

#include "powers.hpp"

namespace cli {

/// The powers of the latest slices of a stream, from which sliding windows are summed.
class RecentPowers {
public:
  static constexpr std::size_t most_slices = 50;

  void add(const Powers& slice) { slices_.at(count_++ % most_slices) = slice; }

  /// The sum of the latest slices, or an empty one until that many have come.
  [[nodiscard]] Powers latest(std::size_t slices) const {
    return slices <= count_ ? up_to(slices) : Powers{};
  }

  /// The sum of the latest slices, or of all if there are fewer.
  [[nodiscard]] Powers up_to(std::size_t slices) const {
    Powers sum;
    for (std::size_t age = 1; age <= slices && age <= count_; ++age) {
      sum = sum + slices_.at((count_ - age) % most_slices);
    }
    return sum;
  }

private:
  std::array<Powers, most_slices> slices_{};
  std::size_t count_ = 0;
};

} // namespace cli
