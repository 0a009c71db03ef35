// Channels that are dead, drop out, or are out of balance.

#include <array>
#include <cmath>

#include "findings.hpp"
#include "labels.hpp"
#include "messages.hpp"
#include "trial.hpp"

namespace cli {
namespace {

constexpr const char* mix_down = "Mix them down if both ears should hear both.";

/// Far below the other, or well below it and too steady to be part of the program.
bool seems_dead(const Passages& passages, Side side) {
  const double deficit = passages.whole().deficit_db(side);
  return deficit > 30 ||
         (passages.range_db(side) <= 3 && std::abs(passages.whole().correlation()) < 0.5 &&
          deficit > (passages.range_db(other(side)) > 6 ? 10 : 20));
}

/// What to do about a channel that holds no more than noise and a moment of something else.
std::string advice_on_dead(Findings& findings, Side side, const OwnSound& own) {
  const Repair repair{.dead = side};
  const std::string deed = "put the " + side_name(other(side)) + " on both";
  const std::string by_hand = findings.route(options_for(repair)) + " will " + deed + ".";
  if (!own.any.empty()) {
    return "But it holds something near " + findings.time(own.any.first_frame) +
           ", so fix keeps it. If that is not wanted, " + by_hand;
  }
  // The room's sound in a side channel is as steady as hiss, but louder.
  if (findings.passages().whole().deficit_db(side) < (own.is_hum ? 20 : 25)) {
    return "That is loud enough to be the side of a raw mid/side file, so fix keeps it. If it is, "
           "run decode. If not, " +
           by_hand;
  }
  return "Check its source. " + findings.adopt(repair, deed);
}

} // namespace

bool find_faint_channel(Findings& findings) {
  const Passages& passages = findings.passages();
  const Side side = passages.whole().fainter();
  if (!seems_dead(passages, side)) {
    return false;
  }
  const OwnSound own = own_sound(findings.excerpt(), side, passages.program_db());
  const double deficit = passages.whole().deficit_db(side);
  const std::string channel = "The " + side_name(side) + " channel is ";
  // The windows around a click cover less time than this, and those around a word more.
  if (findings.analysis().seconds(own.clear.frames) < 0.6) {
    findings.add(Grade::faulty, answer_missing,
                 channel + "dead throughout" +
                     (deficit < 70
                          ? ", with only hiss, hum or crosstalk " + fixed(deficit, 0) + " dB down"
                          : "") +
                     ". " + advice_on_dead(findings, side, own));
    return true;
  }
  if (std::abs(own.clear.powers.correlation()) > 0.5 && !passages.without(side).empty()) {
    return false; // the channel worked for a while, and the rest is a dropout
  }
  findings.add(Grade::doubtful, "Yes, but one channel is mostly silent.",
               channel + fixed(deficit, 0) + " dB below the other, but has sound of its own " +
                   findings.when(own.clear) + ", as a second speaker would. " + mix_down);
  return true;
}

void find_dropouts(Findings& findings) {
  const Passages& passages = findings.passages();
  const std::array quiet{passages.quiet(left_side), passages.quiet(right_side)};
  const std::array without{passages.without(left_side), passages.without(right_side)};
  const std::int64_t one_sided = quiet[0].frames + quiet[1].frames;
  const Extent both = passages.two_sided();
  // Speakers take turns, and share nothing when they overlap.
  const bool unrelated = !both.empty() && std::abs(both.powers.correlation()) < 0.1;
  const bool take_turns = !quiet[0].empty() && !quiet[1].empty();
  if ((take_turns && (both.frames < 2 * one_sided || unrelated)) ||
      (one_sided > 0 && without[0].empty() && without[1].empty())) {
    findings.add(Grade::good, "",
                 std::string("Each side has a source of its own, as with two speakers. ") +
                     mix_down);
    return;
  }
  for (const Side side : {left_side, right_side}) {
    if (without.at(side).empty()) {
      continue;
    }
    const Places& places = findings.places().without.at(side);
    // The margin puts the crossfades where both channels have sound.
    const std::int64_t margin = findings.analysis().sample_rate / 10;
    findings.add(
        Grade::faulty, answer_missing,
        "The " + side_name(side) + " channel is dead " +
            (places.count == 0
                 ? findings.when(without.at(side)) + ". Fill it from the other channel there."
                 : findings.when(places) + ". " + findings.routes({.dead = side}, places, margin)));
  }
}

void find_imbalance(Findings& findings) {
  const Powers& whole = findings.passages().whole();
  const Side side = whole.fainter();
  const auto& offset = findings.analysis().offset;
  const bool one_source =
      std::abs(whole.correlation()) > 0.9 || (offset && offset->confidence > 0.9);
  // The bound is that of what prints as 3.0.
  if (!one_source || whole.deficit_db(side) < 2.95 || !findings.passages().leading(side).empty() ||
      !findings.passages().without(side).empty()) {
    return;
  }
  const std::string trim = fixed(whole.deficit_db(side), 1);
  findings.add(Grade::good, "",
               "One source is on both channels, with the " + side_name(side) + " " + trim +
                   " dB fainter. If it belongs in the center, run " +
                   findings.route("--gain-db " + (side == left_side ? trim + ",0" : "0," + trim)) +
                   ".");
}

} // namespace cli
