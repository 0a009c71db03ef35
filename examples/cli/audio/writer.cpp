#include "writer.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "messages.hpp"

namespace cli {
namespace {

/// The container that the file has, or 0 if the tool cannot write that.
int own_container(const Reader& input) {
  const Part& part = input.layout().parts.front();
  switch (part.container) {
  case Container::wav: return part.bytes.starts_with("RIFF") ? SF_FORMAT_WAV : SF_FORMAT_RF64;
  case Container::rifx: return SF_FORMAT_WAV;
  case Container::w64: return SF_FORMAT_W64;
  case Container::aiff: return SF_FORMAT_AIFF;
  case Container::caf: return SF_FORMAT_CAF;
  case Container::au: return SF_FORMAT_AU;
  case Container::flac: return SF_FORMAT_FLAC;
  case Container::ogg: return SF_FORMAT_OGG;
  case Container::mpeg: return mpeg_container | mp3_format;
  default: return 0;
  }
}

/// Without an option or one of these defaults, the name decides.
FormatRequest with_default_container(FormatRequest request, const std::string& path, bool is_stream,
                                     const Reader* replaced) {
  if (request.container == 0 && replaced != nullptr) {
    request.container = own_container(*replaced);
  }
  if (request.container == 0 && is_stream && !std::filesystem::path(path).has_extension()) {
    request.container = SF_FORMAT_WAV;
  }
  return request;
}

bool is_other_kind(const Reader& input, const FormatRequest& request, int code) {
  const int old = input.format().code;
  const bool same_codec = sample_format_of(old) == sample_format_of(code) ||
                          (integer_bits(old) == 8 && integer_bits(code) == 8);
  const bool codec_is_asked = request.sample_format != 0 || request.kbit_per_second;
  return request.container == 0 && (own_container(input) == 0 || !(same_codec || codec_is_asked));
}

} // namespace

Writer::Writer(const std::string& path, const FormatRequest& request, const Reader& input,
               int channels, const TimeRange& changed)
    : input_(&input), output_(path), replaces_input_(output_.replaces(input.file())),
      format_(choose_output_format(path,
                                   with_default_container(request, path, output_.is_stream(),
                                                          replaces_input_ ? &input : nullptr),
                                   input.format(), channels)),
      changes_kind_(replaces_input_ && is_other_kind(input, request, format_.code)),
      same_channels_(channels == input.format().channels && !input.is_rearranged()),
      placement_(placement_for(false)),
      cursor_({&output_.file(), placement_.room(), placement_.room()}),
      encoder_(open_encoder(cursor_, format_)), quantizer_(format_, request.dither, changed) {
  if (replaces_input_ && output_.is_stream()) {
    throw FileError(input.name(), "is also where the output is redirected; name it as OUT instead");
  }
}

Placement Writer::placement_for(bool same_samples) const {
  return place_metadata(input_->layout(), input_->metadata(), format_,
                        {same_channels_, same_samples});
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

void Writer::finish(bool same_samples) {
  encoder_->finish();
  if (Placement whole = placement_for(true);
      same_samples && same_channels_ && quantizer_.clipped() == 0) {
    placement_ = std::move(whole);
  } else {
    loudness_removed_ = !placement_.has_the_bytes_of(whole);
  }
  splice(placement_, cursor_.slice(), container_in(format_.code));
  if (replaces_input_) {
    output_.wait_for_disk();
  }
}

void Writer::commit() {
  output_.commit();
  const std::string& name = output_.file().name();
  if (!placement_.lost.empty()) {
    warn(name, "has no place for " + listed(placement_.lost));
  }
  if (loudness_removed_) {
    warn(name,
         "has other samples now, so the input's loudness values (ReplayGain, R128, Sound Check "
         "or bext) are left out; measure it again");
  }
}

} // namespace cli
