// MPEG audio is a bare row of frames. Only a walk along it tells its length, and where it is
// joined.

#include <taglib/taglib.h> // first, since the next two need its macros

#include <taglib/mpegheader.h>
#include <taglib/xingheader.h>

#include <cstdlib>

#include "audio/libraries/taglib.hpp"
#include "layout.hpp"
#include "outer_tags.hpp"

namespace cli {
namespace {

/// A stream that starts in mid-frame has less than this before its first whole one.
constexpr std::int64_t longest_frame_bytes = 2881;

struct MpegFrame {
  std::int64_t size;
  std::int64_t samples;
  int kind;               ///< equal for frames that one decoder can play in a row
  bool is_header;         ///< it describes the stream, and holds no audio
  std::int64_t announced; ///< frames that a header promises
};

std::optional<MpegFrame> frame_at(Slice rest) {
  const std::string head = rest.first(64).bytes();
  if (!head.starts_with('\xFF')) {
    return std::nullopt;
  }
  MemoryFile memory(head);
  const TagLib::MPEG::Header header(memory.file(), 0, false);
  if (!header.isValid()) {
    return std::nullopt;
  }
  // Layer I counts in slots of four bytes, which TagLib does not round to.
  const int size = header.layer() == 1 ? header.frameLength() / 4 * 4 : header.frameLength();
  const bool mono = header.channelMode() == TagLib::MPEG::Header::SingleChannel;
  const std::size_t side_bytes =
      header.version() == TagLib::MPEG::Header::Version1 ? (mono ? 17 : 32) : (mono ? 9 : 17);
  const std::string mark = head.substr(std::min(4 + side_bytes, head.size()), 4);
  const bool is_header = mark == "Xing" || mark == "Info" || head.find("VBRI") == 36;
  return MpegFrame{size, header.samplesPerFrame(),
                   (header.sampleRate() * 4 + header.layer()) * 2 + (mono ? 1 : 0), is_header,
                   is_header ? TagLib::MPEG::XingHeader(to_taglib(head)).totalFrames() : 0};
}

/// One frame's header is too easily matched by chance, so the next ones must follow.
bool starts_frames(Slice rest, bool may_end) {
  const std::optional<MpegFrame> first = frame_at(rest);
  for (int count = 0; first && count < 3; ++count) {
    const std::optional<MpegFrame> frame = frame_at(rest);
    if (!frame || frame->kind != first->kind) {
      return may_end && (rest.empty() || leading_tag(rest));
    }
    if (frame->size > rest.size()) {
      return may_end && count > 0;
    }
    rest = rest.skip(frame->size);
  }
  return first.has_value();
}

/// The next run of frames or ID3v2 tag.
Slice resume(Slice rest) {
  Slice frames = rest.find("\xFF");
  while (!frames.empty() && !starts_frames(frames, false)) {
    frames = frames.skip(1).find("\xFF");
  }
  const Slice gap = rest.until(frames.begin);
  for (Slice tag = gap.find("ID3"); !tag.empty(); tag = tag.skip(1).find("ID3")) {
    if (leading_tag(rest.from(tag.begin))) {
      return rest.from(tag.begin);
    }
  }
  return frames;
}

} // namespace

std::optional<Part> mpeg_part(Slice rest, bool search) {
  const Slice start = search ? resume(rest) : rest;
  const std::optional<MpegFrame> first = frame_at(start);
  if (!first || !starts_frames(start, true)) {
    return std::nullopt;
  }
  Part part{.container = Container::mpeg,
            .damaged = start.begin - rest.skip_zeros().begin > longest_frame_bytes};
  const Slice audio = start.skip(first->is_header ? first->size : 0);
  const auto continues = [&](const std::optional<MpegFrame>& frame) {
    return frame && frame->kind == first->kind && !frame->is_header;
  };
  Slice at = audio;
  std::int64_t count = 0;
  std::int64_t size = 0; // of the first frame
  while (!at.empty()) {
    if (const std::optional<MpegFrame> frame = frame_at(at); frame && continues(frame)) {
      part.damaged = part.damaged || frame->size > at.size();
      // At one rate, frames differ by a slot of padding at most.
      size = count == 0 ? frame->size : size;
      part.variable_rate = part.variable_rate || std::abs(frame->size - size) > 4;
      at = at.skip(frame->size);
      ++count;
    } else if (const Slice next = leading_tag(at) ? at : resume(at); continues(frame_at(next))) {
      part.damaged = true;
      at = next;
    } else {
      break;
    }
  }
  part.bytes = start.until(at.begin);
  part.audio = audio.until(at.begin);
  part.frames = count * first->samples;
  // Encoders differ on whether the header counts itself.
  part.damaged = part.damaged || count + 1 < first->announced;
  return part;
}

} // namespace cli
