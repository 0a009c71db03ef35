#pragma once

// What a listener would lose in mono, moment by moment. Whether a moment is loud enough to matter
// is known only at the end, so each finding is tallied by level, in constant memory.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

#include "audio/reader.hpp"
#include "powers.hpp"
#include "program_match.hpp"
#include "recent_powers.hpp"

namespace cli {

/// Twice what unrelated channels lose in mono.
inline constexpr double wide_loss_db = 6;

/// A channel this far above the other has the source on its side.
inline constexpr double leading_db = 3;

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

  /// Where the latest call's frames ended, or 0 if they were below this level.
  [[nodiscard]] std::int64_t latest_end(double level_db) const {
    return latest_db_ >= std::floor(level_db) ? covered_ : 0;
  }

  /// The level that this share of the frames is below.
  [[nodiscard]] double percentile_db(double share) const;

private:
  static constexpr int lowest_db = -140;

  std::array<Extent, 400> steps_{};
  std::int64_t covered_ = 0;
  double latest_db_ = lowest_db;
};

/// Judges windows of half a second and longer, every 50 ms.
class Passages {
public:
  explicit Passages(int sample_rate);

  /// An empty one for a later pass over the same sound, which knows how that sound opens.
  [[nodiscard]] Passages for_later_pass() const;

  /// Says that one channel is a late copy of the other, which their levels alone may not show.
  void note_late_copy() { late_copy_ = true; }

  /// Without DC or rumble. With an effect's `result` for the same frames, sound cancels only as far
  /// as that has lost it.
  void add(Block block, std::optional<Block> result = {});

  [[nodiscard]] const Powers& whole() const { return whole_; }

  [[nodiscard]] bool is_silent() const { return std::max(whole_.ll, whole_.rr) <= 1e-10; }

  /// The level of the sound, without its pauses.
  [[nodiscard]] double program_db() const;

  /// Sound below this is too faint to matter beside the program.
  [[nodiscard]] double audible_db() const;

  [[nodiscard]] Extent cancelling() const { return cancelling_.above(audible_db()); }
  [[nodiscard]] Extent wide() const;
  [[nodiscard]] Extent two_sided() const { return two_sided_.above(audible_db()); }

  /// Where a channel drops out of a program that was on both.
  [[nodiscard]] Extent without(Side side) const;

  /// Where a channel is quiet for that reason or any other, such as a speaker who has finished.
  [[nodiscard]] Extent quiet(Side side) const { return quiet_.at(side).above(audible_db()); }

  [[nodiscard]] Extent leading(Side side) const { return leading_.at(side).above(audible_db()); }

  /// These two are for a later pass, which knows from the start what is audible.
  [[nodiscard]] const Tally& cancelling_tally() const { return cancelling_; }
  [[nodiscard]] const Tally& tally_without(Side side) const {
    return (late_copy_ ? quiet_ : without_).at(side);
  }

  /// How far a channel's level moves: little for hiss or hum.
  [[nodiscard]] double range_db(Side side) const;

private:
  [[nodiscard]] bool opens_with_one_program() const;
  void judge();
  void judge_channels(const Powers& half, const Powers& whole_second);
  void note(Tally& tally, const Powers& window, double level_db) const;

  std::int64_t slice_frames_;
  RecentPowers recent_;
  Powers slice_;
  Powers whole_;

  ProgramMatch match_;
  bool late_copy_ = false;
  std::optional<bool> same_program_;           ///< when a channel last went quiet
  std::optional<bool> opens_with_one_program_; ///< by the first sound that both channels had
  std::size_t two_sided_slices_ =
      9; ///< since a channel was last quiet; the first nine are not judged

  Tally all_;
  Tally cancelling_;
  Tally wide_;
  Tally opposed_;
  Tally two_sided_;
  std::array<Tally, 2> quiet_;
  std::array<Tally, 2> without_;
  std::array<Tally, 2> opening_without_; ///< quiet before it is known what both carry
  std::array<Tally, 2> leading_;
  std::array<Tally, 2> channels_;
};

} // namespace cli
