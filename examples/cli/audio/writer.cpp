#include "writer.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "messages.hpp"

namespace cli {
namespace {

FormatRequest with_default_container(FormatRequest request, const std::string& path,
                                     bool is_stream) {
  if (is_stream && request.container == 0 && !std::filesystem::path(path).has_extension()) {
    request.container = SF_FORMAT_WAV;
  }
  return request;
}

} // namespace

Writer::Writer(const std::string& path, const FormatRequest& request, const Reader& input,
               int channels, const TimeRange& changed)
    : input_(&input), output_(path), replaces_input_(output_.replaces(input.file())),
      format_(choose_output_format(path, with_default_container(request, path, output_.is_stream()),
                                   input.format(), channels)),
      same_channels_(channels == input.format().channels && !input.is_rearranged()),
      placement_(placement_for(false)),
      cursor_({&output_.file(), placement_.room(), placement_.room()}),
      encoder_(open_encoder(cursor_, format_)), quantizer_(format_, request.dither, changed) {
  if (replaces_input_ && output_.is_stream()) {
    throw FileError(input.name(), "is also where the output is redirected; name it as OUT instead");
  }
  protect_input();
}

Placement Writer::placement_for(bool same_samples) const {
  return place_metadata(input_->layout(), input_->metadata(), format_,
                        {same_channels_, same_samples});
}

void Writer::protect_input() const {
  if (const std::string cause = input_->shortfall(); replaces_input_ && !cause.empty()) {
    throw FileError(input_->name(),
                    cause + ", so it is not replaced; name another OUT to get what can be read");
  }
}

void Writer::write(std::span<double> samples) {
  if (integer_bits(format_.code) > 0) {
    encoder_->write(quantizer_(samples));
  } else {
    if (is_perceptual(format_.code)) {
      // These would derail an encoder.
      std::ranges::replace_if(
          samples, [](double sample) { return !(std::abs(sample) < 0x1p15); }, 0.0);
    }
    encoder_->write(samples);
  }
  check_length(output_.file().name(), format_.code,
               static_cast<double>(cursor_.slice().end + std::ssize(placement_.trailing)));
}

void Writer::commit(bool same_samples) {
  protect_input();
  encoder_->finish();
  bool loudness_removed = false;
  if (Placement whole = placement_for(true);
      same_samples && same_channels_ && quantizer_.clipped() == 0) {
    placement_ = std::move(whole);
  } else {
    loudness_removed = !placement_.has_the_bytes_of(whole);
  }
  splice(placement_, cursor_.slice(), container_in(format_.code));
  input_->report();
  output_.commit(replaces_input_);

  const std::string& name = output_.file().name();
  if (!placement_.lost.empty()) {
    warn(name, "has no place for " + listed(placement_.lost));
  }
  if (loudness_removed) {
    warn(name,
         "has other samples now, so the input's loudness values (ReplayGain, R128, Sound Check "
         "or bext) are left out; measure it again");
  }
  if (replaces_input_ && is_perceptual(format_.code)) {
    warn(name, "was encoded again, at " + fixed(format_.bit_rate / 1000, 0) +
                   " kbit/s; each pass loses some quality");
  }
  if (quantizer_.clipped() > 0) {
    warn(name,
         counted(quantizer_.clipped(), "sample") + " clipped; --format float keeps the peaks");
  }
}

} // namespace cli
