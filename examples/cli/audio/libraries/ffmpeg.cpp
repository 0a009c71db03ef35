#include "ffmpeg.hpp"

#include <dlfcn.h>

#include <array>
#include <stdexcept>

namespace cli {
namespace {

#ifdef __APPLE__
constexpr const char* library_name =
    "libavformat." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR) ".dylib";
#else
constexpr const char* library_name = "libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR);
#endif

void* found(void* address) {
  if (address == nullptr) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): one thread
    throw std::runtime_error(std::string("this format needs FFmpeg's libraries: ") + dlerror());
  }
  return address;
}

void* load() {
  void* library =
      dlopen((std::string(STEREOFIELD_FFMPEG_FOLDER "/") + library_name).c_str(), RTLD_LAZY);
  library = found(library != nullptr ? library : dlopen(library_name, RTLD_LAZY));
  reinterpret_cast<decltype(&av_log_set_level)>(found(dlsym(library, "av_log_set_level")))(
      AV_LOG_QUIET);
  return library;
}

Cursor& cursor_of(void* opaque) {
  return *static_cast<Cursor*>(opaque);
}

} // namespace

void* ffmpeg_symbol(const char* name) {
  static void* const library = load();
  return found(dlsym(library, name));
}

std::string ffmpeg_error(int code) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  FFMPEG(av_strerror)(code, text.data(), text.size());
  return text.data();
}

void FreeFfmpeg::operator()(AVIOContext* io) const {
  FFMPEG(av_free)(io->buffer);
  FFMPEG(avio_context_free)(&io);
}

void FreeFfmpeg::operator()(AVFormatContext* format) const {
  format->iformat != nullptr ? FFMPEG(avformat_close_input)(&format)
                             : FFMPEG(avformat_free_context)(format);
}

Owned<AVIOContext> ffmpeg_io(Cursor& cursor, bool for_writing) {
  constexpr int buffer_bytes = 4096;
  const auto read = [](void* opaque, std::uint8_t* bytes, int count) {
    const auto done = static_cast<int>(cursor_of(opaque).read(bytes, count));
    return done > 0 ? done : AVERROR_EOF;
  };
  // `auto`, since the bytes became const in FFmpeg 7.
  const auto write = [](void* opaque, auto* bytes, int count) -> int {
    return cursor_of(opaque).write(bytes, count) == count ? count : AVERROR(EIO);
  };
  const auto seek = [](void* opaque, std::int64_t offset, int whence) {
    Cursor& target = cursor_of(opaque);
    return whence == AVSEEK_SIZE ? target.slice().size()
                                 : target.seek(offset, whence & ~AVSEEK_FORCE);
  };
  auto* const buffer = static_cast<unsigned char*>(FFMPEG(av_malloc)(buffer_bytes));
  return own(FFMPEG(avio_alloc_context)(buffer, buffer_bytes, for_writing ? 1 : 0, &cursor, read,
                                        write, seek));
}

bool ffmpeg_knows(Slice bytes, std::string_view name) {
  Cursor cursor(bytes);
  const Owned<AVIOContext> io = ffmpeg_io(cursor, false);
  const AVInputFormat* format = nullptr;
  const int score = FFMPEG(av_probe_input_buffer2)(io.get(), &format, "", nullptr, 0, 0);
  return name.empty() ? score > AVPROBE_SCORE_EXTENSION
                      : score >= AVPROBE_SCORE_RETRY && name == format->name;
}

} // namespace cli
