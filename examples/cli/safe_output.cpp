#include "safe_output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "messages.hpp"

namespace cli {
namespace {
namespace fs = std::filesystem;

constexpr std::array fatal_signals{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU};

std::atomic<const char*> litter = nullptr;

extern "C" void remove_litter_and_die(int number) {
  if (const char* const path = litter.load()) {
    unlink(path);
  }
  static_cast<void>(std::signal(number, SIG_DFL));
  static_cast<void>(std::raise(number));
}

/// Creates the file with signals held back, so that none falls between creating and noting it.
int create_watched(std::string& pattern) {
  sigset_t held{};
  sigset_t before{};
  sigemptyset(&held);
  for (const int number : fatal_signals) {
    sigaddset(&held, number);
  }
  pthread_sigmask(SIG_BLOCK, &held, &before);
  for (const int number : fatal_signals) {
    if (std::signal(number, remove_litter_and_die) == SIG_IGN) {
      static_cast<void>(std::signal(number, SIG_IGN)); // as under nohup
    }
  }
  const int descriptor = mkstemp(pattern.data());
  litter = descriptor < 0 ? nullptr : pattern.c_str();
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return descriptor;
}

/// The file that a symbolic link names, even if that does not exist yet.
fs::path follow_links(fs::path path) {
  std::error_code ignored;
  for (int depth = 0; depth < 40 && fs::is_symlink(path, ignored); ++depth) {
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

mode_t new_file_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666U & ~mask;
}

} // namespace

SafeOutput::SafeOutput(const std::string& path) {
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN)); // a file size limit becomes a plain write error
  struct stat old{};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (path == "-" || (exists && !S_ISREG(old.st_mode))) {
    stream_ =
        std::make_unique<File>(path == "-" ? dup(STDOUT_FILENO) : open(path.c_str(), O_WRONLY),
                               "wb", path == "-" ? "standard output" : path);
    if (isatty(stream_->descriptor()) == 1) {
      throw FileError(stream_->name(), "is a terminal; name a file, or pipe it on");
    }
    file_ = File::scratch(stream_->name());
    return;
  }
  if (exists && access(path.c_str(), W_OK) != 0) {
    throw_system_error(path);
  }
  const fs::path target = follow_links(path);
  target_ = target.string();
  temporary_ = (target.parent_path() / ".stereofield-XXXXXX").string();
  file_ = std::make_unique<File>(create_watched(temporary_), "w+b", path);
  // Both are best effort: some file systems have no owners or modes.
  [[maybe_unused]] const bool same_owner =
      exists && fchown(file_->descriptor(), old.st_uid, old.st_gid) == 0;
  fchmod(file_->descriptor(), exists ? old.st_mode & 0777U : new_file_mode());
}

SafeOutput::~SafeOutput() {
  if (const char* const path = litter.load()) {
    unlink(path);
    litter = nullptr;
  }
}

bool SafeOutput::replaces(const File& other) const {
  struct stat target{};
  struct stat source{};
  return stat(target_.c_str(), &target) == 0 && fstat(other.descriptor(), &source) == 0 &&
         target.st_dev == source.st_dev && target.st_ino == source.st_ino;
}

void SafeOutput::commit(bool durably) {
  file_->flush();
  if (stream_) {
    file_->rewind();
    file_->copy_to(*stream_);
    return;
  }
  // Network file systems report a failed write only when a descriptor is closed.
  if ((durably && fsync(file_->descriptor()) != 0) || close(dup(file_->descriptor())) != 0 ||
      std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    throw_system_error(file_->name());
  }
  litter = nullptr;
}

} // namespace cli
