#include "safe_output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <optional>

#include "attributes.hpp"
#include "messages.hpp"
#include "slice.hpp"

namespace cli {
namespace {
namespace fs = std::filesystem;

/// For a name such as /dev/fd/1.
std::optional<int> descriptor_named(const fs::path& path) {
  std::error_code ignored;
  const fs::path folder = fs::absolute(path, ignored).parent_path();
  const std::string name = path.filename();
  int descriptor = 0;
  if ((fs::equivalent(folder, "/dev/fd", ignored) ||
       fs::equivalent(folder, "/proc/thread-self/fd", ignored)) &&
      std::from_chars(name.data(), name.data() + name.size(), descriptor).ec == std::errc{}) {
    return descriptor;
  }
  return std::nullopt;
}

/// What a symbolic link names, even if that does not exist yet. It stops at a descriptor.
fs::path follow_links(fs::path path) {
  std::error_code ignored;
  for (int depth = 0; depth < 40 && !descriptor_named(path) && fs::is_symlink(path, ignored);
       ++depth) {
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

} // namespace

SafeOutput::SafeOutput(const std::string& path) : target_(follow_links(path)) {
  struct stat old{};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (path == "-") {
    stream_ = File::inherited(STDOUT_FILENO, true, "standard output");
  } else if (const std::optional<int> descriptor = descriptor_named(target_)) {
    stream_ = File::inherited(*descriptor, true, path);
  } else if (exists && !S_ISREG(old.st_mode)) {
    stream_ = std::make_unique<File>(open(path.c_str(), O_WRONLY), "wb", path);
  } else if ((exists && access(path.c_str(), W_OK) != 0) || (!exists && errno != ENOENT)) {
    throw_system_error(path);
  }
  if (stream_ && isatty(stream_->descriptor()) == 1) {
    throw FileError(stream_->name(), "is a terminal; name a file, or pipe it on");
  }
  // A replacement is private until it gets the old file's permissions.
  file_ = stream_
              ? File::scratch(stream_->name())
              : std::make_unique<File>(
                    temporary_.create_in(target_.parent_path(), exists ? 0600 : 0666), "w+b", path);
}

bool SafeOutput::replaces(File& input) const {
  struct stat target{};
  struct stat source{};
  if ((stream_ ? fstat(stream_->descriptor(), &target) : stat(target_.c_str(), &target)) != 0 ||
      !S_ISREG(target.st_mode) || fstat(input.descriptor(), &source) != 0) {
    return false;
  }
  if (input.came_through_a_pipe() && !stream_ && target.st_size == source.st_size &&
      access(target_.c_str(), R_OK) == 0) {
    return Slice{&input, 0, source.st_size}.starts_with(File::open_input(target_)->read(1U << 16U));
  }
  // Another file may have taken the input's name since it was opened.
  std::error_code ignored;
  return (target.st_dev == source.st_dev && target.st_ino == source.st_ino) ||
         fs::equivalent(target_, input.path(), ignored);
}

void SafeOutput::wait_for_disk() {
  file_->flush();
  if (fsync(file_->descriptor()) != 0) {
    throw_system_error(file_->name());
  }
}

void SafeOutput::commit() {
  file_->flush();
  if (stream_) {
    file_->rewind();
    file_->copy_to(*stream_);
    return;
  }
  struct stat old{};
  const bool linked = stat(target_.c_str(), &old) == 0 && old.st_nlink > 1;
  const std::vector<std::string> refused = copy_attributes(target_, file_->descriptor());
  // Network file systems report a failed write only when a descriptor is closed.
  if (close(dup(file_->descriptor())) != 0 || !temporary_.rename_to(target_)) {
    throw_system_error(file_->name());
  }
  if (!refused.empty()) {
    warn(file_->name(), "could not keep its " + listed(refused));
  }
  if (linked) {
    warn(file_->name(), "was a hard link; its other names keep the old content");
  }
}

} // namespace cli
