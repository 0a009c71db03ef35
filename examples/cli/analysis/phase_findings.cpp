// Sound that cancels in mono: throughout, in passages, or in some octaves.

#include <cmath>

#include "findings.hpp"
#include "labels.hpp"
#include "messages.hpp"

namespace cli {

/// Below a correlation of -0.3, equally loud channels lose over 4.5 dB. Crosstalk into a dead
/// channel can be inverted too, but cancels next to nothing.
bool cancels_as_a_whole(const Powers& whole) {
  return whole.correlation() < -0.3 && whole.mono_loss_db() > 4;
}

bool cancels(const Passages& passages) {
  return (!passages.is_silent() && cancels_as_a_whole(passages.whole())) ||
         !passages.cancelling().empty();
}

bool has_one_inverted_source(const Findings& findings) {
  return findings.analysis().hidden_source.frames > 0 &&
         findings.passages().whole().correlation() > 0;
}

namespace {

/// The inversion that the whole file's readings point to, if they are sure of one.
std::optional<Repair> sure_inversion(const Analysis& analysis) {
  const Powers& whole = analysis.passages.whole();
  if (!analysis.offset) { // a tone has no offset to find
    return whole.correlation() < -0.9 ? std::optional(Repair{.inverted = true}) : std::nullopt;
  }
  const auto [frames, inverted, confidence] = *analysis.offset;
  if (!inverted || confidence < sure_confidence || !cancels_as_a_whole(whole)) {
    return std::nullopt;
  }
  return Repair{.inverted = true, .offset_frames = std::abs(frames) > 0.05 ? frames : 0};
}

} // namespace

void find_cancellation(Findings& findings) {
  const Passages& passages = findings.passages();
  if (!cancels(passages)) {
    return;
  }
  const auto add = [&](const std::string& where, const std::string& advice) {
    findings.add(Grade::faulty, answer_no,
                 "The channels are out of phase " + where + ", and cancel each other. " + advice);
  };
  std::string advice = "Invert one channel there, or narrow the sound.";
  if (const std::optional<Repair> repair = sure_inversion(findings.analysis())) {
    advice = findings.adopt_if_harmless(*repair, "invert one");
  }
  const Extent extent = passages.cancelling();
  if (!findings.verdict.repair.empty() || extent.empty()) {
    add("on the whole", advice);
  } else if (const Places& places = findings.places().cancelling; places.count > 0) {
    add(findings.when(places), findings.routes({.inverted = true}, places, 0));
  } else if (findings.explained.empty()) {
    add(findings.when(extent), advice);
  }
}

void find_hidden_source(Findings& findings) {
  const auto [span, frames] = findings.analysis().hidden_source;
  if (frames > 0) {
    findings.add(Grade::doubtful, answer_in_part,
                 "A source seems to be inverted under the rest, for " +
                     fixed(findings.analysis().seconds(frames), 1) + " s in all between " +
                     findings.time(span.first) + " and " + findings.time(span.end) +
                     ". In mono it is gone while the rest plays on. Listen there, and check its "
                     "polarity in the mix.");
  }
}

void find_wide_sound(Findings& findings) {
  const auto add = [&](const std::string& sentence, const char* advice) {
    findings.add(Grade::doubtful, answer_in_part,
                 has_one_inverted_source(findings) ? sentence : sentence + " " + advice);
  };
  if (const Extent wide = findings.passages().wide(); !wide.empty()) {
    add("Wide sound loses " + fixed(wide.powers.mono_loss_db(), 0) + " dB " + findings.when(wide) +
            ".",
        "Listen in mono there, and narrow it if it is missed.");
  }
  std::vector<std::string> bands;
  bool only_bass = true;
  for (const auto& band : findings.analysis().bands) {
    if (findings.analysis().matters(band)) {
      bands.push_back(band_label(band.center_hz));
      only_bass = band.center_hz <= 250;
    }
  }
  if (!bands.empty()) {
    add("The channels cancel around " + listed(bands) + ", so the tone will change.",
        only_bass ? "Check the polarity of the bass in the mix."
                  : "Narrow that range, as width --bands does.");
  }
}

} // namespace cli
