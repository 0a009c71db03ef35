// VOLK, which picks its own SIMD kernels at run time, and libbs2b.

#include <bs2b/bs2b.h>
#include <volk/volk.h>

#include <array>
#include <cmath>
#include <cstring>
#include <memory>

#include "harness.hpp"

namespace bench {
namespace {

constexpr auto frames = static_cast<unsigned>(usual_frames);

template <class Call>
void add_call(const char* what, const Call& call) {
  add<float>(what, "planar", usual_frames,
             [=](const Buffers<float>& b) { return [&b, call] { call(b); }; });
}

const Cases cases([] {
  add_call("volk_pan", [](const Buffers<float>& b) {
    volk_32f_s32f_multiply_32f(b.out_left, b.in_left, 0.5F, frames);
    volk_32f_s32f_multiply_32f(b.out_right, b.in_right, 0.8F, frames);
  });
  add_call("volk_encode", [](const Buffers<float>& b) {
    volk_32f_x2_add_32f(b.out_left, b.in_left, b.in_right, frames);
    volk_32f_x2_subtract_32f(b.out_right, b.in_left, b.in_right, frames);
    volk_32f_s32f_multiply_32f(b.out_left, b.out_left, 0.5F, frames);
    volk_32f_s32f_multiply_32f(b.out_right, b.out_right, 0.5F, frames);
  });
  // Without the window, which VOLK would need more passes for.
  add_call("volk_meter", [](const Buffers<float>& b) {
    std::array<float, 3> sums{};
    volk_32f_x2_dot_prod_32f(sums.data(), b.in_left, b.in_left, frames);
    volk_32f_x2_dot_prod_32f(&sums[1], b.in_right, b.in_right, frames);
    volk_32f_x2_dot_prod_32f(&sums[2], b.in_left, b.in_right, frames);
    benchmark::DoNotOptimize(sums[2] / std::sqrt(sums[0] * sums[1]));
  });
  // It works in place on interleaved frames.
  add_call("bs2b",
           [filter = std::shared_ptr<t_bs2bd>(bs2b_open(), bs2b_close)](const Buffers<float>& b) {
             std::memcpy(b.out_left, b.in_left, 2 * sizeof(float) * usual_frames);
             bs2b_cross_feed_f(filter.get(), b.out_left, frames);
           });
});

} // namespace
} // namespace bench
