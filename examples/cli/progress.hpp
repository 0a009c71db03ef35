#pragma once

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <string>

namespace cli {

/// A bar on standard error, if that is a terminal and the work outlasts a blink.
class Progress {
public:
  Progress() = default;
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { erase(); }

  void show(std::int64_t done, std::int64_t total) {
    if (!on_terminal_ || total <= 0 || Clock::now() < next_) {
      return;
    }
    next_ = Clock::now() + std::chrono::milliseconds(100);
    const auto percent = static_cast<std::size_t>(100 * std::min(done, total) / total);
    std::cerr << "\r[" + std::string(percent / 4, '#') + std::string(25 - percent / 4, '.') + "] " +
                     std::to_string(percent) + "%";
    visible = true;
  }

  static void erase() {
    if (visible) {
      std::cerr << "\r\033[K";
    }
    visible = false;
  }

private:
  using Clock = std::chrono::steady_clock;

  static inline bool visible = false;
  bool on_terminal_ = isatty(STDERR_FILENO) == 1;
  Clock::time_point next_ = Clock::now() + std::chrono::milliseconds(200);
};

} // namespace cli
