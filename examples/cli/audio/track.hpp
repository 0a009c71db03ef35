#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <stereofield/views.hpp>

#include "codecs/decoder.hpp"
#include "layout/layout.hpp"

namespace cli {

/// `double` holds every sample format exactly.
using Block = stereofield::Interleaved<double>;

/// Streams one audio track of a file through all of its parts.
class Track {
public:
  /// Tracks count from 0. The layout must outlive it.
  Track(const Layout& layout, std::size_t index);

  /// The track's channel, from 0, for the left and for the right. None leaves that side alone.
  std::array<std::optional<int>, 2> channels;

  /// Fills as much of the block as the track still has, and returns the frames.
  std::size_t read(Block block);

  /// For another pass.
  void rewind();

  /// That of the first part, with the finest sample format of any part unless the first is lossy.
  [[nodiscard]] const AudioFormat& format() const { return format_; }

  /// Until the first `read`.
  [[nodiscard]] const Decoder& first_decoder() const { return *decoder_; }

  /// These three tell of the parts that have been opened or read so far.
  [[nodiscard]] const Streams& most_streams() const { return most_streams_; }
  [[nodiscard]] bool damaged() const { return damaged_; }
  [[nodiscard]] std::int64_t unread_bytes() const { return unread_bytes_; }

private:
  void open_part();
  void close_part();

  const Layout* layout_;
  std::size_t index_;
  std::size_t part_ = 0;
  std::unique_ptr<Decoder> decoder_; ///< null at the end
  AudioFormat format_;
  std::vector<double> decoded_;

  Streams most_streams_;
  bool damaged_ = false;
  std::int64_t unread_bytes_ = 0;
};

} // namespace cli
