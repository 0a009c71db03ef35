// The formulas on the vector types of other libraries. The script `run` builds it.

#include <experimental/simd>

#include <juce_dsp/juce_dsp.h>
#include <xsimd/xsimd.hpp>

#include "../bounds.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("the formulas keep their bounds on xsimd's vectors", "", float, double) {
  FormulaBounds<xsimd::batch<TestType>, TestType>{}.check_all();
}

TEMPLATE_TEST_CASE("the formulas keep their bounds on std::experimental::simd", "", float, double) {
  FormulaBounds<std::experimental::native_simd<TestType>, TestType>{}.check_all();
}

TEMPLATE_TEST_CASE("the formulas keep their bounds on JUCE's vectors", "", float, double) {
  FormulaBounds<juce::dsp::SIMDRegister<TestType>, TestType, /*HasRoot=*/false>{}.check_all();
}

} // namespace
} // namespace test
