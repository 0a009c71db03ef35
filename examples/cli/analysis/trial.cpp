#include "trial.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "high_pass.hpp"
#include "recent_powers.hpp"

namespace cli {
namespace {

constexpr int slices_per_second = 20;

/// A sliding window over the sound above a cutoff.
class BandWindow {
public:
  BandWindow(double cutoff_hz, int sample_rate, std::size_t slices)
      : filter_(cutoff_hz, sample_rate), slices_(slices) {}

  Powers add(Block slice) {
    recent_.add(Powers::of(filter_(slice)));
    return recent_.up_to(slices_);
  }

private:
  HighPass filter_;
  RecentPowers recent_;
  std::size_t slices_;
};

/// Compares one band before and after a repair.
class BandTrial {
public:
  BandTrial(double cutoff_hz, int sample_rate, double audible_db)
      : before_(cutoff_hz, sample_rate, window_slices), after_(before_), audible_db_(audible_db) {}

  static constexpr std::size_t window_slices = slices_per_second / 2;

  /// Losses are compared, not levels, since aligning moves sound from one window to the next.
  bool is_harmed(Block before, Block after) {
    constexpr double tolerance_db = 0.5;
    const Powers old = before_.add(before);
    const Powers repaired = after_.add(after);
    return std::min(old.level_db(), repaired.level_db()) > audible_db_ &&
           repaired.mono_loss_db() > old.mono_loss_db() + tolerance_db;
  }

private:
  BandWindow before_;
  BandWindow after_;
  double audible_db_;
};

/// Tallies the quarter seconds of one band of a faint channel, by that channel's level.
class FaintBand {
public:
  /// Sound counts from `rise_db` above the channel's noise.
  FaintBand(double cutoff_hz, int sample_rate, double rise_db)
      : window_(cutoff_hz, sample_rate, slices_per_second / 4), rise_db_(rise_db) {}

  void add(Block slice, Stretch place, Side side) {
    const Powers window = window_.add(slice);
    const auto note = [&](Tally& tally) {
      tally.add(window.level_db(side), place.end - window.frames, place.end, window);
    };
    // Crosstalk follows the other channel, or else is far below it.
    const double deficit_db = window.deficit_db(side);
    const bool unrelated = std::abs(window.correlation()) < 0.5;
    note(all_);
    if (deficit_db < (unrelated ? 30 : 20)) {
      note(clear_);
    }
    if (deficit_db < (unrelated ? 45 : 20)) {
      note(any_);
    }
  }

  [[nodiscard]] double noise_db() const { return all_.percentile_db(0.25); }
  [[nodiscard]] Extent clear(double lowest_db) const { return above_noise(clear_, lowest_db); }
  [[nodiscard]] Extent any(double lowest_db) const { return above_noise(any_, lowest_db); }

private:
  [[nodiscard]] Extent above_noise(const Tally& tally, double lowest_db) const {
    return tally.above(std::max(noise_db() + rise_db_, lowest_db));
  }

  BandWindow window_;
  double rise_db_;
  Tally all_;
  Tally clear_;
  Tally any_;
};

} // namespace

std::optional<std::int64_t> first_harm(Excerpt& excerpt, const Repair& repair, double program_db) {
  const int rate = excerpt.sample_rate();
  Router unchanged(rate);
  Router repaired(rate, repair);
  // Treble is heard at a level far below the program's.
  BandTrial whole(rumble_hz, rate, program_db - 30);
  BandTrial treble(4000, rate, program_db - 45);
  const std::int64_t window_frames =
      static_cast<std::int64_t>(BandTrial::window_slices) * (rate / slices_per_second);
  std::optional<std::int64_t> first;
  excerpt.play_slices(slices_per_second, [&](Block slice, Stretch place) {
    if (first) {
      return;
    }
    const Block before = unchanged(slice);
    const Block after = repaired(slice);
    const bool harmed = whole.is_harmed(before, after);
    if ((treble.is_harmed(before, after) || harmed) && place.end >= window_frames) {
      first = place.end - window_frames;
    }
  });
  return first;
}

OwnSound own_sound(Excerpt& excerpt, Side side, double program_db) {
  // A word stands out of hum only above it, where noise is also steadier.
  FaintBand whole(rumble_hz, excerpt.sample_rate(), 6);
  FaintBand upper(300, excerpt.sample_rate(), 3);
  excerpt.play_slices(slices_per_second, [&](Block slice, Stretch place) {
    whole.add(slice, place, side);
    upper.add(slice, place, side);
  });
  const double lowest_db = std::min(-80.0, program_db - 60);
  const auto longer = [](const Extent& a, const Extent& b) { return a.frames >= b.frames ? a : b; };
  return {longer(whole.clear(lowest_db), upper.clear(lowest_db)),
          longer(whole.any(lowest_db), upper.any(lowest_db)),
          upper.noise_db() < whole.noise_db() - 10};
}

} // namespace cli
