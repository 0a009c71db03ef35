#include "audio/layout/bytes.hpp"
#include "audio/layout/chunks.hpp"
#include "placement.hpp"
#include "xiph.hpp"

namespace cli {
namespace {

/// Each of these returns the stream's header with the leading bytes in it.

std::string flac_header(const Part& part, const std::string& leading) {
  std::string header =
      "fLaC" + serialize_flac_block(flac_stream_info, part.chunks.front().body.bytes()) + leading;
  // The encoder's own empty comments would be a second set.
  const std::int64_t spare = part.audio.begin - part.chunks.front().body.end;
  if (spare > 0) {
    header +=
        serialize_flac_block(flac_padding, std::string(static_cast<std::size_t>(spare - 4), '\0'));
  }
  std::size_t last = 4;
  for (std::size_t at = last; at < header.size();
       at += 4 + field(header, at + 1, 3, std::endian::big)) {
    last = at;
  }
  header[last] = static_cast<char>(header[last] | 0x80);
  return header;
}

std::string au_header(const Part& part, const std::string& leading) {
  const std::string header = part.bytes.until(part.audio.begin).bytes() + leading;
  return header.substr(0, 4) + as_field(std::ssize(header), 4, std::endian::big) + header.substr(8);
}

std::string chunked_header(const Part& part, const Dialect& dialect, const std::string& leading,
                           std::int64_t file_bytes) {
  Slice rest = part.bytes.skip(dialect.header_bytes);
  for (const Chunk& chunk : part.chunks) {
    rest = chunk.body.begin <= part.audio.begin ? dialect.after(chunk.body, rest) : rest;
  }
  std::string header = part.bytes.until(rest.begin).bytes();
  if (header.starts_with("RF64")) {
    const auto at = static_cast<std::size_t>(part.body_of("ds64").begin - part.bytes.begin);
    header.replace(at, 8, as_field(file_bytes - 8, 8, dialect.order));
  } else if (dialect.container != Container::caf) {
    header.replace(dialect.id_bytes, dialect.size_bytes,
                   dialect.size_field(file_bytes - dialect.head_bytes()));
  }
  return header + leading;
}

} // namespace

void splice(const Placement& placement, Slice stream, Container container) {
  const std::int64_t distance = placement.room() - stream.begin;
  Cursor({stream.file, 0, stream.end}).move_tail(stream.begin, distance);
  stream = {stream.file, stream.begin + distance, stream.end + distance};
  if (container == Container::ogg) {
    stream = write_ogg_comments(stream, placement.ogg_comments);
  }
  std::string header;
  std::string trailing = placement.trailing;
  if (container != Container::ogg && container != Container::mpeg) {
    const Part part = survey(stream).parts.front();
    stream = part.bytes;
    if (const Dialect* const dialect = dialect_of(container)) {
      trailing.insert(
          0, trailing.empty() ? 0 : static_cast<std::size_t>(dialect->padding(stream.size())),
          '\0');
      header = chunked_header(part, *dialect, placement.leading,
                              stream.size() + std::ssize(placement.leading) + std::ssize(trailing));
    } else {
      header = container == Container::flac ? flac_header(part, placement.leading)
                                            : au_header(part, placement.leading);
    }
  }
  File& file = *stream.file;
  file.write_at(0, placement.before + header);
  file.write_at(stream.end, trailing + placement.after);
  file.truncate(stream.end + std::ssize(trailing) + std::ssize(placement.after));
  file.check();
}

} // namespace cli
