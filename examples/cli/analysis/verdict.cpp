#include "verdict.hpp"

#include <array>
#include <cmath>
#include <cstddef>

#include "findings.hpp"
#include "messages.hpp"

namespace cli {
namespace {

void find_faults(Findings& findings) {
  if (find_faint_channel(findings) || find_bleed(findings)) {
    return;
  }
  const bool all_explained = find_offsets(findings);
  if (!all_explained) {
    find_cancellation(findings);
  }
  find_dropouts(findings);
  if (!all_explained && findings.explained.empty() && findings.verdict.grade != Grade::faulty) {
    find_hidden_source(findings);
    find_wide_sound(findings);
  }
  find_imbalance(findings);
}

bool is_whole_file(const Excerpt& excerpt, bool all_read) {
  return all_read && excerpt.range().is_whole();
}

/// The last sentences of a verdict. `plain` is whether nothing was found.
std::string conclusion(const Findings& findings, bool plain, bool all_read) {
  const double loss = findings.passages().whole().mono_loss_db();
  const bool whole_file = is_whole_file(findings.excerpt(), all_read);
  if (plain && loss < 1e-6) {
    return whole_file
               ? "Both channels are the same: the file is dual mono. One channel would hold it all."
               : "In what was read, both channels are the same.";
  }
  if (loss >= 60) {
    return "In mono, nothing is left of it.";
  }
  const bool differs = std::abs(loss - findings.analysis().mono_loss_db) >= 0.1;
  std::string loses = std::string("In mono, ") + (whole_file ? "the whole file" : "what was read") +
                      " loses " + fixed(loss, 1) + (differs ? " dB, DC and rumble aside." : " dB.");
  if (!plain) {
    return loses;
  }
  // The bound is that of what prints as 3.0.
  if (loss >= 3.05) {
    return "No passage cancels, but the sound is wide. " + loses +
           " That is more than the 3 dB of unrelated channels, so listen in mono.";
  }
  return "Nothing cancels. " + loses +
         (all_read ? " Up to 3 dB is normal, so there is nothing to do." : "");
}

Verdict judge_what_was_read(const Analysis& analysis, Excerpt& excerpt, bool all_read) {
  if (analysis.passages.is_silent()) {
    return {Grade::silent, "Nothing to judge.",
            is_whole_file(excerpt, all_read) ? "The file is silent. Check that it is the right one."
                                             : "What was read is silent."};
  }
  if (analysis.channels == 1) {
    return {Grade::good, "Yes.", all_read ? "The file is already mono." : "What was read is mono."};
  }
  Findings findings(analysis, excerpt);
  find_faults(findings);
  findings.verdict.reason += conclusion(findings, findings.verdict.reason.empty(), all_read);
  return findings.verdict;
}

} // namespace

const char* name_of(Grade grade) {
  return std::array{"silent", "good", "doubtful", "faulty"}.at(static_cast<std::size_t>(grade));
}

Verdict judge(const Analysis& analysis, Excerpt& excerpt) {
  std::string unread = excerpt.reader().unread_sound();
  unread = unread.empty() ? excerpt.reader().non_finite_samples() : unread;
  Verdict verdict = judge_what_was_read(analysis, excerpt, unread.empty());
  if (!unread.empty()) {
    verdict.reason = "The file " + unread + ", so not all of it was judged. " + verdict.reason;
    if (verdict.grade < Grade::doubtful) {
      verdict.grade = Grade::doubtful;
      verdict.answer = "Not known.";
    }
  }
  return verdict;
}

} // namespace cli
