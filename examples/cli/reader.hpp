#pragma once

#include <sndfile.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <stereofield/views.hpp>

#include "file.hpp"
#include "metadata.hpp"
#include "progress.hpp"
#include "wav_header.hpp"

namespace cli {

/// `double` holds every sample format exactly.
using Block = stereofield::Interleaved<double>;

inline constexpr std::size_t block_frames = 2048;

/// Streams a mono or stereo file as stereo blocks. It warns about what is wrong but readable, and
/// throws for the rest.
class Reader {
public:
  explicit Reader(const std::string& path);

  [[nodiscard]] const File& file() const { return *file_; }
  [[nodiscard]] const std::string& name() const { return file_->name(); }
  [[nodiscard]] const SF_INFO& info() const { return info_; }
  [[nodiscard]] const Metadata& metadata() const { return metadata_; }
  [[nodiscard]] bool is_mono() const { return info_.channels == 1; }
  [[nodiscard]] std::int64_t frames_read() const { return frames_read_; }

  /// Valid until the next call, and empty at the end. Mono is on both channels.
  Block read();

private:
  void apply(const WavHeader& header);
  std::size_t read_integers();
  std::size_t read_floats();
  void report_damage() const;

  std::unique_ptr<File> file_;
  SF_INFO info_{};
  SoundHandle sound_;
  Metadata metadata_;
  Progress progress_;
  std::vector<int> integers_;
  std::vector<double> samples_;
  unsigned padding_mask_ = 0; ///< the bits of an integer sample that the header declares unused

  bool truncated_ = false;
  std::int64_t frames_read_ = 0;
  std::int64_t non_finite_ = 0;
};

/// Prepares anything from the library for the file's sample rate.
template <class Processor>
Processor prepared(Processor processor, const Reader& reader) {
  processor.prepare(reader.info().samplerate);
  return processor;
}

} // namespace cli
