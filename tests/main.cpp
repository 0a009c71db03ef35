// Runs the tests on the instruction set that STEREOFIELD_TEST_SIMD names, or else on the widest.

#define CATCH_CONFIG_RUNNER
#include "support/catch.hpp"

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include <stereofield/simd.hpp>

namespace {
namespace detail = stereofield::detail;

std::string requested_simd() {
  const char* const name = std::getenv("STEREOFIELD_TEST_SIMD"); // NOLINT(concurrency-mt-unsafe)
  return name == nullptr ? std::string(stereofield::simd_name()) : name;
}

bool machine_has([[maybe_unused]] const std::string& simd) {
#ifdef __SSE2__
  return (simd != "avx2" || __builtin_cpu_supports("avx2")) &&
         (simd != "avx512" || __builtin_cpu_supports("avx512f"));
#else
  return (simd != "avx2" || detail::detect_level() >= detail::avx2_level) &&
         (simd != "avx512" || detail::detect_level() >= detail::avx512_level);
#endif
}

struct CountLanes {
  template <class P>
  [[nodiscard]] std::size_t run(std::size_t /*frames*/) const {
    return P::lanes;
  }
};

} // namespace

TEST_CASE("block calls run on the instruction set that was asked for") {
  const std::string simd = requested_simd();
  REQUIRE(std::string(stereofield::simd_name()) == simd);
  const std::size_t bytes = simd == "avx512" ? 64 : 16 + (simd == "avx2" ? 16 : 0);
  CHECK(detail::dispatch<float>(CountLanes{}, 512) == bytes / sizeof(float));
  CHECK(detail::dispatch<double>(CountLanes{}, 512) == bytes / sizeof(double));
  CHECK(detail::dispatch<long double>(CountLanes{}, 512) == 1);
}

TEST_CASE("an x86 level needs both the processor and the system") {
  constexpr std::uint32_t avx = 3U << 27U;
  constexpr std::uint32_t avx2 = 1U << 5U;
  constexpr std::uint32_t avx512 = avx2 | 1U << 16U;
  CHECK(detail::X86Features{avx, avx512, 0xE7}.level(false) == detail::avx512_level);
  CHECK(detail::X86Features{avx, avx512, 0x07}.level(false) == detail::avx2_level);
  CHECK(detail::X86Features{avx, avx512, 0x07}.level(true) == detail::avx512_level);
  CHECK(detail::X86Features{avx, avx2, 0x07}.level(true) == detail::avx2_level);
  CHECK(detail::X86Features{avx, avx512, 0x03}.level(true) == detail::baseline_level);
  CHECK(detail::X86Features{avx, 0, 0x07}.level(false) == detail::baseline_level);
}

int main(int argc, char** argv) {
  constexpr int skipped = 77;
  const std::string simd = requested_simd();
  if (!machine_has(simd)) {
    return skipped;
  }
  if (simd == "portable") {
    detail::set_level(detail::portable_level);
  } else if (simd == "sse2" || simd == "avx2") {
    detail::set_level(simd == "avx2" ? detail::avx2_level : detail::baseline_level);
  }
  return Catch::Session().run(argc, argv);
}
