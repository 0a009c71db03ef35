// Usage: standalone time|trace FRAMES... It runs both sides where Google Benchmark is not built.
// For each row and size it prints their names, and with `time` the nanoseconds of the library and
// of the loop. With `trace` it runs each once between two marks, for an emulator to count.

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string_view>

#include "rows.hpp"

namespace {
using bench::calls::Runner;

extern "C" [[gnu::noinline]] void stereofield_mark() {
  asm volatile("");
}

double nanoseconds(Runner& run, int frames) {
  const int calls = 50'000 / (frames + 50);
  const auto start = std::chrono::steady_clock::now();
  run(calls, frames);
  const std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - start;
  return taken.count() / calls;
}

/// The sides take turns, and the fastest turn of each counts.
void print_times(std::array<Runner, 2>& sides, int frames) {
  std::array best{1e9, 1e9};
  for (std::size_t turn = 0; turn < 122; ++turn) {
    best.at(turn % 2) = std::min(best.at(turn % 2), nanoseconds(sides.at(turn % 2), frames));
  }
  std::printf(" %f %f", best[0], best[1]);
}

void trace(std::array<Runner, 2>& sides, int frames) {
  for (Runner& run : sides) {
    stereofield_mark();
    run(8, frames);
    stereofield_mark();
  }
}

} // namespace

int main(int argc, char** argv) {
  const std::span arguments(argv, static_cast<std::size_t>(argc));
  if (arguments.size() < 3) {
    std::puts("Usage: standalone time|trace FRAMES...");
    return EXIT_FAILURE;
  }
  bench::calls::Rows loops = bench::calls::loop_rows();
  for (const auto& [name, library] : bench::calls::library_rows()) {
    std::array sides{library, loops[name]};
    for (Runner& run : sides) {
      run(1, 1024); // by then, a setting that stays has come to rest
    }
    for (const char* size : arguments.subspan(2)) {
      const auto frames = static_cast<int>(std::clamp(std::strtol(size, nullptr, 10), 1L, 1024L));
      std::printf("%s %d", name.c_str(), frames);
      std::string_view(arguments[1]) == "time" ? print_times(sides, frames) : trace(sides, frames);
      std::puts("");
    }
  }
}
