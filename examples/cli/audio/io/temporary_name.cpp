#include "temporary_name.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <random>

namespace cli {
namespace {

constexpr std::array harmless_signals{SIGCHLD, SIGCONT, SIGURG, SIGWINCH,
                                      SIGTSTP, SIGTTIN, SIGTTOU};

std::atomic<const char*> temp_path = nullptr;

extern "C" void remove_temp_file_and_die(int number) {
  if (const char* const path = temp_path.load()) {
    unlink(path);
  }
  static_cast<void>(std::signal(number, SIG_DFL));
  static_cast<void>(std::raise(number));
}

void watch_signals() {
  for (int number = 1; number < NSIG; ++number) {
    struct sigaction action{};
    // One that is ignored, as under nohup, stays so.
    if (std::ranges::count(harmless_signals, number) == 0 &&
        sigaction(number, nullptr, &action) == 0 && action.sa_handler == SIG_DFL) {
      action.sa_handler = remove_temp_file_and_die;
      sigaction(number, &action, nullptr);
    }
  }
}

} // namespace

TemporaryName::~TemporaryName() {
  if (temp_path == path_.c_str()) {
    unlink(path_.c_str());
    temp_path = nullptr;
  }
}

int TemporaryName::create_in(const std::filesystem::path& folder, mode_t mode) {
  std::random_device random;
  path_ = folder / (".stereofield-" + std::to_string(random()) + std::to_string(random()));
  watch_signals();

  // Signals are held back, so that none falls between creating the file and noting it.
  sigset_t all{};
  sigset_t before{};
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  const int descriptor = open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL, mode);
  temp_path = descriptor < 0 ? nullptr : path_.c_str();
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return descriptor;
}

bool TemporaryName::rename_to(const std::filesystem::path& target) {
  if (std::rename(path_.c_str(), target.c_str()) != 0) {
    return false;
  }
  temp_path = nullptr;
  return true;
}

} // namespace cli
