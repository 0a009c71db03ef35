#include "file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "messages.hpp"

namespace cli {
namespace {

int unnamed_file_in(const std::string& folder) {
  std::string path = folder + "/stereofield-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor >= 0) {
    unlink(path.c_str());
  }
  return descriptor;
}

} // namespace

void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // Opened the wrong way round, so that using it still fails.
    if (fcntl(descriptor, F_GETFD) < 0 &&
        open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) != descriptor) {
      throw_system_error("/dev/null");
    }
  }
}

void print_output(std::string_view text) {
  const auto out = File::inherited(STDOUT_FILENO, true, "standard output");
  out->write(text);
  out->flush();
}

File::File(int descriptor, const char* mode, std::string name)
    : name_(std::move(name)),
      stream_(descriptor < 0 ? nullptr : fdopen(descriptor, mode), std::fclose) {
  if (!stream_) {
    throw_system_error(name_);
  }
  // The codecs move a few KiB at a time, and a system call for each would dominate.
  buffer_.resize(std::size_t{256} << 10U);
  note(std::setvbuf(stream_.get(), buffer_.data(), _IOFBF, buffer_.size()) == 0);
}

std::unique_ptr<File> File::inherited(int descriptor, bool for_writing, const std::string& name) {
  const int flags = fcntl(descriptor, F_GETFL);
  if (flags < 0 || (flags & O_ACCMODE) == (for_writing ? O_RDONLY : O_WRONLY)) {
    throw FileError(name, "is closed");
  }
  return std::make_unique<File>(dup(descriptor), for_writing ? "wb" : "rb", name);
}

std::unique_ptr<File> File::open_input(const std::string& path) {
  auto file = path == "-" ? inherited(STDIN_FILENO, false, "standard input")
                          : std::make_unique<File>(open(path.c_str(), O_RDONLY), "rb", path);
  if (isatty(file->descriptor()) == 1) {
    throw FileError(file->name(), "is a terminal; name a file, or pipe one in");
  }
  return file;
}

std::unique_ptr<File> File::open_seekable(const std::string& path) {
  auto file = open_input(path);
  struct stat status{};
  if (fstat(file->descriptor(), &status) == 0 && S_ISDIR(status.st_mode)) {
    throw FileError(file->name(), "is a folder");
  }
  if (lseek(file->descriptor(), 0, SEEK_CUR) == 0) {
    file->path_ = path == "-" ? "/dev/stdin" : path;
    file->opened_ = file->version();
    return file;
  }
  auto copy = scratch(file->name());
  file->copy_to(*copy);
  copy->name_ = file->name();
  return copy;
}

std::unique_ptr<File> File::scratch(const std::string& name) {
  static const std::string folder = [] {
    const char* const chosen = std::getenv("TMPDIR"); // NOLINT(concurrency-mt-unsafe): one thread
    if (chosen == nullptr || *chosen == '\0') {
      return std::string("/tmp");
    }
    if (const int trial = unnamed_file_in(chosen); trial >= 0) {
      close(trial);
      return std::string(chosen);
    }
    const std::string cause = std::generic_category().message(errno);
    warn(std::string("TMPDIR (") + chosen + ")", cause + "; using /tmp");
    return std::string("/tmp");
  }();
  const std::string described = name + " (buffered in " + folder + ")";
  return std::make_unique<File>(unnamed_file_in(folder), "w+b", described);
}

std::int64_t File::size() {
  note(fseeko(stream_.get(), 0, SEEK_END) == 0);
  check();
  position_ = ftello(stream_.get());
  return position_;
}

File::Version File::version() const {
  struct stat now{};
  std::error_code ignored;
  stat(path_.c_str(), &now);
  return {now.st_dev, now.st_ino, now.st_size, std::filesystem::last_write_time(path_, ignored)};
}

std::string File::read(std::size_t count) {
  std::string bytes;
  for (std::size_t size = 0; size == bytes.size() && size < count;) {
    const std::size_t before = size;
    size += std::min(buffer_.size(), count - size);
    bytes.resize(size);
    bytes.resize(before + read_some(std::span(bytes).subspan(before)));
  }
  check();
  return bytes;
}

void File::write(std::string_view bytes) {
  write_some(bytes);
  check();
}

void File::copy_to(File& target) {
  std::vector<char> part(buffer_.size());
  while (const std::size_t count = read_some(part)) {
    target.write({part.data(), count});
  }
  check();
  target.flush();
}

std::size_t File::read_at(std::int64_t offset, std::span<char> bytes) noexcept {
  return move_to(offset, false) ? read_some(bytes) : 0;
}

bool File::write_at(std::int64_t offset, std::string_view bytes) noexcept {
  return move_to(offset, true) && write_some(bytes);
}

void File::truncate(std::int64_t size) noexcept {
  note(std::fflush(stream_.get()) == 0 && ftruncate(descriptor(), size) == 0);
}

void File::rewind() {
  move_to(0, false);
  check();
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

void File::note(bool succeeded) noexcept {
  if (!succeeded && error_ == 0) {
    error_ = errno;
  }
}

/// A stream must also seek between reading and writing.
bool File::move_to(std::int64_t offset, bool for_writing) noexcept {
  if (offset != position_ || for_writing != writing_) {
    note(fseeko(stream_.get(), offset, SEEK_SET) == 0);
    position_ = offset;
  }
  return error_ == 0;
}

std::size_t File::read_some(std::span<char> bytes) noexcept {
  const std::size_t done = std::fread(bytes.data(), 1, bytes.size(), stream_.get());
  note(std::ferror(stream_.get()) == 0);
  position_ += static_cast<std::int64_t>(done);
  writing_ = false;
  return done;
}

bool File::write_some(std::string_view bytes) noexcept {
  const std::size_t done = std::fwrite(bytes.data(), 1, bytes.size(), stream_.get());
  note(done == bytes.size());
  position_ += static_cast<std::int64_t>(done);
  writing_ = true;
  return done == bytes.size();
}

} // namespace cli
