#include "passages.hpp"

#include <algorithm>
#include <cmath>

namespace cli {
namespace {

constexpr std::size_t half_second = 10;
constexpr std::size_t second = 20;

// In released music, the worst audible half second loses 13 dB, and the widest imbalance over a
// second is 29 dB.
constexpr double cancelling_db = 16;
constexpr double lastingly_cancelling_db = 11;
constexpr double missing_for_a_second_db = 31;
constexpr double missing_for_half_a_second_db = 40;

/// An inverted channel that is also fainter cancels less, but is then the other's exact opposite.
constexpr double inverted_correlation = -0.98;

/// A correlation of -0.3. It counts if it loses twice what the file does, as when part of an
/// ordinary mix is inverted.
constexpr double opposed_loss_db = 4.5;
constexpr double standing_out_db = 3;

/// The sound on both channels, in tenths of a second, that is enough to compare them, to
/// overrule an earlier comparison, and to be sure.
constexpr std::size_t least_steps = 3;
constexpr std::size_t steps_to_overrule = 10;
constexpr std::size_t plenty_of_steps = 30;

constexpr double audible_range_db = 20;
constexpr double silence_db = -100;

} // namespace

Extent& Extent::operator+=(const Extent& more) {
  frames += more.frames;
  first_frame = std::min(first_frame, more.first_frame);
  powers = powers + more.powers;
  return *this;
}

void Tally::add(double level_db, std::int64_t first_frame, std::int64_t end_frame,
                const Powers& powers) {
  const double step = std::clamp(level_db - lowest_db, 0.0, static_cast<double>(steps_.size() - 1));
  steps_.at(static_cast<std::size_t>(step)) +=
      {end_frame - std::max(first_frame, covered_), first_frame, powers};
  covered_ = end_frame;
  latest_db_ = level_db;
}

Extent Tally::above(double level_db) const {
  Extent sum;
  for (auto step = static_cast<std::size_t>(std::max(level_db - lowest_db, 0.0));
       step < steps_.size(); ++step) {
    sum += steps_.at(step);
  }
  return sum;
}

double Tally::percentile_db(double share) const {
  double below = share * static_cast<double>(above(lowest_db).frames);
  std::size_t step = 0;
  while (step + 1 < steps_.size() && (below -= static_cast<double>(steps_.at(step).frames)) > 0) {
    ++step;
  }
  return static_cast<double>(step) + lowest_db;
}

Passages::Passages(int sample_rate) : slice_frames_(sample_rate / 20) {}

Passages Passages::for_later_pass() const {
  Passages later(static_cast<int>(slice_frames_) * 20);
  later.same_program_ = opens_with_one_program();
  later.late_copy_ = late_copy_;
  return later;
}

void Passages::add(Block block, std::optional<Block> result) {
  for (std::size_t done = 0; done < block.frames;) {
    const std::size_t count =
        std::min(block.frames - done, static_cast<std::size_t>(slice_frames_ - slice_.frames));
    Powers part = Powers::of({block.samples + 2 * done, count});
    if (result) {
      // At this cross term the mono sum is as loud as the result.
      const Powers kept = Powers::of({result->samples + 2 * done, count});
      const double as_kept = kept.ll + kept.rr - (part.ll + part.rr) / 2;
      part.lr = std::max(part.lr, std::min(as_kept, std::sqrt(part.ll * part.rr)));
    }
    done += count;
    whole_ = whole_ + part;
    slice_ = slice_ + part;
    if (slice_.frames == slice_frames_) {
      recent_.add(slice_);
      match_.add(slice_);
      slice_ = {};
      judge();
    }
  }
}

void Passages::note(Tally& tally, const Powers& window, double level_db) const {
  tally.add(level_db, whole_.frames - window.frames, whole_.frames, window);
}

void Passages::judge() {
  const Powers half = recent_.latest(half_second);
  if (half.frames == 0) {
    return;
  }
  note(all_, half, half.level_db());
  // Each third of it must lose that much, so that one loud moment does not speak for the rest.
  const Powers whole_second = recent_.latest(second);
  const Powers thirds = recent_.latest(3 * half_second);
  const double lasting_loss_db =
      thirds.frames == 0 ? 0
                         : std::min({half.mono_loss_db(), (whole_second - half).mono_loss_db(),
                                     (thirds - whole_second).mono_loss_db()});
  const Powers most = recent_.latest(second - 2);
  if (half.mono_loss_db() > cancelling_db) {
    note(cancelling_, half, half.level_db());
  } else if (most.correlation() < inverted_correlation && most.mono_loss_db() > wide_loss_db) {
    note(cancelling_, most, most.level_db());
  } else if (lasting_loss_db > lastingly_cancelling_db) {
    note(cancelling_, thirds, thirds.level_db());
  }
  if (lasting_loss_db > wide_loss_db) {
    note(wide_, thirds, thirds.level_db());
  }

  const Powers longest = recent_.latest(RecentPowers::most_slices);
  const Powers later = recent_.latest(RecentPowers::most_slices / 2);
  if (longest.frames > 0 &&
      std::min(later.mono_loss_db(), (longest - later).mono_loss_db()) > opposed_loss_db) {
    note(opposed_, longest, longest.level_db());
  }

  judge_channels(half, whole_second);
}

void Passages::judge_channels(const Powers& half, const Powers& whole_second) {
  bool one_sided = false;
  for (const Side side : {left_side, right_side}) {
    note(channels_.at(side), half, half.level_db(side));
    if (half.deficit_db(other(side)) > leading_db) {
      note(leading_.at(side), half, half.level_db());
    }
    const bool for_a_second = whole_second.deficit_db(side) > missing_for_a_second_db &&
                              half.deficit_db(side) > missing_for_a_second_db;
    if (!for_a_second && half.deficit_db(side) <= missing_for_half_a_second_db) {
      continue;
    }
    one_sided = true;
    match_.drop(std::min(two_sided_slices_ + 1, for_a_second ? second : half_second));
    const std::size_t steps = same_program_ ? steps_to_overrule : least_steps;
    if (const auto same = two_sided_slices_ > 0 ? match_.is_same_program(steps) : std::nullopt) {
      same_program_ = same;
      opens_with_one_program_ = opens_with_one_program_.value_or(*same);
    }
    const Powers& window = for_a_second ? whole_second : half;
    note(quiet_.at(side), window, window.level_db());
    if (same_program_.value_or(true)) {
      note((same_program_ ? without_ : opening_without_).at(side), window, window.level_db());
    }
  }
  two_sided_slices_ = one_sided ? 0 : two_sided_slices_ + 1;
  if (!opens_with_one_program_) {
    opens_with_one_program_ = match_.is_same_program(plenty_of_steps);
  }
  if (std::abs(half.deficit_db(left_side)) < missing_for_a_second_db) {
    note(two_sided_, half, half.level_db());
  }
}

/// With too little sound on both channels to tell, a quiet one counts as missing.
bool Passages::opens_with_one_program() const {
  return opens_with_one_program_.value_or(match_.is_same_program(least_steps).value_or(true));
}

Extent Passages::without(Side side) const {
  if (late_copy_) {
    return quiet(side);
  }
  Extent extent = without_.at(side).above(audible_db());
  return opens_with_one_program() ? extent += opening_without_.at(side).above(audible_db())
                                  : extent;
}

Extent Passages::wide() const {
  const Extent very_wide = wide_.above(audible_db());
  const Extent opposed = opposed_.above(audible_db());
  const bool stands_out = opposed.powers.mono_loss_db() > whole_.mono_loss_db() + standing_out_db;
  return very_wide.empty() && stands_out ? opposed : very_wide;
}

/// The program's level is the mean of what is itself audible beside the plain mean.
double Passages::program_db() const {
  return all_.above(std::max(whole_.level_db() - audible_range_db, silence_db)).powers.level_db();
}

double Passages::audible_db() const {
  return std::max(program_db() - audible_range_db, silence_db);
}

double Passages::range_db(Side side) const {
  return channels_.at(side).percentile_db(0.98) - channels_.at(side).percentile_db(0.1);
}

} // namespace cli
