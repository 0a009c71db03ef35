#pragma once

// NEON for `IntrinsicPack`. Each operation works on its first argument.

#include <cstdint>

#include "../config.hpp"
#include "intrinsic_pack.hpp"

#ifdef STEREOFIELD_DETAIL_NEON

#include <arm_neon.h>

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

// This hides a value from the optimizer of GCC and Clang.
#ifdef STEREOFIELD_DETAIL_GNU
#define STEREOFIELD_DETAIL_FENCE(vector) __asm__("" : "+w"(vector))
#else
#define STEREOFIELD_DETAIL_FENCE(vector) static_cast<void>(vector)
#endif

// NOLINTBEGIN(bugprone-macro-parentheses)
#define STEREOFIELD_DETAIL_OP STEREOFIELD_INLINE static void
#define STEREOFIELD_DETAIL_COMMON(T, Register, type) \
  using Vector = Register; \
  STEREOFIELD_DETAIL_OP broadcast(Vector& v, T value) noexcept { \
    v = vdupq_n_##type(value); \
  } \
  STEREOFIELD_DETAIL_OP load(Vector& v, const T* from) noexcept { \
    v = vld1q_##type(from); \
  } \
  STEREOFIELD_DETAIL_OP store(T* to, const Vector& v) noexcept { \
    vst1q_##type(to, v); \
  } \
  STEREOFIELD_DETAIL_OP negate(Vector& v) noexcept { \
    v = vnegq_##type(v); \
  } \
  STEREOFIELD_DETAIL_OP drop_sign(Vector& v) noexcept { \
    v = vabsq_##type(v); \
  } \
  STEREOFIELD_DETAIL_OP times_sign(Vector& v, const Vector& w) noexcept { \
    v = vbslq_##type(vcltzq_##type(w), vnegq_##type(v), v); \
  } \
  STEREOFIELD_DETAIL_OP add(Vector& v, const Vector& w) noexcept { \
    v = vaddq_##type(v, w); \
  } \
  STEREOFIELD_DETAIL_OP subtract(Vector& v, const Vector& w) noexcept { \
    v = vsubq_##type(v, w); \
  } \
  STEREOFIELD_DETAIL_OP divide(Vector& v, const Vector& w) noexcept { \
    v = vdivq_##type(v, w); \
  } \
  STEREOFIELD_DETAIL_OP square_root(Vector& v) noexcept { \
    v = vsqrtq_##type(v); \
  } \
  STEREOFIELD_DETAIL_OP multiply(Vector& v, const Vector& w) noexcept { \
    v = vmulq_##type(v, w); \
  } \
  STEREOFIELD_DETAIL_OP fence(Vector& v) noexcept { \
    STEREOFIELD_DETAIL_FENCE(v); \
  } \
  STEREOFIELD_DETAIL_OP take_if_less(Vector& v, const Vector& a, const Vector& b, \
                                     const Vector& then) noexcept { \
    v = vbslq_##type(vcltq_##type(a, b), then, v); \
  } \
  STEREOFIELD_DETAIL_OP zip(Vector& v, Vector& w) noexcept { \
    const Vector low = vzip1q_##type(v, w); \
    w = vzip2q_##type(v, w); \
    v = low; \
  } \
  STEREOFIELD_DETAIL_OP unzip(Vector& v, Vector& w) noexcept { \
    const Vector even = vuzp1q_##type(v, w); \
    w = vuzp2q_##type(v, w); \
    v = even; \
  }
// NOLINTEND(bugprone-macro-parentheses)

struct NeonFloats {
  STEREOFIELD_DETAIL_COMMON(float, float32x4_t, f32)
  STEREOFIELD_DETAIL_OP load_pcm(Vector& v, const std::int16_t* from) noexcept {
    v = vcvtq_f32_s32(vmovl_s16(vld1_s16(from)));
  }
  STEREOFIELD_DETAIL_OP load_pcm_pairs(Vector& v, Vector& w, const std::int16_t* from) noexcept {
    const int16x4x2_t pairs = vld2_s16(from);
    v = vcvtq_f32_s32(vmovl_s16(pairs.val[0]));
    w = vcvtq_f32_s32(vmovl_s16(pairs.val[1]));
  }
  STEREOFIELD_DETAIL_OP store_pcm_pairs(std::int16_t* to, const Vector& v,
                                        const Vector& w) noexcept {
    const int16x4x2_t pairs{{vmovn_s32(vcvtnq_s32_f32(v)), vmovn_s32(vcvtnq_s32_f32(w))}};
    vst2_s16(to, pairs);
  }
  STEREOFIELD_DETAIL_OP zero_upper() noexcept {}
};

struct NeonDoubles {
  STEREOFIELD_DETAIL_COMMON(double, float64x2_t, f64)
  STEREOFIELD_DETAIL_OP load(Vector& v, const float* from) noexcept {
    v = vcvt_f64_f32(vld1_f32(from));
  }
};

using NeonRegisters = IntrinsicRegisters<NeonFloats, NeonDoubles>;

#undef STEREOFIELD_DETAIL_COMMON
#undef STEREOFIELD_DETAIL_OP
#undef STEREOFIELD_DETAIL_FENCE

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END

#endif
