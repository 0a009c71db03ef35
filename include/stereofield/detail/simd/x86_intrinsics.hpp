#pragma once

// SSE2, AVX2 and AVX-512 for `IntrinsicPack`. Each operation works on its first argument.

#include <cstdint>

#include "../config.hpp"
#include "intrinsic_pack.hpp"

#ifdef STEREOFIELD_DETAIL_X86

#include <immintrin.h>

// clang-cl leaves out what the command line does not enable. Each of these needs those before it.
#if defined(__clang__) && defined(_MSC_VER)
#include <smmintrin.h>

#include <avxintrin.h>

#include <avx2intrin.h>

#include <avx512fintrin.h>
#endif

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

// NOLINTBEGIN(bugprone-macro-parentheses,portability-simd-intrinsics)

// This hides a value from the optimizer of GCC and Clang.
#ifdef STEREOFIELD_DETAIL_GNU
#define STEREOFIELD_DETAIL_FENCE(vector) __asm__("" : "+v"(vector))
#else
#define STEREOFIELD_DETAIL_FENCE(vector) static_cast<void>(vector)
#endif

STEREOFIELD_INLINE const void* untyped(const void* address) noexcept {
  return address;
}

// These operations are spelled alike for every width and type. STEREOFIELD_DETAIL_OP leads each
// operation.
#define STEREOFIELD_DETAIL_COMMON(T, Register, mm, type) \
  using Vector = Register; \
  STEREOFIELD_DETAIL_OP broadcast(Vector& v, T value) noexcept { \
    v = mm##_set1_##type(value); \
  } \
  STEREOFIELD_DETAIL_OP load(Vector& v, const T* from) noexcept { \
    v = mm##_loadu_##type(from); \
  } \
  STEREOFIELD_DETAIL_OP store(T* to, const Vector& v) noexcept { \
    mm##_storeu_##type(to, v); \
  } \
  STEREOFIELD_DETAIL_OP add(Vector& v, const Vector& w) noexcept { \
    v = mm##_add_##type(v, w); \
  } \
  STEREOFIELD_DETAIL_OP subtract(Vector& v, const Vector& w) noexcept { \
    v = mm##_sub_##type(v, w); \
  } \
  STEREOFIELD_DETAIL_OP divide(Vector& v, const Vector& w) noexcept { \
    v = mm##_div_##type(v, w); \
  } \
  STEREOFIELD_DETAIL_OP square_root(Vector& v) noexcept { \
    v = mm##_sqrt_##type(v); \
  } \
  STEREOFIELD_DETAIL_OP multiply(Vector& v, const Vector& w) noexcept { \
    v = mm##_mul_##type(v, w); \
  } \
  STEREOFIELD_DETAIL_OP fence(Vector& v) noexcept { \
    STEREOFIELD_DETAIL_FENCE(v); \
  } \
  STEREOFIELD_DETAIL_OP zip(Vector& v, Vector& w) noexcept { \
    const Vector low = mm##_unpacklo_##type(v, w); \
    w = mm##_unpackhi_##type(v, w); \
    v = low; \
  }

// `zip` and `unzip` move lanes within 16 bytes only. `sort` then puts the halves in sequence.
#define STEREOFIELD_DETAIL_FLOATS(Register, mm) \
  STEREOFIELD_DETAIL_COMMON(float, Register, mm, ps) \
  STEREOFIELD_DETAIL_OP unzip(Vector& v, Vector& w) noexcept { \
    const Vector even = mm##_shuffle_ps(v, w, 0x88); \
    w = mm##_shuffle_ps(v, w, 0xDD); \
    v = even; \
  }
#define STEREOFIELD_DETAIL_DOUBLES(Register, mm) \
  STEREOFIELD_DETAIL_COMMON(double, Register, mm, pd) \
  STEREOFIELD_DETAIL_OP unzip(Vector& v, Vector& w) noexcept { \
    zip(v, w); \
  }

// A 16-bit frame is moved as one 32-bit word. `extended` is the samples at `from`, each in a word.
#define STEREOFIELD_DETAIL_PCM(mm, bits, Words, extended) \
  STEREOFIELD_DETAIL_OP load_pcm(Vector& v, const std::int16_t* from) noexcept { \
    v = mm##_cvtepi32_ps(extended); \
  } \
  STEREOFIELD_DETAIL_OP load_pcm_pairs(Vector& v, Vector& w, const std::int16_t* from) noexcept { \
    const Words words = mm##_loadu_##bits(static_cast<const Words*>(untyped(from))); \
    v = mm##_cvtepi32_ps(mm##_srai_epi32(mm##_slli_epi32(words, 16), 16)); \
    w = mm##_cvtepi32_ps(mm##_srai_epi32(words, 16)); \
  } \
  STEREOFIELD_DETAIL_OP store_pcm_pairs(std::int16_t* to, const Vector& v, \
                                        const Vector& w) noexcept { \
    const Words low = mm##_and_##bits(mm##_cvtps_epi32(v), mm##_set1_epi32(0xFFFF)); \
    mm##_storeu_##bits(static_cast<Words*>(static_cast<void*>(to)), \
                       mm##_or_##bits(low, mm##_slli_epi32(mm##_cvtps_epi32(w), 16))); \
  }

#define STEREOFIELD_DETAIL_TAKE_IF_LESS(result) \
  STEREOFIELD_DETAIL_OP take_if_less(Vector& v, const Vector& a, const Vector& b, \
                                     const Vector& then) noexcept { \
    v = result; \
  }

// Signs are changed as integers, since fast-math takes a constant -0 for +0.
#define STEREOFIELD_DETAIL_SIGNS(mm, type, bits, sign) \
  STEREOFIELD_DETAIL_OP negate(Vector& v) noexcept { \
    v = mm##_cast##bits##_##type(mm##_xor_##bits(mm##_cast##type##_##bits(v), sign)); \
  } \
  STEREOFIELD_DETAIL_OP drop_sign(Vector& v) noexcept { \
    v = mm##_cast##bits##_##type(mm##_andnot_##bits(sign, mm##_cast##type##_##bits(v))); \
  } \
  STEREOFIELD_DETAIL_OP times_sign(Vector& v, const Vector& w) noexcept { \
    const auto sign_bit = mm##_and_##bits(mm##_cast##type##_##bits(w), sign); \
    v = mm##_cast##bits##_##type(mm##_xor_##bits(mm##_cast##type##_##bits(v), sign_bit)); \
  }

#define STEREOFIELD_DETAIL_OP \
  STEREOFIELD_DETAIL_USING("sse2") STEREOFIELD_DETAIL_INTRINSIC static void

struct Sse2Floats {
  STEREOFIELD_DETAIL_FLOATS(__m128, _mm)
  STEREOFIELD_DETAIL_PCM(
      _mm, si128, __m128i,
      _mm_srai_epi32(_mm_unpacklo_epi16(_mm_setzero_si128(), _mm_loadu_si64(from)), 16))
  STEREOFIELD_DETAIL_SIGNS(_mm, ps, si128, _mm_set1_epi32(INT32_MIN))
  STEREOFIELD_DETAIL_TAKE_IF_LESS(_mm_or_ps(_mm_and_ps(_mm_cmplt_ps(a, b), then),
                                            _mm_andnot_ps(_mm_cmplt_ps(a, b), v)))
  STEREOFIELD_DETAIL_OP zero_upper() noexcept {}
};

struct Sse2Doubles {
  STEREOFIELD_DETAIL_DOUBLES(__m128d, _mm)
  STEREOFIELD_DETAIL_SIGNS(_mm, pd, si128, _mm_set1_epi64x(INT64_MIN))
  STEREOFIELD_DETAIL_TAKE_IF_LESS(_mm_or_pd(_mm_and_pd(_mm_cmplt_pd(a, b), then),
                                            _mm_andnot_pd(_mm_cmplt_pd(a, b), v)))
  STEREOFIELD_DETAIL_OP load(Vector& v, const float* from) noexcept {
    v = _mm_cvtps_pd(_mm_castsi128_ps(_mm_loadu_si64(from)));
  }
};

using Sse2Registers = IntrinsicRegisters<Sse2Floats, Sse2Doubles>;

#undef STEREOFIELD_DETAIL_OP
#define STEREOFIELD_DETAIL_OP \
  STEREOFIELD_DETAIL_USING("avx2") STEREOFIELD_DETAIL_INTRINSIC static void

struct Avx2Floats {
  STEREOFIELD_DETAIL_FLOATS(__m256, _mm256)
  STEREOFIELD_DETAIL_PCM(
      _mm256, si256, __m256i,
      _mm256_cvtepi16_epi32(_mm_loadu_si128(static_cast<const __m128i*>(untyped(from)))))
  STEREOFIELD_DETAIL_SIGNS(_mm256, ps, si256, _mm256_set1_epi32(INT32_MIN))
  STEREOFIELD_DETAIL_TAKE_IF_LESS(_mm256_blendv_ps(v, then, _mm256_cmp_ps(a, b, _CMP_LT_OQ)))
  STEREOFIELD_DETAIL_OP sort(Vector& v) noexcept {
    v = _mm256_castpd_ps(_mm256_permute4x64_pd(_mm256_castps_pd(v), 0xD8));
  }
  STEREOFIELD_DETAIL_OP unsort(Vector& v) noexcept { sort(v); }

  /// Without this, the caller's SSE code would run slowly. Only MSVC does not see to that itself.
  STEREOFIELD_DETAIL_OP zero_upper() noexcept { _mm256_zeroupper(); }
};

struct Avx2Doubles {
  STEREOFIELD_DETAIL_DOUBLES(__m256d, _mm256)
  STEREOFIELD_DETAIL_SIGNS(_mm256, pd, si256, _mm256_set1_epi64x(INT64_MIN))
  STEREOFIELD_DETAIL_TAKE_IF_LESS(_mm256_blendv_pd(v, then, _mm256_cmp_pd(a, b, _CMP_LT_OQ)))
  STEREOFIELD_DETAIL_OP sort(Vector& v) noexcept { v = _mm256_permute4x64_pd(v, 0xD8); }
  STEREOFIELD_DETAIL_OP unsort(Vector& v) noexcept { sort(v); }
  STEREOFIELD_DETAIL_OP load(Vector& v, const float* from) noexcept {
    v = _mm256_cvtps_pd(_mm_loadu_ps(from));
  }
};

using Avx2Registers = IntrinsicRegisters<Avx2Floats, Avx2Doubles>;

#undef STEREOFIELD_DETAIL_OP
#define STEREOFIELD_DETAIL_OP \
  STEREOFIELD_DETAIL_USING(STEREOFIELD_DETAIL_AVX512) STEREOFIELD_DETAIL_INTRINSIC static void

struct Avx512Doubles {
  STEREOFIELD_DETAIL_DOUBLES(__m512d, _mm512)
  STEREOFIELD_DETAIL_SIGNS(_mm512, pd, si512, _mm512_set1_epi64(INT64_MIN))
  STEREOFIELD_DETAIL_TAKE_IF_LESS(_mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), v,
                                                       then))
  STEREOFIELD_DETAIL_OP sort(Vector& v) noexcept {
    v = _mm512_permutexvar_pd(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), v);
  }
  STEREOFIELD_DETAIL_OP unsort(Vector& v) noexcept {
    v = _mm512_permutexvar_pd(_mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7), v);
  }
  STEREOFIELD_DETAIL_OP load(Vector& v, const float* from) noexcept {
    v = _mm512_cvtps_pd(_mm256_loadu_ps(from));
  }
};

struct Avx512Floats {
  STEREOFIELD_DETAIL_FLOATS(__m512, _mm512)
  STEREOFIELD_DETAIL_PCM(
      _mm512, si512, __m512i,
      _mm512_cvtepi16_epi32(_mm256_loadu_si256(static_cast<const __m256i*>(untyped(from)))))
  STEREOFIELD_DETAIL_SIGNS(_mm512, ps, si512, _mm512_set1_epi32(INT32_MIN))
  STEREOFIELD_DETAIL_TAKE_IF_LESS(_mm512_mask_blend_ps(_mm512_cmp_ps_mask(a, b, _CMP_LT_OQ), v,
                                                       then))
  STEREOFIELD_DETAIL_OP sort(Vector& v) noexcept {
    __m512d halves = _mm512_castps_pd(v);
    Avx512Doubles::sort(halves);
    v = _mm512_castpd_ps(halves);
  }
  STEREOFIELD_DETAIL_OP unsort(Vector& v) noexcept {
    __m512d halves = _mm512_castps_pd(v);
    Avx512Doubles::unsort(halves);
    v = _mm512_castpd_ps(halves);
  }
  STEREOFIELD_DETAIL_OP zero_upper() noexcept { _mm256_zeroupper(); }
};

using Avx512Registers = IntrinsicRegisters<Avx512Floats, Avx512Doubles>;

// NOLINTEND(bugprone-macro-parentheses,portability-simd-intrinsics)

#undef STEREOFIELD_DETAIL_OP
#undef STEREOFIELD_DETAIL_SIGNS
#undef STEREOFIELD_DETAIL_PCM
#undef STEREOFIELD_DETAIL_TAKE_IF_LESS
#undef STEREOFIELD_DETAIL_DOUBLES
#undef STEREOFIELD_DETAIL_FLOATS
#undef STEREOFIELD_DETAIL_COMMON
#undef STEREOFIELD_DETAIL_FENCE

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END

#endif
