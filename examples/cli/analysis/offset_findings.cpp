// One channel that is late: throughout, in parts, by a drifting amount, or through bleed.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>

#include "findings.hpp"
#include "labels.hpp"
#include "messages.hpp"

namespace cli {
namespace {

/// An offset counts if its first notch is below this.
constexpr double highest_notch_hz = 18'000;

constexpr std::size_t most_named_parts = 3;

double notch_hz(double frames, int sample_rate) {
  return sample_rate / (2 * std::abs(frames));
}

bool is_late(double frames, int sample_rate) {
  return notch_hz(frames, sample_rate) < std::min(highest_notch_hz, sample_rate * 0.5);
}

bool is_late(const OffsetRun& run, int sample_rate) {
  return is_late(run.at_start(), sample_rate) || is_late(run.at_end(), sample_rate);
}

bool drifts(const OffsetRun& run, int sample_rate) {
  return is_late(run.at_end() - run.at_start(), sample_rate);
}

/// A mix's offset wanders by a frame or two as its sources come and go, and may jump with a note.
/// So an offset is believed if it aligns nearly all of the sound, or else is large and lasts.
bool is_chance(const OffsetRun& run, int sample_rate) {
  const double largest = std::max(std::abs(run.at_start()), std::abs(run.at_end()));
  return is_late(run, sample_rate) && run.confidence() < 0.85 &&
         (run.readings < 8 || !is_late(largest / 2, sample_rate));
}

Side late_side(double frames) {
  return frames > 0 ? right_side : left_side;
}

/// Within the finder's error of a whole offset, an exact copy is the likelier truth.
Repair repair_of(double frames, bool inverted) {
  const double whole = std::round(frames);
  return {.inverted = inverted, .offset_frames = std::abs(frames - whole) < 0.02 ? whole : frames};
}

/// "right channel is 4.00 frames (0.083 ms) late"
std::string lateness(double frames, int sample_rate) {
  return side_name(late_side(frames)) + " channel is " + offset_label(frames, sample_rate) +
         " late";
}

/// What to say before any advice. A tape's azimuth or a converter causes shorter offsets than a
/// mixer would choose.
std::string may_be_meant(double frames, int sample_rate) {
  return std::abs(frames) * 1000 / sample_rate < 0.45
             ? ""
             : "The delay may be meant, as a Haas effect that widens the sound. If it is, leave "
               "it, and "
               "listen in mono. If it is not: ";
}

/// The runs that are believed. Neighbors with the same steady offset become one.
std::vector<OffsetRun> joined(const std::vector<OffsetRun>& runs, int sample_rate) {
  std::vector<OffsetRun> result;
  for (const OffsetRun& run : runs) {
    if (is_chance(run, sample_rate)) {
      continue;
    }
    if (result.empty() || drifts(run, sample_rate) || drifts(result.back(), sample_rate) ||
        run.inverted != result.back().inverted ||
        is_late(run.mean() - result.back().mean(), sample_rate)) {
      result.push_back(run);
    } else {
      result.back().join(run);
    }
  }
  return result;
}

/// True if the offset accounts for whatever else cancels.
bool find_lasting_offset(Findings& findings, const stereofield::ChannelOffset& offset) {
  const auto [frames, inverted, confidence] = offset;
  const int rate = findings.analysis().sample_rate;
  const Powers& whole = findings.passages().whole();
  if (!is_late(frames, rate)) {
    if (inverted && !cancels(findings.passages()) && !has_one_inverted_source(findings)) {
      findings.add(Grade::doubtful, answer_in_part,
                   "What the channels share has opposite polarity, and cancels. Listen in mono, "
                   "and try " +
                       findings.route("--invert right") + ".");
    }
    return false;
  }
  const bool sure = confidence >= sure_confidence;
  const bool faulty = inverted ? cancels_as_a_whole(whole) : whole.mono_loss_db() > 10;
  const double notch = notch_hz(frames, rate);
  findings.add(
      faulty ? Grade::faulty : Grade::doubtful, faulty ? answer_no : answer_in_part,
      (sure ? "The " : "One source's ") + lateness(frames, rate) + ", " +
          (inverted ? "with opposite polarity. In mono the bass cancels, with a further notch at " +
                          fixed(2 * notch, 0)
                    : "with the same polarity. In mono that is a comb, with its first notch at " +
                          fixed(notch, 0)) +
          " Hz. " + may_be_meant(frames, rate) +
          (sure ? findings.adopt_if_harmless(repair_of(frames, inverted), "align the channels")
                : "Align that source in the mix."));
  return sure;
}

void add_late_run(Findings& findings, const OffsetRun& run, const std::string& sentences) {
  const bool faulty = run.inverted && cancels_as_a_whole(run.powers);
  findings.add(faulty ? Grade::faulty : Grade::doubtful, faulty ? answer_no : answer_in_part,
               sentences);
}

void name_drift(Findings& findings, const OffsetRun& run) {
  add_late_run(findings, run,
               "The offset between the channels drifts from " + fixed(run.at_start(), 1) + " to " +
                   fixed(run.at_end(), 1) + " frames between " + findings.time(run.stretch.first) +
                   " and " + findings.time(run.stretch.end) +
                   (run.inverted ? ", with opposite polarity" : "") +
                   ", as with two clocks. In mono that is a moving comb, which no one delay "
                   "repairs. Resample one channel, or take only one.");
}

/// `chosen` holds indices of `runs`.
void name_parts(Findings& findings, const std::vector<OffsetRun>& runs,
                const std::vector<std::size_t>& chosen) {
  const Analysis& analysis = findings.analysis();
  const auto repair_at = [&](std::size_t index) {
    return index < runs.size() ? repair_of(runs[index].mean(), runs[index].inverted) : Repair{};
  };
  // A reading is that of most of its second, so a change may lie up to a second inside a run.
  const auto change_before = [&](std::size_t index) {
    const std::int64_t first = index > 0 ? runs[index - 1].stretch.end - analysis.sample_rate : 0;
    const std::int64_t end =
        index < runs.size() ? runs[index].stretch.first + analysis.sample_rate : analysis.frames;
    return Change{{first, end}, index > 0 ? repair_at(index - 1) : Repair{}, repair_at(index)};
  };
  std::vector<Change> changes;
  for (const std::size_t index : chosen) {
    changes.insert(changes.end(), {change_before(index), change_before(index + 1)});
  }
  const std::vector<std::int64_t> edges = locate_changes(findings.excerpt(), changes);
  for (std::size_t n = 0; n < chosen.size(); ++n) {
    const OffsetRun& run = runs[chosen[n]];
    const Stretch located{edges[2 * n], edges[2 * n + 1]};
    const Stretch part = located.frames() > 0 ? located : run.stretch;
    const Places places{{part}, 1, part.frames()};
    add_late_run(findings, run,
                 "The " + lateness(run.mean(), analysis.sample_rate) +
                     (run.inverted ? " and inverted " : " ") + findings.when(places) +
                     ", and in mono that is a comb. " +
                     (n == 0 ? may_be_meant(run.mean(), analysis.sample_rate) : "") +
                     findings.routes(repair_at(chosen[n]), places, 0));
  }
}

} // namespace

bool find_bleed(Findings& findings) {
  const Passages& passages = findings.passages();
  const int rate = findings.analysis().sample_rate;
  // Bleed comes both later and fainter than the sound at the nearer microphone.
  int readings = 0;
  int with_bleed = 0;
  double nearest_db = 200;
  for (const OffsetRun& run : findings.analysis().offset_runs) {
    readings += run.readings;
    if (const double deficit = run.powers.deficit_db(late_side(run.mean()));
        is_late(run.mean(), rate) && deficit > leading_db) {
      with_bleed += run.readings;
      nearest_db = std::min(nearest_db, deficit);
    }
  }
  if (2 * with_bleed <= readings || passages.leading(left_side).empty() ||
      passages.leading(right_side).empty()) {
    return false;
  }
  // Engineers keep bleed 10 dB down, where its comb is slight.
  const bool heard = nearest_db < 10;
  findings.add(heard ? Grade::doubtful : Grade::good, answer_in_part,
               "These are two microphones with bleed: each also picks up the other's source, later "
               "and " +
                   fixed(nearest_db, 0) + " dB down. " +
                   (heard ? "In mono that is a comb, which no one delay or polarity repairs. Turn "
                            "each microphone down while the other's source sounds."
                          : "That is too faint to color the mono sum much."));
  return true;
}

bool find_offsets(Findings& findings) {
  const Analysis& analysis = findings.analysis();
  const int rate = analysis.sample_rate;
  const std::vector<OffsetRun> runs = joined(analysis.offset_runs, rate);
  std::vector<std::size_t> late;
  for (std::size_t index = 0; index < runs.size(); ++index) {
    if (is_late(runs[index], rate)) {
      late.push_back(index);
    }
  }
  const bool lasts = runs.size() == 1 && !drifts(runs[0], rate) && analysis.offset &&
                     !is_late(runs[0].mean() - analysis.offset->frames, rate);
  if (late.empty() || lasts) {
    return analysis.offset && find_lasting_offset(findings, *analysis.offset);
  }

  std::int64_t late_frames = 0;
  for (const std::size_t index : late) {
    findings.explained.push_back(runs[index].stretch);
    late_frames += runs[index].stretch.frames();
  }
  if (const auto drifting =
          std::ranges::find_if(late, [&](std::size_t index) { return drifts(runs[index], rate); });
      drifting != late.end()) {
    name_drift(findings, runs[*drifting]);
  } else {
    const std::int64_t more = std::ssize(late) - std::int64_t{most_named_parts};
    late.resize(std::min(late.size(), most_named_parts));
    name_parts(findings, runs, late);
    if (more > 0) {
      findings.add(Grade::doubtful, answer_in_part,
                   "Then analyze again, for " + counted(more, "more late part") + ".");
    }
  }
  return late_frames > analysis.frames * 9 / 10;
}

} // namespace cli
