#include "verdict.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "labels.hpp"
#include "messages.hpp"

namespace cli {
namespace {

/// A whole file below this loses more than 4.5 dB in mono, if its channels are equally loud.
constexpr double cancelling_correlation = -0.3;

/// An offset counts if its first notch is below this.
constexpr double highest_notch_hz = 18'000;

/// From this correlation of the aligned channels, one offset holds for the program as a whole.
constexpr double sure_confidence = 0.6;

/// "for 2.0 s in all, first at 0:01.00"
std::string when(const Extent& extent, int sample_rate) {
  return "for " + fixed(static_cast<double>(extent.frames) / sample_rate, 1) +
         " s in all, first at " + clock_time(static_cast<double>(extent.first_frame) / sample_rate);
}

/// Crosstalk into a dead channel can be inverted too, and cancels next to nothing.
bool cancels_as_a_whole(const Powers& whole) {
  return whole.correlation() < cancelling_correlation && whole.mono_loss_db() > 4;
}

class Judge {
public:
  explicit Judge(const Analysis& analysis) : analysis_(&analysis), passages_(&analysis.passages) {}

  Verdict run() {
    if (!find_dead_channel()) {
      const bool explained = find_offset();
      if (!explained) {
        find_cancellation();
      }
      find_dropouts();
      if (!explained && verdict_.grade != Grade::faulty) {
        find_wide_sound();
      }
    }
    return conclude();
  }

private:
  /// The first of the worst findings gives the answer.
  void add(Grade grade, const std::string& answer, const std::string& sentences) {
    if (grade > verdict_.grade) {
      verdict_.grade = grade;
      verdict_.answer = answer;
    }
    verdict_.reason += sentences + " ";
  }

  /// Far below the other, or well below it and too steady to be part of the program.
  bool find_dead_channel() {
    const Powers& whole = passages_->whole();
    const Side side = whole.ll < whole.rr ? left_side : right_side;
    const double deficit = whole.deficit_db(side);
    const bool only_noise = passages_->range_db(side) <= 3 && std::abs(whole.correlation()) < 0.5 &&
                            deficit > (passages_->range_db(other(side)) > 6 ? 10 : 20);
    if (deficit <= 30 && !only_noise) {
      return false;
    }
    verdict_.repair.dead = side;
    add(Grade::faulty, "Yes, but a channel is missing.",
        "The " + side_name(side) + " channel is dead throughout" +
            (deficit < 70 ? ", with only hiss, hum or crosstalk " + fixed(deficit, 0) + " dB down"
                          : "") +
            ". Check its source, or run fix to put the " + side_name(other(side)) + " on both.");
    return true;
  }

  /// True if the offset accounts for whatever else cancels.
  bool find_offset() {
    if (!analysis_->offset) {
      return false;
    }
    const auto [frames, inverted, confidence] = *analysis_->offset;
    const double notch_hz = analysis_->sample_rate / (2 * std::abs(frames));
    const bool late = notch_hz < std::min(highest_notch_hz, analysis_->sample_rate * 0.5);
    const bool sure = confidence >= sure_confidence;
    const bool cancels = cancels_as_a_whole(passages_->whole());
    if (!late) {
      verdict_.repair.inverted = inverted && cancels && sure;
      verdict_.repair.offset_frames =
          verdict_.repair.inverted && std::abs(frames) > 0.05 ? frames : 0;
      if (inverted && !cancels) {
        add(Grade::doubtful, "Only in part.",
            "What the channels share has opposite polarity, and cancels. Listen in mono, and try "
            "route --invert right.");
      }
      return false;
    }
    if (sure) {
      verdict_.repair.inverted = inverted;
      verdict_.repair.offset_frames = frames;
    }
    const bool faulty = inverted ? cancels : passages_->whole().mono_loss_db() > 10;
    add(faulty ? Grade::faulty : Grade::doubtful, faulty ? "No." : "Only in part.",
        std::string(sure ? "The " : "One source's ") +
            side_name(frames > 0 ? right_side : left_side) + " channel is " +
            offset_label(frames, analysis_->sample_rate) + " late, " +
            (inverted
                 ? "with opposite polarity. In mono the bass cancels, with a further notch at " +
                       fixed(2 * notch_hz, 0)
                 : "with the same polarity. In mono that is a comb, with its first notch at " +
                       fixed(notch_hz, 0)) +
            " Hz. " + (sure ? "Run fix to align the channels." : "Align that source in the mix."));
    return sure;
  }

  void find_cancellation() {
    const std::string found = cancellation(*passages_, analysis_->sample_rate);
    if (found.empty()) {
      return;
    }
    // A tone has no offset to find.
    const bool plain = !analysis_->offset && passages_->whole().correlation() < -0.9;
    verdict_.repair.inverted = verdict_.repair.inverted || plain;
    add(Grade::faulty, "No.",
        found + (verdict_.repair.inverted ? " Run fix to invert one."
                                          : " Invert one channel there, or narrow the sound."));
  }

  void find_dropouts() {
    const std::array without{passages_->without(left_side), passages_->without(right_side)};
    const Extent both = passages_->two_sided();
    // Speakers take turns, and share nothing when they overlap.
    if (!without[0].empty() && !without[1].empty() &&
        (both.frames < 2 * (without[0].frames + without[1].frames) ||
         std::abs(both.powers.correlation()) < 0.1)) {
      add(Grade::good, "",
          "Each side has a source of its own, as with two speakers. Mix them down if both ears "
          "should hear both.");
      return;
    }
    for (const Side side : {left_side, right_side}) {
      if (!without.at(side).empty()) {
        add(Grade::faulty, "Yes, but a channel is missing.",
            "The " + side_name(side) + " channel is dead " +
                when(without.at(side), analysis_->sample_rate) +
                ". Fill it from the other channel there.");
      }
    }
  }

  void find_wide_sound() {
    if (const Extent wide = passages_->wide(); !wide.empty()) {
      add(Grade::doubtful, "Only in part.",
          "Wide sound loses " + fixed(wide.powers.mono_loss_db(), 0) + " dB " +
              when(wide, analysis_->sample_rate) +
              ". Listen in mono there, and narrow it if it is missed.");
    }
    std::vector<std::string> bands;
    bool only_bass = true;
    for (const auto& band : analysis_->bands) {
      if (analysis_->matters(band)) {
        bands.push_back(band_label(band.center_hz));
        only_bass = band.center_hz <= 250;
      }
    }
    if (!bands.empty()) {
      add(Grade::doubtful, "Only in part.",
          "The channels cancel around " + listed(bands) + ", so the tone will change. " +
              (only_bass ? "Check the polarity of the bass in the mix."
                         : "Narrow that range, as width --bands does."));
    }
  }

  Verdict conclude() {
    const double loss = passages_->whole().mono_loss_db();
    if (verdict_.grade == Grade::good && loss < 1e-6) {
      return {Grade::good, "Yes.",
              "Both channels are the same: the file is dual mono. One channel would hold it all."};
    }
    const bool plain = verdict_.reason.empty();
    verdict_.reason += std::string(plain ? "Nothing cancels. " : "") +
                       (loss >= 60 ? "In mono, nothing is left of it."
                                   : "In mono, the whole file loses " + fixed(loss, 1) + " dB.") +
                       (plain ? " Up to 3 dB is normal, so there is nothing to do." : "");
    return verdict_;
  }

  const Analysis* analysis_;
  const Passages* passages_;
  Verdict verdict_{Grade::good, "Yes.", ""};
};

} // namespace

const char* name_of(Grade grade) {
  return std::array{"silent", "good", "doubtful", "faulty"}.at(static_cast<std::size_t>(grade));
}

std::string cancellation(const Passages& passages, int sample_rate) {
  const Extent extent = passages.cancelling();
  const bool whole = !passages.is_silent() && cancels_as_a_whole(passages.whole());
  if (!whole && extent.empty()) {
    return "";
  }
  const bool everywhere = extent.empty() || passages.whole().correlation() < -0.9;
  return "The channels are out of phase " +
         (everywhere ? "on the whole" : when(extent, sample_rate)) + ", and cancel each other.";
}

Verdict judge(const Analysis& analysis) {
  if (analysis.passages.is_silent()) {
    return {Grade::silent, "Nothing to judge.",
            "The file is silent. Check that it is the right one."};
  }
  if (analysis.channels == 1) {
    return {Grade::good, "Yes.", "The file is already mono."};
  }
  return Judge(analysis).run();
}

} // namespace cli
