#include "file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "messages.hpp"

namespace cli {

File::File(int descriptor, const char* mode, std::string name)
    : name_(std::move(name)),
      stream_(descriptor < 0 ? nullptr : fdopen(descriptor, mode), std::fclose) {
  if (!stream_) {
    throw_system_error(name_);
  }
  // libsndfile moves 8 KiB at a time, and a system call for each would dominate.
  buffer_.resize(std::size_t{256} << 10U);
  note(std::setvbuf(stream_.get(), buffer_.data(), _IOFBF, buffer_.size()) == 0);
}

std::unique_ptr<File> File::open_input(const std::string& path) {
  const std::string name = path == "-" ? "standard input" : path;
  auto file = std::make_unique<File>(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY),
                                     "rb", name);
  if (isatty(file->descriptor()) == 1) {
    throw FileError(name, "is a terminal; name a file, or pipe one in");
  }
  return file;
}

std::unique_ptr<File> File::open_seekable(const std::string& path) {
  auto file = open_input(path);
  if (lseek(file->descriptor(), 0, SEEK_CUR) == 0) {
    return file;
  }
  auto copy = scratch(file->name());
  file->copy_to(*copy);
  copy->rewind();
  copy->name_ = file->name();
  return copy;
}

std::unique_ptr<File> File::scratch(const std::string& name) {
  std::string path = (std::filesystem::temp_directory_path() / "stereofield-XXXXXX").string();
  auto file = std::make_unique<File>(mkstemp(path.data()), "w+b",
                                     name + " (buffered in the temporary folder)");
  unlink(path.c_str());
  return file;
}

std::int64_t File::size() {
  const std::int64_t position = seek(0, SEEK_CUR);
  const std::int64_t end = seek(0, SEEK_END);
  seek(position, SEEK_SET);
  return end;
}

std::string File::read(std::size_t count) {
  std::string bytes;
  std::vector<char> part(buffer_.size());
  while (const std::size_t got =
             read_some(part.data(), std::min(part.size(), count - bytes.size()))) {
    bytes.append(part.data(), got);
  }
  check();
  return bytes;
}

std::string File::read_at(std::int64_t offset, std::size_t count) {
  std::string bytes(count, '\0');
  const ssize_t got = pread(descriptor(), bytes.data(), count, offset);
  note(got >= 0);
  check();
  bytes.resize(static_cast<std::size_t>(got));
  return bytes;
}

void File::write(std::string_view bytes) {
  write_some(bytes.data(), bytes.size());
  check();
}

void File::rewind() {
  note(seek(0, SEEK_SET) == 0);
  check();
}

void File::copy_to(File& target) {
  for (std::string part; !(part = read(buffer_.size())).empty();) {
    target.write(part);
  }
  target.flush();
}

SoundHandle File::open_sound(int mode, SF_INFO& info) {
  static SF_VIRTUAL_IO calls{
      .get_filelen = [](void* file) -> sf_count_t { return static_cast<File*>(file)->size(); },
      .seek = [](sf_count_t offset, int whence, void* file) -> sf_count_t {
        return static_cast<File*>(file)->seek(offset, whence);
      },
      .read =
          [](void* bytes, sf_count_t count, void* file) {
            return static_cast<sf_count_t>(
                static_cast<File*>(file)->read_some(bytes, static_cast<std::size_t>(count)));
          },
      .write =
          [](const void* bytes, sf_count_t count, void* file) {
            return static_cast<sf_count_t>(
                static_cast<File*>(file)->write_some(bytes, static_cast<std::size_t>(count)));
          },
      .tell = [](void* file) -> sf_count_t {
        return ftello(static_cast<File*>(file)->stream_.get());
      }};
  rewind();
  return SoundHandle(sf_open_virtual(&calls, mode, &info, this));
}

void File::check() const {
  if (error_ != 0) {
    errno = error_;
    throw_system_error(name_);
  }
}

void File::flush() {
  note(std::fflush(stream_.get()) == 0);
  check();
}

void File::note(bool succeeded) {
  if (!succeeded && error_ == 0) {
    error_ = errno;
  }
}

std::int64_t File::seek(std::int64_t offset, int whence) {
  // A seek also writes what is buffered. One out of range is the codec's to judge.
  const bool moved = fseeko(stream_.get(), offset, whence) == 0;
  note(std::ferror(stream_.get()) == 0);
  return moved ? ftello(stream_.get()) : -1;
}

std::size_t File::read_some(void* bytes, std::size_t count) {
  const std::size_t done = std::fread(bytes, 1, count, stream_.get());
  note(std::ferror(stream_.get()) == 0);
  return done;
}

std::size_t File::write_some(const void* bytes, std::size_t count) {
  const std::size_t done = std::fwrite(bytes, 1, count, stream_.get());
  note(done == count);
  return done;
}

} // namespace cli
