#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats.hpp"
#include "io/file.hpp"
#include "layout/layout.hpp"
#include "metadata/metadata.hpp"
#include "progress.hpp"
#include "source.hpp"
#include "track.hpp"

namespace cli {

inline constexpr std::size_t block_frames = 2048;

/// Streams a mono or stereo file, or two channels of any file, as stereo blocks. It warns about
/// what is wrong but readable, and throws for the rest.
class Reader {
public:
  explicit Reader(const Source& source);

  [[nodiscard]] File& file() const { return *file_; }
  [[nodiscard]] const std::string& name() const { return file_->name(); }
  [[nodiscard]] const AudioFormat& format() const { return format_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Metadata& metadata() const { return metadata_; }
  [[nodiscard]] bool is_mono() const { return format_.channels == 1; }
  [[nodiscard]] std::int64_t frames_read() const { return frames_read_; }
  [[nodiscard]] const std::optional<ChannelPair>& chosen_channels() const { return chosen_; }
  [[nodiscard]] const Streams& streams() const { return tracks_.front().most_streams(); }
  [[nodiscard]] bool leaves_out_channels() const;

  /// Whether the blocks have other channels than the first audio track, or in another order.
  [[nodiscard]] bool is_rearranged() const;

  /// Valid until the next call, and empty at the end. Mono is on both channels.
  Block read();

  /// For another pass.
  void rewind();

  // What follows is as far as is known yet. Each text completes "the file ...", or is empty.

  /// Why some sound that the user meant is missing from the blocks.
  [[nodiscard]] std::string unread_sound() const;

  [[nodiscard]] std::string non_finite_samples() const;

  /// All that is wrong with the sound.
  [[nodiscard]] std::vector<std::string> warnings() const;

  /// Throws if the range starts after all that was read. Call it at the end.
  void require_start_of(const TimeRange& range) const;

private:
  void choose(ChannelPair pair);
  [[nodiscard]] int all_channels() const;

  std::unique_ptr<File> file_;
  Layout layout_;
  std::optional<ChannelPair> chosen_;
  std::vector<Track> tracks_; ///< the left's, then the right's if that is another
  AudioFormat format_;
  Metadata metadata_;
  Progress progress_;
  std::vector<double> samples_;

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
