#include "output_format.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <vector>

#include "messages.hpp"

namespace cli {
namespace {

/// Chunk sizes are 32 bits in WAV and AIFF.
constexpr double most_short_bytes = 0x1p32 - 1024;

int container_for(const std::string& name) {
  std::string extension = std::filesystem::path(name).extension().string();
  std::ranges::transform(extension, extension.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  const auto found = containers().find(extension.erase(0, 1));
  if (found == containers().end()) {
    throw FileError(name, "cannot tell the container from the name, or cannot write it; end it in "
                          ".wav, .aiff, .flac, "
                          ".ogg or .mp3, or give --container");
  }
  return found->second;
}

/// The sample formats to try, best first: the input's, those that lose nothing of it, then the
/// rest.
std::vector<int> candidates(int input) {
  std::vector<int> list;
  // These would lose more by being encoded again, and only some keep the length.
  const bool adaptive = integer_bits(input) == 16 && input != SF_FORMAT_PCM_16 &&
                        input != SF_FORMAT_ULAW && input != SF_FORMAT_ALAW &&
                        input != SF_FORMAT_ALAC_16;
  if (!is_perceptual(input) && input != SF_FORMAT_DWVW_24) {
    list.push_back(adaptive ? SF_FORMAT_PCM_16 : input);
  }
  for (const int format :
       {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_S8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32}) {
    if (integer_bits(input) > 0 && integer_bits(format) >= integer_bits(input)) {
      list.push_back(format);
    }
  }
  list.insert(list.end(), {SF_FORMAT_FLOAT, SF_FORMAT_PCM_24});
  return list;
}

std::vector<int> wanted_sample_formats(int container, const FormatRequest& request, int input) {
  if (request.sample_format == SF_FORMAT_PCM_U8) {
    return {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_S8};
  }
  if (request.sample_format != 0 || sample_format_of(container) != 0) {
    return {request.sample_format != 0 ? request.sample_format : sample_format_of(container)};
  }
  const bool flac_in_ogg =
      container_of(input) == SF_FORMAT_OGG && !is_perceptual(input) && !request.kbit_per_second;
  if (container == SF_FORMAT_OGG && !flac_in_ogg) {
    return {sample_format_of(input) == opus_format ? opus_format : SF_FORMAT_VORBIS};
  }
  return candidates(sample_format_of(input));
}

bool can_hold(int container, const AudioFormat& format) {
  const int samples = sample_format_of(format.code);
  if (container == SF_FORMAT_OGG) {
    return is_perceptual(samples) || samples == SF_FORMAT_PCM_16 || samples == SF_FORMAT_PCM_24;
  }
  if (sample_format_of(container) != 0) {
    return samples == sample_format_of(container);
  }
  const SF_INFO info = to_sndfile(format);
  // AIFF can hold unsigned bytes only as a kind of compression that few programs read.
  return sf_format_check(&info) == SF_TRUE &&
         format.code != (SF_FORMAT_AIFF | int{SF_FORMAT_PCM_U8});
}

struct LossyCodec {
  std::string name;
  std::vector<int> sample_rates; ///< any, if empty
  double lowest_kbits;
  double highest_kbits;
  double ample_kbits; ///< for lossless input
};

LossyCodec lossy_codec(const AudioFormat& format) {
  const double channels = format.channels;
  if (sample_format_of(format.code) == opus_format) {
    return {"Opus", {8000, 12'000, 16'000, 24'000, 48'000}, 6, 256 * channels, 128 * channels};
  }
  if (sample_format_of(format.code) == SF_FORMAT_VORBIS) {
    return {"Vorbis", {}, 8, 250 * channels, 128 * channels};
  }
  const bool full_rate = format.sample_rate >= 32'000;
  return {"MP3",
          {8000, 11'025, 12'000, 16'000, 22'050, 24'000, 32'000, 44'100, 48'000},
          full_rate ? 32.0 : 8.0,
          full_rate                      ? 320.0
          : format.sample_rate >= 16'000 ? 160.0
                                         : 64.0,
          160 * channels};
}

double choose_bit_rate(const std::string& name, const FormatRequest& request,
                       const AudioFormat& input, const AudioFormat& output) {
  const LossyCodec codec = lossy_codec(output);
  if (!codec.sample_rates.empty() &&
      std::ranges::count(codec.sample_rates, output.sample_rate) == 0) {
    std::vector<std::string> rates;
    std::ranges::transform(codec.sample_rates, std::back_inserter(rates),
                           [](int rate) { return std::to_string(rate); });
    throw FileError(name, codec.name + " cannot hold " + std::to_string(output.sample_rate) +
                              " Hz, only " + listed(rates));
  }
  // A second channel needs bits of its own.
  const double kept = input.bit_rate / 1000 * std::max(output.channels / input.channels, 1);
  const double wanted = request.kbit_per_second.value_or(kept > 0 ? kept : codec.ample_kbits);
  const double possible = std::clamp(wanted, codec.lowest_kbits, codec.highest_kbits);
  if (request.kbit_per_second && possible != wanted) {
    throw FileError(name, "--bitrate must be from " + fixed(codec.lowest_kbits, 0) + " to " +
                              fixed(codec.highest_kbits, 0) + " for " + codec.name +
                              " at this sample rate and channel count");
  }
  return 1000 * possible;
}

/// WAV becomes RF64 if it may be too long. Room is left for the metadata.
int container_for_length(const std::string& name, const AudioFormat& output, int input_code) {
  const int container = container_of(output.code);
  const double bytes =
      static_cast<double>(output.frames) * output.channels * precision(output.code) / 8;
  if (container != SF_FORMAT_WAV) {
    check_length(name, output.code, output.frames == unknown_length ? 0 : bytes);
    return container;
  }
  if (bytes > most_short_bytes - 0x1p20) {
    return SF_FORMAT_RF64;
  }
  return container_of(input_code) == SF_FORMAT_WAVEX ? SF_FORMAT_WAVEX : SF_FORMAT_WAV;
}

} // namespace

const std::map<std::string, int>& containers() {
  static const std::map<std::string, int> names{{"wav", SF_FORMAT_WAV},
                                                {"bwf", SF_FORMAT_WAV},
                                                {"rf64", SF_FORMAT_RF64},
                                                {"w64", SF_FORMAT_W64},
                                                {"aif", SF_FORMAT_AIFF},
                                                {"aiff", SF_FORMAT_AIFF},
                                                {"aifc", SF_FORMAT_AIFF},
                                                {"caf", SF_FORMAT_CAF},
                                                {"au", SF_FORMAT_AU},
                                                {"flac", SF_FORMAT_FLAC},
                                                {"ogg", SF_FORMAT_OGG},
                                                {"oga", SF_FORMAT_OGG},
                                                {"opus", SF_FORMAT_OGG | opus_format},
                                                {"mp3", mpeg_container | mp3_format}};
  return names;
}

const std::map<std::string, int>& sample_formats() {
  static const std::map<std::string, int> names{
      {"pcm8", SF_FORMAT_PCM_U8},  {"pcm16", SF_FORMAT_PCM_16}, {"pcm24", SF_FORMAT_PCM_24},
      {"pcm32", SF_FORMAT_PCM_32}, {"float", SF_FORMAT_FLOAT},  {"double", SF_FORMAT_DOUBLE}};
  return names;
}

AudioFormat choose_output_format(const std::string& name, const FormatRequest& request,
                                 const AudioFormat& input, int channels) {
  const int container = request.container != 0 ? request.container : container_for(name);
  AudioFormat output{input.sample_rate, channels, input.frames};
  const bool fits = std::ranges::any_of(wanted_sample_formats(container, request, input.code),
                                        [&](int sample_format) {
                                          output.code = container_of(container) | sample_format;
                                          return can_hold(container, output);
                                        });
  if (!fits) {
    throw FileError(name, "this container cannot hold that sample format");
  }
  if (request.dither && integer_bits(output.code) == 0) {
    throw FileError(name, "--dither needs integer output; add --format pcm16 or pcm24");
  }
  if (is_perceptual(output.code)) {
    output.bit_rate = choose_bit_rate(name, request, input, output);
    output.variable_rate = input.variable_rate && !request.kbit_per_second &&
                           sample_format_of(output.code) == mp3_format;
  } else if (request.kbit_per_second) {
    throw FileError(name, "--bitrate needs lossy output: .mp3, .ogg or .opus");
  }
  if (request.sample_format == 0 && integer_bits(output.code) > 0 &&
      precision(output.code) < precision(input.code)) {
    warn(name, "this container cannot hold the input's sample format; writing " +
                   std::to_string(integer_bits(output.code)) + "-bit integers");
  }
  output.code = container_for_length(name, output, input.code) | sample_format_of(output.code);
  return output;
}

void check_length(const std::string& name, int code, double bytes) {
  const Container container = container_in(code);
  if (bytes > most_short_bytes && container_of(code) != SF_FORMAT_RF64 &&
      (container == Container::wav || container == Container::aiff)) {
    throw FileError(name, std::string(container == Container::wav ? "WAV" : "AIFF") +
                              " holds at most 4 GiB; use .rf64, .caf or .flac");
  }
}

} // namespace cli
