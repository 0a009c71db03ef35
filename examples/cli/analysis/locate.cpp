#include "locate.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <utility>

#include "high_pass.hpp"
#include "recent_powers.hpp"

namespace cli {
namespace {
using stereofield::SegmentKind;

constexpr int slices_per_second = 100;
constexpr std::size_t window_slices = 5;

/// A pause is evidence of neither.
enum class Evidence { none, of_fault, of_health };

/// Joins the slices that show a fault into stretches, across pauses.
class StretchLog {
public:
  /// A stretch ends once healthy slices outnumber the faulty ones since by more than `patience`.
  StretchLog(const Analysis& analysis, SegmentKind kind, int patience,
             std::vector<Stretch> left_out = {})
      : analysis_(&analysis), kind_(kind), patience_(patience), left_out_(std::move(left_out)) {}

  /// A stretch counts only if one of the long windows that the verdict goes by ends in it or in the
  /// pause after it. `found_until` is the end of the latest such window.
  void add(Stretch place, Evidence evidence, std::int64_t found_until) {
    if (evidence == Evidence::of_fault) {
      doubt_ = open_ ? std::max(doubt_ - 1, 0) : 0;
      open_ = open_.value_or(place);
      open_->end = doubt_ == 0 ? place.end : open_->end;
    }
    confirmed_ = open_ && (confirmed_ || found_until > place.end);
    if (evidence == Evidence::of_health && ++doubt_ > patience_) {
      close();
    }
  }

  Places finish() {
    close();
    return places_;
  }

private:
  static constexpr std::size_t most_kept = 3;

  void close() {
    const std::optional<Stretch> found = std::exchange(open_, std::nullopt);
    doubt_ = 0;
    if (!found || !std::exchange(confirmed_, false) ||
        std::ranges::any_of(left_out_, [&](Stretch other) { return other.overlaps(*found); })) {
      return;
    }
    const Stretch stretch = snapped(*found);
    ++places_.count;
    places_.frames += stretch.frames();
    if (places_.first_few.size() < most_kept) {
      places_.first_few.push_back(stretch);
    }
  }

  [[nodiscard]] Stretch snapped(Stretch found) const {
    const std::int64_t near = analysis_->sample_rate / 4;
    Stretch result = found;
    for (const MeasuredSegment& segment : analysis_->segments) {
      const Stretch listed{segment.first_frame, segment.first_frame + segment.frames};
      if (segment.kind == kind_ && listed.overlaps(found)) {
        result.first = std::abs(listed.first - found.first) < near ? listed.first : result.first;
        result.end = std::abs(listed.end - found.end) < near ? listed.end : result.end;
      }
    }
    return result;
  }

  const Analysis* analysis_;
  SegmentKind kind_;
  int patience_;
  std::vector<Stretch> left_out_;
  std::optional<Stretch> open_;
  bool confirmed_ = false;
  int doubt_ = 0;
  Places places_;
};

Evidence of_cancelling(const Powers& window, double pause_db) {
  if (window.level_db() < pause_db) {
    return Evidence::none;
  }
  return window.correlation() < -0.2 ? Evidence::of_fault : Evidence::of_health;
}

Evidence of_dropout(const Powers& window, Side side, double pause_db) {
  if (window.deficit_db(side) > 25) {
    return window.level_db() > pause_db ? Evidence::of_fault : Evidence::none;
  }
  return window.level_db(side) > pause_db ? Evidence::of_health : Evidence::none;
}

/// Finds the frame up to which one repair has done better than another, by the widest margin.
class Contest {
public:
  Contest(const Change& change, int sample_rate)
      : window_(change.window), before_(sample_rate, change.before),
        after_(sample_rate, change.after), best_frame_(change.window.first) {}

  void add(Block slice, Stretch place) {
    if (!place.overlaps(window_)) {
      return;
    }
    const double gain =
        Powers::of(before_(slice)).correlation() - Powers::of(after_(slice)).correlation();
    margin_ += gain;
    // Through silence, a change that ends a fault moves on and one that starts it stays.
    if (margin_ > best_margin_ || (margin_ == best_margin_ && after_.offset_frames() == 0)) {
      best_margin_ = margin_;
      best_frame_ = place.end;
    }
  }

  [[nodiscard]] std::int64_t frame() const { return best_frame_; }

private:
  Stretch window_;
  Router before_;
  Router after_;
  double margin_ = 0;
  double best_margin_ = 0;
  std::int64_t best_frame_;
};

} // namespace

FaultPlaces locate_faults(Excerpt& excerpt, const Analysis& analysis,
                          const std::vector<Stretch>& explained) {
  const double audible_db = analysis.passages.audible_db();
  const double pause_db = audible_db - 10;
  HighPass without_rumble(rumble_hz, analysis.sample_rate);
  Passages passages = analysis.passages.for_later_pass();
  RecentPowers recent;
  StretchLog cancelling(analysis, SegmentKind::out_of_phase, slices_per_second / 4, explained);
  // A dropout has no patience, since filling it would replace whatever the channel holds.
  std::array without{StretchLog(analysis, SegmentKind::right_only, 0),
                     StretchLog(analysis, SegmentKind::left_only, 0)};

  excerpt.play_slices(slices_per_second, [&](Block slice, Stretch place) {
    const Block heard = without_rumble(slice);
    passages.add(heard);
    recent.add(Powers::of(heard));
    const Powers window = recent.up_to(window_slices);
    const std::int64_t middle = place.end - window.frames / 2;
    const Stretch judged{middle - place.frames() / 2, middle + place.frames() / 2};
    cancelling.add(judged, of_cancelling(window, pause_db),
                   passages.cancelling_tally().latest_end(audible_db));
    for (const Side side : {left_side, right_side}) {
      without.at(side).add(judged, of_dropout(window, side, pause_db),
                           passages.tally_without(side).latest_end(audible_db));
    }
  });
  return {cancelling.finish(), {without[0].finish(), without[1].finish()}};
}

std::vector<std::int64_t> locate_changes(Excerpt& excerpt, const std::vector<Change>& changes) {
  std::vector<Contest> contests;
  contests.reserve(changes.size());
  for (const Change& change : changes) {
    contests.emplace_back(change, excerpt.sample_rate());
  }
  // A small offset shows only in the treble.
  HighPass without_bass(1000, excerpt.sample_rate());
  excerpt.play_slices(slices_per_second, [&](Block slice, Stretch place) {
    const Block treble = without_bass(slice);
    for (Contest& contest : contests) {
      contest.add(treble, place);
    }
  });
  std::vector<std::int64_t> frames(contests.size());
  std::ranges::transform(contests, frames.begin(), &Contest::frame);
  return frames;
}

} // namespace cli
