#include "quantizer.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace cli {

// NOLINTNEXTLINE(cert-*): dither from a fixed seed makes a run repeatable
Quantizer::Quantizer(const AudioFormat& format, bool dither, const TimeRange& changed)
    : format_(format), dither_(dither), changed_(changed) {}

/// Triangular, two steps wide: the error's mean and power then do not depend on the signal.
void Quantizer::add_dither(std::span<double> samples) {
  const double step = std::ldexp(1.0, 1 - integer_bits(format_.code));
  const double scale = step * 0x1p-32;
  const std::int64_t first = changed_.first_frame(format_.sample_rate);
  const std::int64_t end = changed_.end_frame(format_.sample_rate);
  for (double& sample : samples) {
    if (const std::int64_t frame = samples_done_++ / format_.channels;
        (frame < first || frame >= end) && std::floor(sample / step) * step == sample) {
      continue;
    }
    const std::uint64_t bits = random_();
    sample += (static_cast<double>(bits >> 32U) - static_cast<double>(bits & 0xFFFF'FFFFU)) * scale;
  }
}

std::span<const int> Quantizer::operator()(std::span<double> samples) {
  if (dither_) {
    add_dither(samples);
  }
  const int bits = integer_bits(format_.code);
  const double full_scale = std::ldexp(1.0, bits - 1);
  const double to_top_bits = std::ldexp(1.0, 32 - bits);
  // A-law and u-law tables have no entry for the most negative integer.
  const bool companded = sample_format_of(format_.code) == SF_FORMAT_ULAW ||
                         sample_format_of(format_.code) == SF_FORMAT_ALAW;
  const double lowest = companded ? 1 - full_scale : -full_scale;
  constexpr double rounder = 0x1.8p52; // adding it leaves no bits for a fraction

  integers_.resize(samples.size());
  std::int64_t clipped = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    double step = samples[i] * full_scale + rounder - rounder;
    if (!(step >= lowest && step < full_scale)) [[unlikely]] {
      // One step too far is no loss, nor one more of dither. Inverting the lowest integer does
      // that.
      const double held = std::isnan(step) ? 0 : std::clamp(step, lowest, full_scale - 1);
      clipped += std::abs(step - held) > (dither_ ? 2 : 1) ? 1 : 0;
      step = held;
    }
    integers_[i] = static_cast<int>(step * to_top_bits);
    samples[i] = step / full_scale;
  }
  clipped_ += clipped;
  return integers_;
}

} // namespace cli
