#include "formats.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <vector>

#include "messages.hpp"

namespace cli {
namespace {

// By value, since libsndfile's headers before 1.1 do not name them.
constexpr int opus = 0x0064;
constexpr int mpeg_layer_3 = 0x0082;
constexpr int mpeg = 0x23'0000;

std::string extension_of(const std::string& name) {
  std::string extension = std::filesystem::path(name).extension().string();
  std::ranges::transform(extension, extension.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return extension.empty() ? extension : extension.substr(1);
}

int container_for(const std::string& name) {
  const auto found = containers().find(extension_of(name));
  if (found == containers().end()) {
    throw FileError(name, "cannot tell the container from the name; end it in .wav, .aiff, .flac "
                          "or .ogg, or give --container");
  }
  return found->second;
}

/// The bits of a sample that a format can return.
int precision(int format) {
  if (is_floating_point(format)) {
    return sample_format_of(format) == SF_FORMAT_FLOAT ? 32 : 64;
  }
  return integer_bits(format);
}

/// The sample formats to try, best first: the input's, those that lose nothing of it, then the
/// rest.
std::vector<int> candidates(int input) {
  std::vector<int> list;
  // These would lose more by being encoded again, and only some keep the length.
  const bool adaptive = integer_bits(input) == 16 && input != SF_FORMAT_PCM_16 &&
                        input != SF_FORMAT_ULAW && input != SF_FORMAT_ALAW &&
                        input != SF_FORMAT_ALAC_16;
  if (integer_bits(input) > 0 || is_floating_point(input)) {
    list.push_back(adaptive ? SF_FORMAT_PCM_16 : input);
  }
  for (const int format :
       {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_S8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32}) {
    if (integer_bits(input) > 0 && integer_bits(format) >= integer_bits(input)) {
      list.push_back(format);
    }
  }
  list.insert(list.end(),
              {SF_FORMAT_FLOAT, SF_FORMAT_PCM_24, input, SF_FORMAT_VORBIS, mpeg_layer_3});
  return list;
}

/// Chunk sizes are 32 bits in WAV and AIFF. A mebibyte is left for the header.
int container_for_length(const std::string& name, const SF_INFO& output, int input_format) {
  const int container = container_of(output.format);
  const double bytes =
      static_cast<double>(output.frames) * output.channels * precision(output.format) / 8;
  const bool too_long = bytes > 0x1p32 - 0x1p20;
  if (too_long && container == SF_FORMAT_AIFF && output.frames != unknown_length) {
    throw FileError(name, "AIFF holds at most 4 GiB; use .wav, .caf or .flac");
  }
  if (container != SF_FORMAT_WAV) {
    return container;
  }
  if (too_long) {
    return SF_FORMAT_RF64;
  }
  return container_of(input_format) == SF_FORMAT_WAVEX ? SF_FORMAT_WAVEX : SF_FORMAT_WAV;
}

} // namespace

const std::map<std::string, int>& containers() {
  static const std::map<std::string, int> names{
      {"wav", SF_FORMAT_WAV},         {"bwf", SF_FORMAT_WAV},      {"rf64", SF_FORMAT_RF64},
      {"w64", SF_FORMAT_W64},         {"aif", SF_FORMAT_AIFF},     {"aiff", SF_FORMAT_AIFF},
      {"aifc", SF_FORMAT_AIFF},       {"caf", SF_FORMAT_CAF},      {"au", SF_FORMAT_AU},
      {"flac", SF_FORMAT_FLAC},       {"ogg", SF_FORMAT_OGG},      {"oga", SF_FORMAT_OGG},
      {"opus", SF_FORMAT_OGG | opus}, {"mp3", mpeg | mpeg_layer_3}};
  return names;
}

const std::map<std::string, int>& sample_formats() {
  static const std::map<std::string, int> names{
      {"pcm8", SF_FORMAT_PCM_U8},  {"pcm16", SF_FORMAT_PCM_16}, {"pcm24", SF_FORMAT_PCM_24},
      {"pcm32", SF_FORMAT_PCM_32}, {"float", SF_FORMAT_FLOAT},  {"double", SF_FORMAT_DOUBLE}};
  return names;
}

int container_of(int format) {
  return format & SF_FORMAT_TYPEMASK;
}

int sample_format_of(int format) {
  return format & SF_FORMAT_SUBMASK;
}

int integer_bits(int format) {
  switch (sample_format_of(format)) {
  case SF_FORMAT_PCM_S8:
  case SF_FORMAT_PCM_U8: return 8;
  case SF_FORMAT_ALAC_20: return 20;
  case SF_FORMAT_PCM_24:
  case SF_FORMAT_DWVW_24:
  case SF_FORMAT_ALAC_24: return 24;
  case SF_FORMAT_PCM_32:
  case SF_FORMAT_ALAC_32: return 32;
  case SF_FORMAT_FLOAT:
  case SF_FORMAT_DOUBLE:
  case SF_FORMAT_VORBIS:
  case opus: return 0;
  default: return sample_format_of(format) >= mpeg_layer_3 - 2 ? 0 : 16;
  }
}

bool is_floating_point(int format) {
  return sample_format_of(format) == SF_FORMAT_FLOAT ||
         sample_format_of(format) == SF_FORMAT_DOUBLE;
}

SF_INFO choose_output_format(const std::string& name, const FormatRequest& request,
                             const SF_INFO& input, int channels) {
  const int container = request.container != 0 ? request.container : container_for(name);
  std::vector<int> wanted = candidates(sample_format_of(input.format));
  if (request.sample_format == SF_FORMAT_PCM_U8) {
    wanted = {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_S8};
  } else if (request.sample_format != 0) {
    wanted = {request.sample_format};
  } else if (sample_format_of(container) != 0) {
    wanted = {sample_format_of(container)};
  }

  SF_INFO output{.frames = input.frames,
                 .samplerate = input.samplerate,
                 .channels = channels,
                 .format = 0,
                 .sections = 0,
                 .seekable = 0};
  const bool fits = std::ranges::any_of(wanted, [&](int sample_format) {
    output.format = container_of(container) | sample_format;
    // AIFF can hold unsigned bytes only as a kind of compression that few programs read.
    return sf_format_check(&output) == SF_TRUE &&
           output.format != (SF_FORMAT_AIFF | int{SF_FORMAT_PCM_U8});
  });
  if (!fits) {
    throw FileError(name, "this container cannot hold that sample format");
  }
  if (request.dither && integer_bits(output.format) == 0) {
    throw FileError(name, "--dither needs integer output; add --format pcm16 or pcm24");
  }
  if (request.sample_format == 0 && integer_bits(output.format) > 0 &&
      precision(output.format) < precision(input.format)) {
    warn(name, "this container cannot hold the input's sample format; writing " +
                   std::to_string(integer_bits(output.format)) + "-bit integers");
  }
  output.format =
      container_for_length(name, output, input.format) | sample_format_of(output.format);
  return output;
}

} // namespace cli
