#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "analysis/high_pass.hpp"
#include "analysis/verdict.hpp"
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

/// Compares an effect's result with its input, and tells what sound it lacks.
class SoundLoss {
public:
  /// `gains` are those that the user asked for. A boost is not counted, since it may cover only a
  /// range, or clip.
  SoundLoss(int sample_rate, std::array<double, 2> gains, bool can_cancel)
      : sample_rate_(sample_rate), can_cancel_(can_cancel),
        gains_{std::min(gains[0], 1.0), std::min(gains[1], 1.0)},
        audible_in_(rumble_hz, sample_rate), audible_out_(audible_in_), passages_(sample_rate) {}

  /// The two are in step.
  void add(Block in, Block out) {
    input_.add({in.samples, 2 * in.frames}, 2);
    processed_.add({out.samples, 2 * out.frames}, 2);
    if (can_cancel_) {
      const Block heard = audible_out_(out);
      stereofield::StereoMatrix<double>::gains(1 / gains_[0], 1 / gains_[1]).process(heard);
      passages_.add(audible_in_(in), heard);
    }
  }

  /// The result after rounding to the output's sample format.
  void add_written(std::span<const double> samples, std::size_t channels) {
    written_.add(samples, channels);
  }

  /// What the effect puts out after the file's end.
  void add_cut_off(Block out) {
    constexpr double faintest = 1e-3; // -60 dBFS
    for (std::size_t i = 0; i < 2 * out.frames; i += 2) {
      cut_off_frames_ +=
          std::max(std::abs(out.samples[i]), std::abs(out.samples[i + 1])) > faintest ? 1 : 0;
    }
  }

  /// Adds what it has found to `losses`. Each completes "the file ...".
  [[nodiscard]] std::vector<std::string> account(std::vector<std::string> losses) const {
    if (is_lost(processed_) || is_lost(written_)) {
      losses.push_back("comes out over " + fixed(most_db, 0) + " dB quieter, " + likely_cause());
    } else if (cancels(passages_)) {
      losses.emplace_back(
          "has sound that is out of phase, and cancels in the mixdown (see analyze)");
    }
    if (const double ms = 1000.0 * cut_off_frames_ / sample_rate_; ms > most_cut_off_ms) {
      losses.push_back("has " + fixed(ms, 0) + " ms of sound that the delay pushes past its end");
    }
    return losses;
  }

private:
  static constexpr double most_db = 30;
  static constexpr double most_cut_off_ms = 10;

  [[nodiscard]] bool is_lost(const SoundPower& result) const {
    const double in_db = input_.powers().level_db();
    return input_.has_sound() && (result.powers().level_db() <= Powers{}.level_db()
                                      ? in_db > Powers{}.level_db() + most_db
                                      : result.powers(gains_).level_db() < in_db - most_db);
  }

  [[nodiscard]] std::string likely_cause() const {
    if (!is_lost(processed_)) {
      return "since the result is too faint for the sample format (--format float keeps it)";
    }
    const Powers in = input_.powers();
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

  int sample_rate_;
  bool can_cancel_;
  std::array<double, 2> gains_;
  SoundPower input_;
  SoundPower processed_;
  SoundPower written_;
  HighPass audible_in_;
  HighPass audible_out_;
  Passages passages_;
  int cut_off_frames_ = 0;
};

} // namespace cli
