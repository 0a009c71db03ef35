// Runs the tests on the instruction set that STEREOFIELD_TEST_SIMD names, or else on the widest.

#define CATCH_CONFIG_RUNNER
#include "support/catch.hpp"

#include <cstddef>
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
  return true;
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

int main(int argc, char** argv) {
  constexpr int skipped = 77;
  const std::string simd = requested_simd();
  if (!machine_has(simd)) {
    return skipped;
  }
  if (simd == "portable") {
    detail::simd_limit = detail::SimdLevel::portable;
  } else if (simd != "avx512") {
    detail::simd_limit = simd == "avx2" ? detail::SimdLevel::avx2 : detail::SimdLevel::baseline;
  }
  return Catch::Session().run(argc, argv);
}
