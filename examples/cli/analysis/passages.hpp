#pragma once

// What a listener would lose in mono, moment by moment. Whether a moment is loud enough to matter
// is known only at the end, so each finding is tallied by level, in constant memory.

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "audio/reader.hpp"
#include "powers.hpp"

namespace cli {

/// Twice what unrelated channels lose in mono.
inline constexpr double wide_loss_db = 6;

/// How much of a file something covers.
struct Extent {
  std::int64_t frames = 0;
  std::int64_t first_frame = std::numeric_limits<std::int64_t>::max();
  Powers powers;

  [[nodiscard]] bool empty() const { return frames == 0; }
  Extent& operator+=(const Extent& more);
};

/// Extents by level, in steps of 1 dB.
class Tally {
public:
  /// Counts only the frames that the latest call did not cover.
  void add(double level_db, std::int64_t first_frame, std::int64_t end_frame, const Powers& powers);

  [[nodiscard]] Extent above(double level_db) const;

  /// The level that this share of the frames is below.
  [[nodiscard]] double percentile_db(double share) const;

private:
  static constexpr int lowest_db = -140;

  std::array<Extent, 400> steps_{};
  std::int64_t covered_ = 0;
};

/// Judges windows of half a second and longer, every 50 ms.
class Passages {
public:
  explicit Passages(int sample_rate);

  /// Without DC or rumble.
  void add(Block block);

  [[nodiscard]] const Powers& whole() const { return whole_; }

  [[nodiscard]] bool is_silent() const { return std::max(whole_.ll, whole_.rr) <= 1e-10; }

  /// Sound below this is too faint to matter beside the program.
  [[nodiscard]] double audible_db() const;

  [[nodiscard]] Extent cancelling() const { return cancelling_.above(audible_db()); }
  [[nodiscard]] Extent wide() const;
  [[nodiscard]] Extent two_sided() const { return two_sided_.above(audible_db()); }
  [[nodiscard]] Extent without(Side side) const { return without_.at(side).above(audible_db()); }

  /// How far a channel's level moves: little for hiss or hum.
  [[nodiscard]] double range_db(Side side) const;

private:
  static constexpr std::size_t most_slices = 50;

  void judge();
  [[nodiscard]] Powers latest(std::size_t slices) const;

  std::int64_t slice_frames_;
  std::array<Powers, most_slices> slices_{};
  std::size_t slice_count_ = 0;
  Powers slice_;
  Powers whole_;

  Tally all_;
  Tally cancelling_;
  Tally wide_;
  Tally opposed_;
  Tally two_sided_;
  std::array<Tally, 2> without_;
  std::array<Tally, 2> channels_;
};

} // namespace cli
