// Finds the audio in a container that states its length, which may be missing, stale or wrapped.

#include <algorithm>
#include <array>
#include <utility>

#include "audio/libraries/ffmpeg.hpp"
#include "bytes.hpp"
#include "chunks.hpp"
#include "layout.hpp"
#include "outer_tags.hpp"

namespace cli {
namespace {
using std::endian;

/// Programs that write to a pipe count no samples, or put a number just below 2^31, 2^32 or 2^63.
bool is_placeholder(std::int64_t size, Container container) {
  return size <= (container == Container::aiff  ? 8
                  : container == Container::caf ? 4
                                                : 0) ||
         (size >= 0x7EFF'0000 && size <= 0x8000'0000LL) ||
         (size >= 0xFFFF'0000LL && size <= 0xFFFF'FFFFLL) || size >= endless / 2;
}

/// Too little to be audio, the filling of a sector, or a line of text.
bool is_filler(Slice rest) {
  const std::string bytes = rest.size() <= 4096 ? rest.bytes() : "";
  const auto is_text = [](char c) { return (c >= ' ' && c <= '~') || c == '\r' || c == '\n'; };
  return rest.size() < 4 ||
         (!bytes.empty() && (bytes.find_first_not_of(bytes[0]) == std::string::npos ||
                             std::ranges::all_of(bytes, is_text)));
}

/// AIFF and CAF have fields between the chunk's head and its samples.
Slice without_prefix(Slice audio, Container container) {
  if (container == Container::aiff) {
    return audio.skip(8 + count_field(audio.first(4).bytes(), 0, 4, endian::big));
  }
  return container == Container::caf ? audio.skip(4) : audio;
}

class AudioEnd {
public:
  /// `dialect` is null for AU. `form_end` is where the header says that the container ends.
  AudioEnd(const Dialect* dialect, Slice rest, std::int64_t tags_begin, std::int64_t form_end)
      : dialect_(dialect), rest_(rest), tags_begin_(tags_begin), form_end_(form_end) {}

  /// Sets the part's audio and end, and adds the chunks that follow.
  void settle(Part& part, Slice declared) const {
    constexpr std::int64_t wrap = std::int64_t{1} << 32U;
    const bool placeholder = is_placeholder(declared.size(), part.container);
    for (Slice audio = declared; audio.end <= rest_.end; audio.end += wrap) {
      if (try_end(part, audio, !placeholder)) {
        part.length_stale = audio.end != declared.end;
        return;
      }
    }
    part.length_missing = placeholder;
    part.length_stale = !placeholder && declared.end <= rest_.end;
    part.damaged = !placeholder && !part.length_stale;
    const Slice all = rest_.from(declared.begin).until(tags_begin_);
    if (!try_closing_chunks(part, all)) {
      // libsndfile, and so SoX, ends a pipe with the header that it could not go back to write.
      const Slice repeated = all.last(without_prefix(all, part.container).begin - rest_.begin);
      part.audio = chunked_container(repeated) ? all.until(repeated.begin) : all;
      part.bytes.end = all.end;
    }
  }

private:
  /// Whether chunks, tags or another file account for all that follows `audio`.
  bool try_end(Part& part, Slice audio, bool trusted) const {
    Slice rest = dialect_ != nullptr ? dialect_->after(audio, rest_) : rest_.from(audio.end);
    const std::int64_t chunks_begin = rest.begin;
    const std::vector<Chunk> chunks =
        dialect_ != nullptr ? dialect_->take_chunks(rest) : std::vector<Chunk>{};
    const Slice left = rest.until(tags_begin_);
    const std::optional<OuterTag> tag = leading_tag(rest);
    const bool complete =
        left.empty() || chunked_container(left) || (tag && tag->kind != OuterTag::Kind::id3v1);
    // A writer that went on to other chunks had finished the audio, whatever came of them.
    const bool went_on = form_end_ > chunks_begin && dialect_ != nullptr &&
                         (chunks.empty() ? form_end_ > rest_.end && dialect_->chunk_at(left)
                                         : rest.begin >= form_end_ - 1);
    if (!complete && !(trusted && (went_on || is_filler(left) || ffmpeg_knows(left)))) {
      return false;
    }
    part.audio = audio;
    part.bytes.end = rest.begin;
    part.chunks.insert(part.chunks.end(), chunks.begin(), chunks.end());
    return true;
  }

  /// Some programs close a stream with chunks, though they cannot go back to write its length.
  bool try_closing_chunks(Part& part, Slice all) const {
    const Slice tail = all.last(1 << 20);
    std::int64_t earliest = all.end;
    for (const char* id : {"LIST", "cue ", "id3 ", "ID3 "}) {
      for (Slice at = tail.find(id); dialect_ != nullptr && at.begin < earliest;
           at = at.skip(1).find(id)) {
        Slice rest = at;
        dialect_->take_chunks(rest);
        earliest = rest.empty() ? at.begin : earliest;
      }
    }
    return earliest < all.end && try_end(part, all.until(earliest), false);
  }

  const Dialect* dialect_;
  Slice rest_;
  std::int64_t tags_begin_;
  std::int64_t form_end_;
};

Part au_part(Slice rest, std::int64_t tags_begin) {
  constexpr std::int64_t fixed_bytes = 24;
  const std::string head = rest.first(fixed_bytes).bytes();
  const endian order = head.starts_with(".snd") ? endian::big : endian::little;
  const std::int64_t header_bytes = std::max(count_field(head, 4, 4, order), fixed_bytes);
  const Slice header = rest.first(header_bytes);
  Part part{.container = Container::au,
            .bytes = rest,
            .chunks = {{"annotation", header.skip(fixed_bytes)}}};
  AudioEnd(nullptr, rest, tags_begin, 0)
      .settle(part, {rest.file, header.end, header.end + count_field(head, 8, 4, order)});
  part.damaged = part.damaged || header.size() < header_bytes;
  return part;
}

} // namespace

std::optional<Part> chunked_part(Slice rest, std::int64_t tags_begin) {
  const std::optional<Container> container = chunked_container(rest);
  if (!container || container == Container::au) {
    return container ? std::optional(au_part(rest, tags_begin)) : std::nullopt;
  }
  const Dialect& dialect = *dialect_of(*container);
  Part part{.container = *container, .bytes = rest};
  Slice at = rest.skip(dialect.header_bytes);
  while (std::optional<Chunk> chunk = dialect.chunk_at(at)) {
    if (chunk->id.starts_with(dialect.audio_id)) {
      const std::optional<Chunk> form = dialect.chunk_at(rest);
      std::int64_t form_end = form && container != Container::caf ? form->body.end : 0;
      if (const std::string sizes = part.body_of("ds64").first(16).bytes();
          !sizes.empty() && !rest.starts_with("RIFF")) {
        form_end = rest.begin + 8 + count_field(sizes, 0, 8, endian::little);
        chunk->body.end = chunk->body.begin + count_field(sizes, 8, 8, endian::little);
      }
      AudioEnd(&dialect, rest, tags_begin, form_end).settle(part, chunk->body);
      part.audio = without_prefix(part.audio, *container);
      return part;
    }
    if (chunk->body.end > rest.end) {
      break;
    }
    part.chunks.push_back(*chunk);
    check_item_count(part.chunks.size(), rest);
    at = dialect.after(chunk->body, at);
  }
  // The decoders may still find a way through it. Only AIFF can be whole without a chunk of audio.
  const std::optional<Chunk> form = dialect.chunk_at(rest);
  const bool cut = container == Container::aiff
                       ? form && form->body.end > rest.end
                       : at.size() < dialect.head_bytes() || dialect.chunk_at(at);
  return Part{.bytes = rest, .audio = rest, .damaged = cut};
}

} // namespace cli
