#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <stereofield/views.hpp>

#include "codecs/decoder.hpp"
#include "formats.hpp"
#include "io/file.hpp"
#include "layout/layout.hpp"
#include "metadata/metadata.hpp"
#include "progress.hpp"

namespace cli {

/// `double` holds every sample format exactly.
using Block = stereofield::Interleaved<double>;

inline constexpr std::size_t block_frames = 2048;

/// Streams a mono or stereo file as stereo blocks. It warns about what is wrong but readable, and
/// throws for the rest.
class Reader {
public:
  explicit Reader(const std::string& path);

  [[nodiscard]] File& file() const { return *file_; }
  [[nodiscard]] const std::string& name() const { return file_->name(); }
  [[nodiscard]] const AudioFormat& format() const { return format_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Metadata& metadata() const { return metadata_; }
  [[nodiscard]] bool is_mono() const { return format_.channels == 1; }
  [[nodiscard]] std::int64_t frames_read() const { return frames_read_; }

  /// Valid until the next call, and empty at the end. Mono is on both channels.
  Block read();

  /// For a second pass.
  void rewind();

  /// Why the blocks are not all that the file holds, as far as is known yet. Empty if they are.
  [[nodiscard]] std::string shortfall() const;

  /// Gives the warnings about the file. Call it at the end.
  void report() const;

private:
  void open_part();
  void close_part();

  std::unique_ptr<File> file_;
  Layout layout_;
  std::size_t part_ = 0;
  std::unique_ptr<Decoder> decoder_; ///< null at the end
  AudioFormat format_;
  Metadata metadata_;
  Progress progress_;
  std::vector<double> samples_;

  bool damaged_ = false;
  int other_streams_ = 0;
  std::int64_t unread_bytes_;
  std::int64_t frames_read_ = 0;
  std::int64_t non_finite_ = 0;
};

/// Prepares anything from the library for the file's sample rate.
template <class Processor>
Processor prepared(Processor processor, const Reader& reader) {
  processor.prepare(reader.format().sample_rate);
  return processor;
}

} // namespace cli
