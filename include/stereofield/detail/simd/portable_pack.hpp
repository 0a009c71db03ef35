#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "../config.hpp"
#include "float_bits.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The type of sums: at least `double`.
template <std::floating_point T>
using Wide = std::common_type_t<T, double>;

/// A 32-bit sample, which may be an `int` or a `long`.
template <class Stored>
concept PcmWord = PcmSample<Stored> && sizeof(Stored) == 4;

/// How interleaved frames lie in a pack's lanes. With `any` the lanes may be shuffled, and storing
/// restores their order.
enum class FrameOrder { in_sequence, any };

/// Adding this to a number below 2^15 rounds it to an integer, which is then in the sum's low bits.
template <std::floating_point T>
inline constexpr T integer_rounder = static_cast<T>(std::same_as<T, float> ? 0x1.8p23 : 0x1.8p52);

/// Each pack defines `opaque` as a friend. This declaration hides any global of that name in the
/// user's program, such as an enumerator, which would keep the friends from being found.
void opaque();

// The loop is unrolled, so that the lanes can stay in registers.
#define STEREOFIELD_DETAIL_EACH_LANE \
  STEREOFIELD_DETAIL_UNROLL for (std::size_t i = 0; i < Lanes; ++i)

// Declares `result`, whose lane `i` is `expression`. A macro, since a lambda for each operation is
// slow to compile.
#define STEREOFIELD_DETAIL_LANEWISE(expression) \
  PortablePack result; \
  STEREOFIELD_DETAIL_EACH_LANE { \
    result.lanes_[i] = rounded(expression); \
  }

/// `Lanes` numbers in standard C++, each operation a fixed-length loop for the auto-vectorizer.
/// It defines what the operations mean: the other packs give the same bits.
template <std::floating_point T, std::size_t Lanes>
class PortablePack {
public:
  using Sample = T;
  using value_type = T; // NOLINT(readability-identifier-naming): for the concept `Sample`
  static constexpr std::size_t lanes = Lanes;

  /// `Pack{}` is zero, and a bare declaration is not initialized.
  STEREOFIELD_INLINE constexpr PortablePack() noexcept = default;

  /// Implicit, so that formulas can mix packs and constants.
  STEREOFIELD_INLINE constexpr PortablePack(T value) noexcept {
    STEREOFIELD_DETAIL_EACH_LANE {
      lanes_[i] = rounded(value);
    }
  }

  /// Memory may hold `float` for a pack of `double`, here and in the three that follow.
  template <std::floating_point Stored>
  STEREOFIELD_INLINE static PortablePack load(const Stored* from, std::size_t stride = 1) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(static_cast<T>(from[i * stride]))
    return result;
  }

  template <std::floating_point Stored>
  STEREOFIELD_INLINE void store(Stored* to, std::size_t stride = 1) const noexcept {
    STEREOFIELD_DETAIL_EACH_LANE {
      to[i * stride] = static_cast<Stored>(lanes_[i]);
    }
  }

  template <FrameOrder, std::floating_point Stored>
  STEREOFIELD_INLINE static void load_pairs(const Stored* from, PortablePack& even,
                                            PortablePack& odd) noexcept {
    even = load(from, 2);
    odd = load(from + 1, 2);
  }

  template <FrameOrder, std::floating_point Stored>
  STEREOFIELD_INLINE static void store_pairs(Stored* to, const PortablePack& even,
                                             const PortablePack& odd) noexcept {
    even.store(to, 2);
    odd.store(to + 1, 2);
  }

  /// These move integer samples as whole numbers, without a scale.
  template <std::integral Stored>
  STEREOFIELD_INLINE static PortablePack load_pcm(const Stored* from,
                                                  std::size_t stride = 1) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(static_cast<T>(from[i * stride]))
    return result;
  }

  template <std::integral Stored>
  STEREOFIELD_INLINE static void load_pcm_pairs(const Stored* from, PortablePack& even,
                                                PortablePack& odd) noexcept {
    even = load_pcm(from, 2);
    odd = load_pcm(from + 1, 2);
  }

  /// The values must be whole, and at most 2^31 in size. `float` cannot hold the largest word, so
  /// 2^31 stands for it.
  STEREOFIELD_INLINE static void store_pcm_pairs(PcmWord auto* to, const PortablePack& even,
                                                 const PortablePack& odd) noexcept {
    STEREOFIELD_DETAIL_EACH_LANE {
      to[2 * i] = word_of(even.lanes_[i]);
      to[2 * i + 1] = word_of(odd.lanes_[i]);
    }
  }

  /// The values must be from -32768 to 32767. They are rounded to nearest even.
  STEREOFIELD_INLINE static void store_pcm_pairs(std::int16_t* to, const PortablePack& even,
                                                 const PortablePack& odd) noexcept {
    STEREOFIELD_DETAIL_EACH_LANE {
      to[2 * i] = nearest_integer(even.lanes_[i]);
      to[2 * i + 1] = nearest_integer(odd.lanes_[i]);
    }
  }

  [[nodiscard]] STEREOFIELD_INLINE constexpr T value() const noexcept
    requires(Lanes == 1)
  {
    return lanes_[0];
  }

  [[nodiscard]] STEREOFIELD_INLINE T sum() const noexcept {
    T total = 0;
    STEREOFIELD_DETAIL_EACH_LANE {
      total += lanes_[i];
    }
    return total;
  }

  STEREOFIELD_INLINE friend constexpr PortablePack operator-(const PortablePack& a) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(-a.lanes_[i])
    return result;
  }
  STEREOFIELD_INLINE friend constexpr PortablePack operator+(const PortablePack& a,
                                                             const PortablePack& b) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] + b.lanes_[i])
    return result;
  }
  STEREOFIELD_INLINE friend constexpr PortablePack operator-(const PortablePack& a,
                                                             const PortablePack& b) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] - b.lanes_[i])
    return result;
  }

  /// Clang would join a few single quotients into a vector, whose idle lanes divide 0 by 0. A host
  /// may trap that, so with Clang each divisor and each quotient is hidden from the optimizer.
  STEREOFIELD_INLINE friend constexpr PortablePack operator/(const PortablePack& a,
                                                             const PortablePack& b) noexcept {
#ifdef __clang__
    STEREOFIELD_DETAIL_LANEWISE(opaque_lane(a.lanes_[i] / opaque_lane(b.lanes_[i])))
    return result;
#else
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] / b.lanes_[i])
    return opaque(result);
#endif
  }

  /// Always rounded on its own: never fused with a following addition.
  STEREOFIELD_INLINE friend constexpr PortablePack operator*(const PortablePack& a,
                                                             const PortablePack& b) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] * b.lanes_[i])
    result.fence();
    return result;
  }

  /// a * b + c, fused or not as the compiler likes. For meters, never for audio.
  STEREOFIELD_INLINE friend PortablePack multiply_add(const PortablePack& a, const PortablePack& b,
                                                      const PortablePack& c) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] * b.lanes_[i] + c.lanes_[i])
    return result;
  }

  /// Returns the same value, hidden from the optimizer. Otherwise GCC postpones the additions of a
  /// long sum until its end, with every term on the stack, or shuffles a filter's scalars in and
  /// out of vectors. Several lanes are hidden only under fast-math, which would simplify a
  /// compensated sum.
  STEREOFIELD_INLINE friend constexpr PortablePack opaque(PortablePack a) noexcept {
#ifdef STEREOFIELD_DETAIL_FAST_MATH
    a.fence();
#else
    if constexpr (Lanes == 1) {
      a.fence();
    }
#endif
    return a;
  }

  STEREOFIELD_INLINE friend constexpr PortablePack magnitude(const PortablePack& a) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(without_sign(a.lanes_[i]))
    return result;
  }

  STEREOFIELD_INLINE friend PortablePack square_root(const PortablePack& a) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(root_of(a.lanes_[i]))
    return result;
  }

  STEREOFIELD_INLINE friend constexpr PortablePack
  select_less(const PortablePack& a, const PortablePack& b, const PortablePack& then,
              const PortablePack& otherwise) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] < b.lanes_[i] ? then.lanes_[i] : otherwise.lanes_[i])
    return result;
  }

  /// The lesser in each lane, or else the greater, and `b` where `a` is a quiet NaN. NEON orders -0
  /// below +0 and passes over a NaN in `b`, so callers keep both of those from mattering.
  template <bool Lesser>
  STEREOFIELD_INLINE static constexpr PortablePack extreme(const PortablePack& a,
                                                           const PortablePack& b) noexcept {
    return Lesser ? select_less(a, b, a, b) : select_less(b, a, a, b);
  }

  STEREOFIELD_INLINE friend PortablePack replace_nan(const PortablePack& a,
                                                     const PortablePack& fallback) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(is_nan(a.lanes_[i]) ? fallback.lanes_[i] : a.lanes_[i])
    return result;
  }

private:
  /// This is `opaque` for the number in one lane.
  STEREOFIELD_INLINE constexpr static T opaque_lane(T value) noexcept {
    return opaque(PortablePack<T, 1>(value)).value();
  }

  /// x87 keeps extra bits for as long as a value happens to stay in a register.
  STEREOFIELD_INLINE constexpr static T rounded(T value) noexcept {
#ifdef STEREOFIELD_DETAIL_X87
    if (!__builtin_is_constant_evaluated()) {
      __asm__("" : "+m"(value));
    }
#endif
    return value;
  }

  /// Under fast-math, Clang would estimate the root of a `float`, which is then not 1 at 1. Taken
  /// in `double`, it rounds to the same bits as a `float` root.
  STEREOFIELD_INLINE static T root_of(T value) noexcept {
#if defined(STEREOFIELD_DETAIL_FAST_MATH) && !defined(__arm__)
    const volatile auto hidden = static_cast<Wide<T>>(value);
    return static_cast<T>(std::sqrt(hidden));
#else
    if constexpr (std::same_as<T, float>) {
      return ::sqrtf(value);
    } else {
      return std::sqrt(value);
    }
#endif
  }

  /// Converting 2^31 is an invalid operation, which a host may trap. Clang would convert before a
  /// test, so that value is replaced first, through a volatile that it cannot optimize away.
  STEREOFIELD_INLINE static std::int32_t word_of(T whole) noexcept {
    const bool fits = whole < static_cast<T>(0x1p31F);
    const volatile T safe = fits ? whole : 0;
    return static_cast<std::int32_t>(safe) | (fits ? 0 : INT32_MAX);
  }

  STEREOFIELD_INLINE static std::int16_t nearest_integer(T value) noexcept {
    using Real = std::conditional_t<std::same_as<T, float>, float, double>;
    const Real sum = static_cast<Real>(value) + integer_rounder<Real>;
    BitsOf<Real> bits = 0;
    std::memcpy(&bits, &sum, sizeof bits);
    return static_cast<std::int16_t>(bits);
  }

  /// Hides where the value came from, so that a product is not fused with a later addition. A
  /// single number always gets this, since it may be inlined into a function for a wider
  /// instruction set.
  STEREOFIELD_INLINE constexpr void fence() noexcept {
    if (__builtin_is_constant_evaluated()) {
      return;
    }
#ifdef STEREOFIELD_DETAIL_FENCE_BY_VOLATILE
    STEREOFIELD_DETAIL_EACH_LANE {
      const volatile T hidden = lanes_[i];
      lanes_[i] = hidden;
    }
#else
    if constexpr (Lanes == 1 && !std::same_as<T, long double>) {
#if defined(STEREOFIELD_DETAIL_GNU) && defined(__SSE2_MATH__) && !defined(__wasm__)
      __asm__("" : "+x"(lanes_[0]));
#elif defined(STEREOFIELD_DETAIL_GNU) && defined(__aarch64__)
      __asm__("" : "+w"(lanes_[0]));
#elif defined(STEREOFIELD_DETAIL_GNU) && defined(__arm__) && defined(__ARM_FP)
      if constexpr (std::same_as<T, float>) {
        __asm__("" : "+t"(lanes_[0]));
      } else {
        fence_in_memory();
      }
#else
      fence_in_memory();
#endif
    } else {
      fence_in_memory();
    }
#endif
  }

  STEREOFIELD_INLINE void fence_in_memory() noexcept {
#ifdef STEREOFIELD_DETAIL_FENCE_BY_ASSEMBLY
    __asm__("" : "+m"(lanes_));
#endif
  }

  T lanes_[Lanes]; // NOLINT(*-avoid-c-arrays): std::array's members are calls at -O0
};

#undef STEREOFIELD_DETAIL_LANEWISE
#undef STEREOFIELD_DETAIL_EACH_LANE

/// One number that computes exactly as a lane of any pack does.
template <std::floating_point T>
using Scalar = PortablePack<T, 1>;

/// A portable pack of any length, `Scalar` too.
template <class P>
concept PortableLanes = std::same_as<P, PortablePack<typename P::Sample, P::lanes>>;

/// A loop over packs calls this. Clang would otherwise vectorize across its iterations, and spend
/// most of the time transposing portable packs. The pragma against that would also undo the loop's
/// unrolling.
template <class P>
STEREOFIELD_INLINE void keep_iterations_apart() noexcept {
#ifdef __clang__
  if constexpr (PortableLanes<P>) {
    __asm__ volatile("");
  }
#endif
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
