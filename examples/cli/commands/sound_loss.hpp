#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "analysis/powers.hpp"
#include "messages.hpp"

namespace cli {

/// The power of a stream without its DC, which is no sound.
class SoundPower {
public:
  /// Whole frames, interleaved. One channel stands for both.
  void add(std::span<const double> samples, std::size_t channels) {
    SoundPower total = *this; // samples cannot alias a local, so it stays in registers
    for (std::size_t i = 0; i < samples.size(); i += channels) {
      const double left = samples[i];
      const double right = samples[i + channels - 1];
      if (std::abs(left) + std::abs(right) < 0x1p41) { // false for NaN too
        total.products_ = total.products_ + Powers{left * left, right * right, left * right, 1};
        total.sums_ = {total.sums_[0] + left, total.sums_[1] + right};
      }
    }
    *this = total;
  }

  /// `gains` are taken out of each channel.
  [[nodiscard]] Powers powers(std::array<double, 2> gains = {1, 1}) const {
    const auto frames = static_cast<double>(std::max<std::int64_t>(products_.frames, 1));
    const auto centered = [&](double product, Side a, Side b) {
      return (product - sums_.at(a) * sums_.at(b) / frames) / (gains.at(a) * gains.at(b));
    };
    return {centered(products_.ll, left_side, left_side),
            centered(products_.rr, right_side, right_side),
            centered(products_.lr, left_side, right_side), products_.frames};
  }

  /// Whether there is more than DC, and than the rounding of its removal.
  [[nodiscard]] bool has_sound() const { return powers().level_db() > products_.level_db() - 90; }

private:
  Powers products_;
  std::array<double, 2> sums_{};
};

/// Tells when a result has lost nearly all of its input's sound, and why that is likely.
struct SoundLoss {
  static constexpr double most_db = 30;

  SoundPower input;
  SoundPower processed;
  SoundPower written; ///< after rounding to the output's sample format

  /// A clause about the input, unless the result is loud enough. `gains` are those that the user
  /// asked for. A boost is not counted, since it may cover only a range, or clip.
  [[nodiscard]] std::optional<std::string> account(std::array<double, 2> gains) const {
    gains = {std::min(gains[0], 1.0), std::min(gains[1], 1.0)};
    const Powers in = input.powers();
    const auto is_lost = [&](const SoundPower& result) {
      return input.has_sound() && (result.powers().level_db() <= Powers{}.level_db()
                                       ? in.level_db() > Powers{}.level_db() + most_db
                                       : result.powers(gains).level_db() < in.level_db() - most_db);
    };
    if (!is_lost(processed) && !is_lost(written)) {
      return std::nullopt;
    }
    return "comes out over " + fixed(most_db, 0) + " dB quieter, " +
           (is_lost(processed) ? cause_in(in)
                               : "since the result is too faint for the sample format (--format "
                                 "float keeps it)");
  }

private:
  static std::string cause_in(const Powers& in) {
    if (in.deficit_db(in.fainter()) > 20) {
      return std::string("probably since all its sound is in the ") +
             (in.fainter() == left_side ? "right" : "left") +
             " channel, and these settings drop that";
    }
    if (in.correlation() < -0.9) {
      return "probably since its channels have opposite polarity, and cancel (fix mends that)";
    }
    return in.correlation() > 0.9
               ? "probably since it is mono, and these settings remove the one source that it has"
               : "since these settings remove nearly all of its sound";
  }
};

} // namespace cli
