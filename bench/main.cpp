#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include <stereofield/simd.hpp>

#include "harness.hpp"

namespace bench {
namespace detail = stereofield::detail;

std::vector<std::string> levels() {
  std::vector<std::string> names;
  for (int level = detail::detect_level(); level >= detail::portable_level; --level) {
    detail::set_level(static_cast<detail::SimdLevel>(level));
    names.emplace_back(stereofield::simd_name());
  }
  detail::set_level(detail::detect_level());
  return names;
}

void use_level(const std::string& level) {
  static const detail::SimdLevel widest = detail::detect_level();
  int chosen = widest;
  detail::set_level(widest);
  while (!level.empty() && stereofield::simd_name() != level && chosen > detail::portable_level) {
    detail::set_level(static_cast<detail::SimdLevel>(--chosen));
  }
}

} // namespace bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 1;
  }
  benchmark::AddCustomContext("simd", std::string(stereofield::simd_name()));
  benchmark::AddCustomContext("compiler", __VERSION__);
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
