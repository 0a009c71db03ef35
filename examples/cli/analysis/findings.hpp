#pragma once

// The kinds of finding that a verdict is made of.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "locate.hpp"
#include "verdict.hpp"

namespace cli {

inline constexpr const char* answer_no = "No.";
inline constexpr const char* answer_in_part = "Only in part.";
inline constexpr const char* answer_missing = "Yes, but a channel is missing.";

/// A verdict in the making, and the wording that its findings share.
class Findings {
public:
  /// Both must outlive it.
  Findings(const Analysis& analysis, Excerpt& excerpt) : analysis_(&analysis), excerpt_(&excerpt) {}

  Verdict verdict{Grade::good, "Yes.", ""};

  /// Where an offset that has been named accounts for what cancels.
  std::vector<Stretch> explained;

  [[nodiscard]] const Analysis& analysis() const { return *analysis_; }
  [[nodiscard]] const Passages& passages() const { return analysis_->passages; }
  [[nodiscard]] Excerpt& excerpt() const { return *excerpt_; }

  /// The first of the worst findings gives the answer.
  void add(Grade grade, const std::string& answer, const std::string& sentences);

  /// The first call plays the excerpt.
  const FaultPlaces& places();

  /// Makes the repair the verdict's own, and returns "Run fix to ...".
  std::string adopt(const Repair& repair, const std::string& deed);

  /// The same as `adopt` if the repair harms no part. If it does, the sentence says where.
  std::string adopt_if_harmless(const Repair& repair, const std::string& deed);

  /// "`route IN OUT --invert right --from 3.98 --to 6.01`", with the channels that were chosen.
  /// Without a stretch it covers the excerpt.
  [[nodiscard]] std::string route(const std::string& options,
                                  const std::optional<Stretch>& stretch = {}) const;

  /// "Run `route ...` and `route ...`", for the first few places, each widened by `margin` frames.
  [[nodiscard]] std::string routes(const Repair& repair, const Places& places,
                                   std::int64_t margin) const;

  /// "0:01.00"
  [[nodiscard]] std::string time(std::int64_t frame) const;

  /// "for 2.0 s from 0:01.00", or "for 2.0 s in all, first at 0:01.00"
  [[nodiscard]] std::string when(const Places& places) const;
  [[nodiscard]] std::string when(const Extent& extent) const;

private:
  const Analysis* analysis_;
  Excerpt* excerpt_;
  std::optional<FaultPlaces> places_;
};

/// "--offset-frames 4.00 --invert right"
std::string options_for(const Repair& repair);

/// Whether these sums are those of channels that oppose each other.
bool cancels_as_a_whole(const Powers& whole);

/// Whether one source is inverted in a mix that is in phase. Inverting a channel would then cancel
/// the mix, and narrowing would remove that source, so neither is advised.
bool has_one_inverted_source(const Findings& findings);

// Each of these adds what it finds. One that returns true has accounted for the rest of its kind.

bool find_faint_channel(Findings& findings);
void find_dropouts(Findings& findings);
void find_imbalance(Findings& findings);

bool find_bleed(Findings& findings);
bool find_offsets(Findings& findings);

void find_cancellation(Findings& findings);
void find_hidden_source(Findings& findings);
void find_wide_sound(Findings& findings);

} // namespace cli
