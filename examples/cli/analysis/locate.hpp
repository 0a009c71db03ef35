#pragma once

// Where a fault starts and ends, to about 20 ms. Each of these plays the excerpt once more.

#include <array>
#include <cstdint>
#include <vector>

#include "analysis.hpp"
#include "excerpt.hpp"
#include "repair.hpp"

namespace cli {

/// The stretches that have one fault. Only the first few are kept, so that memory is bounded.
struct Places {
  std::vector<Stretch> first_few;
  std::int64_t count = 0;
  std::int64_t frames = 0; ///< of all of them
};

struct FaultPlaces {
  Places cancelling;
  std::array<Places, 2> without;
};

/// Cancelling that overlaps one of the `explained` stretches is left out. An edge that is near that
/// of a segment becomes that edge, so that a verdict agrees with the list of segments.
FaultPlaces locate_faults(Excerpt& excerpt, const Analysis& analysis,
                          const std::vector<Stretch>& explained);

/// A change from one offset to another, which lies somewhere in a window.
struct Change {
  Stretch window;
  Repair before;
  Repair after;
};

/// The frame of each change.
std::vector<std::int64_t> locate_changes(Excerpt& excerpt, const std::vector<Change>& changes);

} // namespace cli
