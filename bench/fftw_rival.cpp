#include <fftw3.h>

#include <memory>

#include "harness.hpp"

namespace bench {
namespace {

const Cases cases([] {
  add<float>("fftw", "planar", fft_size, [](const Buffers<float>& b) {
    auto* const in = reinterpret_cast<fftwf_complex*>(b.in_left);
    auto* const out = reinterpret_cast<fftwf_complex*>(b.out_left);
    const std::shared_ptr<fftwf_plan_s> plan(
        fftwf_plan_dft_1d(static_cast<int>(fft_size), in, out, FFTW_FORWARD, FFTW_MEASURE),
        fftwf_destroy_plan);
    return [plan] { fftwf_execute(plan.get()); };
  });
});

} // namespace
} // namespace bench
