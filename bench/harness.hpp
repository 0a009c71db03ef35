#pragma once

// What every case shares, ours or a rival's: buffers, names and the timing loop.
// A case is named what/type/layout/frames, then @level unless that is the machine's widest. It
// reports frames per second.

#include <benchmark/benchmark.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <random>
#include <span>
#include <string>
#include <vector>

namespace bench {

inline constexpr std::size_t usual_frames = 512;
inline constexpr std::size_t fft_size = 1024; ///< complex points, as in the short-time transform
inline constexpr std::size_t voice_count = 256;
inline constexpr std::initializer_list<std::size_t> game_block_sizes{64, 512};
inline constexpr std::initializer_list<std::size_t> block_sizes{16,   32,     100,      512,
                                                                4096, 65'536, 4'194'304};

/// Noise in -1 to 1. Each pair of channels is also one interleaved block.
template <std::floating_point T>
class Buffers {
public:
  /// Every channel starts `offset_bytes` past a cache line.
  Buffers(std::size_t frame_count, std::size_t offset_bytes) : frames(frame_count) {
    // The odd spacing keeps channels from sharing their low address bits.
    const std::size_t spacing = (frames + 15) / 16 * 16 + 80;
    storage_.resize(5 * spacing + 64);
    std::minstd_rand random(1); // NOLINT(cert-*): every case gets the same signal
    // Under Clang, libstdc++'s real distribution takes two logarithms for each number.
    for (T& sample : storage_) {
      sample = static_cast<T>(random()) / (1 << 30) - 1;
    }
    void* start = storage_.data();
    std::size_t space = storage_.size() * sizeof(T);
    T* const first = static_cast<T*>(std::align(64, 1, start, space)) + offset_bytes / sizeof(T);
    in_left = first;
    in_right = first + spacing;
    out_left = first + 2 * spacing;
    out_right = first + 3 * spacing;
    values = first + 4 * spacing;
  }

  std::size_t frames;
  T* in_left = nullptr;
  T* in_right = nullptr;
  T* out_left = nullptr;
  T* out_right = nullptr;
  T* values = nullptr;

private:
  std::vector<T> storage_;
};

/// This machine's instruction sets, widest first.
std::vector<std::string> levels();

/// For the library's next calls. Empty is the widest.
void use_level(const std::string& level);

/// `make(buffers)` returns the call to time, which does `calls` blocks.
template <std::floating_point T, class Make>
void add(const std::string& what, const std::string& layout, std::size_t frames, const Make& make,
         std::size_t calls = 1, const std::string& level = "") {
  const std::string type = std::same_as<T, float> ? "float" : "double";
  const std::string name = what + "/" + type + "/" + layout + "/" + std::to_string(frames) +
                           (level.empty() ? "" : "@" + level);
  const std::size_t offset_bytes = layout == "offset" ? 16 : 0;
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
    use_level(level);
    const Buffers<T> buffers(frames, offset_bytes);
    auto call = make(buffers);
    benchmark::DoNotOptimize(&call); // settings must not become constants
    call(); // a first call may set things up, and would be taken for the pace
    for ([[maybe_unused]] auto iteration : state) {
      call();
      benchmark::ClobberMemory();
    }
    state.counters["frames"] = benchmark::Counter(static_cast<double>(frames * calls),
                                                  benchmark::Counter::kIsIterationInvariantRate);
  });
}

/// Runs a function that adds cases, before `main`.
struct Cases {
  explicit Cases(void (*add_cases)()) noexcept { add_cases(); }
};

} // namespace bench
