#pragma once

// What a repair would destroy. Each of these plays the excerpt once more.

#include <cstdint>
#include <optional>

#include "excerpt.hpp"
#include "passages.hpp"
#include "repair.hpp"

namespace cli {

/// The start of the first audible half second that the repair makes fainter in mono, as a whole or
/// in the treble.
std::optional<std::int64_t> first_harm(Excerpt& excerpt, const Repair& repair, double program_db);

/// What a faint channel holds above its own noise.
struct OwnSound {
  Extent clear; ///< too loud to be crosstalk
  Extent any;   ///< also what is fainter, but unrelated to the other channel
  bool is_hum;  ///< nearly all of the channel's power is below 300 Hz
};

OwnSound own_sound(Excerpt& excerpt, Side side, double program_db);

} // namespace cli
