#include "reader.hpp"

#include <algorithm>
#include <cmath>
#include <regex>

#include "formats.hpp"
#include "messages.hpp"

namespace cli {
namespace {

/// libsndfile shortens such a file to what is there, and mentions it only in its log.
bool log_tells_of_truncation(SNDFILE* sound) {
  std::string log(4096, '\0');
  log.resize(static_cast<std::size_t>(
      sf_command(sound, SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()))));
  std::smatch sizes;
  if (std::regex_search(
          log, sizes,
          std::regex(R"((?:SSND|data|riff|Data Size) *: (\d{1,18}) \(should be (\d{1,18})\))"))) {
    return std::stoll(sizes[1]) > std::stoll(sizes[2]);
  }
  return log.find("lacks an end-of-stream bit") != std::string::npos;
}

} // namespace

Reader::Reader(const std::string& path)
    : file_(File::open_seekable(path)), integers_(2 * block_frames), samples_(2 * block_frames) {
  const std::optional<WavHeader> header = read_wav_header(*file_);
  sound_ = file_->open_sound(SFM_READ, info_);
  file_->check();
  if (!sound_) {
    throw FileError(name(), file_->size() == 0
                                ? "is empty"
                                : std::string("cannot be read as audio: ") + sf_strerror(nullptr));
  }
  if (info_.channels > 2) {
    throw FileError(name(), "has " + std::to_string(info_.channels) +
                                " channels; only mono and stereo are supported");
  }
  if (info_.samplerate < 1000 || info_.samplerate > 1'536'000) {
    throw FileError(name(), "its sample rate of " + std::to_string(info_.samplerate) +
                                " Hz is outside 1000 to 1536000");
  }
  metadata_ = Metadata(sound_.get());
  if (header) {
    apply(*header);
  } else {
    // An Ogg file's length is in its last page.
    truncated_ = log_tells_of_truncation(sound_.get()) ||
                 (container_of(info_.format) == SF_FORMAT_OGG && info_.frames == unknown_length);
  }
}

void Reader::apply(const WavHeader& header) {
  const unsigned sample_bytes = (header.sample_bits + 7) / 8;
  if (header.linear_pcm && header.frame_bytes > header.channels * sample_bytes) {
    throw FileError(name(), "stores " + std::to_string(header.sample_bits) + "-bit samples in " +
                                std::to_string(header.frame_bytes / header.channels) +
                                " bytes each, without saying which bytes hold them");
  }
  if (header.linear_pcm && header.valid_bits > 0 && header.valid_bits < 32) {
    padding_mask_ = ~0U >> header.valid_bits;
  }
  const std::int64_t available = file_->size() - header.data_offset;
  truncated_ = !header.streamed && header.data_bytes > available;
  if (!header.streamed || header.data_bytes >= available) {
    return;
  }
  // libsndfile would stop at the placeholder, so the rest is read as headerless samples.
  SF_INFO raw = info_;
  raw.format = SF_FORMAT_RAW | sample_format_of(info_.format) | SF_ENDIAN_LITTLE;
  sf_count_t offset = header.data_offset;
  sound_ = file_->open_sound(SFM_READ, raw);
  if (!sound_ || header.frame_bytes == 0 ||
      sf_command(sound_.get(), SFC_SET_RAW_START_OFFSET, &offset, sizeof offset) != 0 ||
      sf_seek(sound_.get(), 0, SEEK_SET) != 0) {
    throw FileError(name(),
                    "has no length in its header, and its encoding cannot be read without one");
  }
  info_.frames = available / header.frame_bytes;
}

Block Reader::read() {
  const std::size_t frames = integer_bits(info_.format) > 0 ? read_integers() : read_floats();
  file_->check();
  if (is_mono()) {
    for (std::size_t i = frames; i-- > 0;) {
      samples_[2 * i] = samples_[2 * i + 1] = samples_[i];
    }
  }
  frames_read_ += static_cast<std::int64_t>(frames);
  truncated_ = truncated_ || sf_error(sound_.get()) != SF_ERR_NO_ERROR;
  progress_.show(frames_read_, info_.frames == unknown_length ? 0 : info_.frames);
  if (frames == 0) {
    report_damage();
  }
  return {samples_.data(), frames};
}

std::size_t Reader::read_integers() {
  const auto frames =
      static_cast<std::size_t>(sf_readf_int(sound_.get(), integers_.data(), block_frames));
  const std::size_t count = frames * static_cast<std::size_t>(info_.channels);
  unsigned used_bits = 0;
  for (std::size_t i = 0; i < count; ++i) {
    used_bits |= static_cast<unsigned>(integers_[i]);
    samples_[i] = integers_[i] * 0x1p-31;
  }
  if ((used_bits & padding_mask_) != 0) {
    throw FileError(name(), "has sound in the bits that its header declares as padding, so its "
                            "samples are not aligned as WAV requires");
  }
  return frames;
}

std::size_t Reader::read_floats() {
  const sf_count_t frames = sf_readf_double(sound_.get(), samples_.data(), block_frames);
  non_finite_ += std::count_if(samples_.begin(), samples_.begin() + frames * info_.channels,
                               [](double sample) { return !std::isfinite(sample); });
  return static_cast<std::size_t>(frames);
}

void Reader::report_damage() const {
  Progress::erase();
  if (truncated_ || (info_.frames != unknown_length && frames_read_ < info_.frames)) {
    warn(name(), "is truncated or damaged; using the " + counted(frames_read_, "frame") +
                     " that could be read");
  }
  if (non_finite_ > 0) {
    warn(name(), "has " + counted(non_finite_, "non-finite sample") + " (NaN or infinity)");
  }
}

} // namespace cli
