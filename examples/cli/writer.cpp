#include "writer.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>

#include "messages.hpp"

namespace cli {

// NOLINTNEXTLINE(cert-*): dither from a fixed seed makes a run repeatable
Writer::Writer(const std::string& path, FormatRequest request, const Reader& input, int channels)
    : output_(path), replaces_input_(output_.replaces(input.file())), dither_(request.dither) {
  if (output_.is_stream() && request.container == 0 &&
      !std::filesystem::path(path).has_extension()) {
    request.container = SF_FORMAT_WAV;
  }
  info_ = choose_output_format(path, request, input.info(), channels);
  sound_ = output_.file().open_sound(SFM_WRITE, info_);
  output_.file().check();
  if (!sound_) {
    throw FileError(path, sf_strerror(nullptr));
  }
  if (container_of(info_.format) != SF_FORMAT_RF64) {
    sf_command(sound_.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE); // it holds the time of day
  } else if (input.info().frames == unknown_length) {
    sf_command(sound_.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
  }
  input.metadata().copy_to(sound_.get(), info_.format);
}

void Writer::write(std::span<double> samples) {
  if (dither_) {
    add_dither(samples);
  }
  const auto count = static_cast<sf_count_t>(samples.size());
  const bool integers = integer_bits(info_.format) > 0;
  if (!integers && !is_floating_point(info_.format)) {
    std::ranges::replace_if(
        samples, [](double sample) { return !(std::abs(sample) < 0x1p15); },
        0.0); // would derail an encoder
  }
  const sf_count_t written =
      integers ? write_integers(samples) : sf_write_double(sound_.get(), samples.data(), count);
  output_.file().check();
  if (written != count) {
    throw FileError(output_.file().name(), sf_strerror(sound_.get()));
  }
}

/// Triangular, two steps wide: the error's mean and power then do not depend on the signal.
void Writer::add_dither(std::span<double> samples) {
  const double scale = std::ldexp(0x1p-32, 1 - integer_bits(info_.format));
  for (double& sample : samples) {
    const std::uint64_t bits = random_();
    sample += (static_cast<double>(bits >> 32U) - static_cast<double>(bits & 0xFFFF'FFFFU)) * scale;
  }
}

/// libsndfile's own conversion truncates, and scales differently on the way in and out.
sf_count_t Writer::write_integers(std::span<const double> samples) {
  const int bits = integer_bits(info_.format);
  const double full_scale = std::ldexp(1.0, bits - 1);
  const double to_top_bits = std::ldexp(1.0, 32 - bits);
  // A-law and u-law tables have no entry for the most negative integer.
  const bool companded = sample_format_of(info_.format) == SF_FORMAT_ULAW ||
                         sample_format_of(info_.format) == SF_FORMAT_ALAW;
  const double lowest = companded ? 1 - full_scale : -full_scale;
  constexpr double rounder = 0x1.8p52; // adding it leaves no bits for a fraction

  integers_.resize(samples.size());
  std::int64_t clipped = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    double step = samples[i] * full_scale + rounder - rounder;
    if (!(step >= lowest && step < full_scale)) [[unlikely]] {
      clipped += std::isnan(step) ? 0 : 1;
      step = std::isnan(step) ? 0 : std::clamp(step, lowest, full_scale - 1);
    }
    integers_[i] = static_cast<int>(step * to_top_bits);
  }
  clipped_ += clipped;
  return sf_write_int(sound_.get(), integers_.data(), static_cast<sf_count_t>(integers_.size()));
}

void Writer::commit() {
  // FLAC writes its header with the first sample, so a file without any needs this.
  if (container_of(info_.format) == SF_FORMAT_FLAC) {
    sf_command(sound_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
  }
  if (const int error = sf_close(sound_.release()); error != SF_ERR_NO_ERROR) {
    output_.file().check();
    throw FileError(output_.file().name(), sf_error_number(error));
  }
  output_.commit(replaces_input_);
  if (clipped_ > 0) {
    warn(output_.file().name(),
         counted(clipped_, "sample") + " clipped; --format float keeps the peaks");
  }
}

} // namespace cli
