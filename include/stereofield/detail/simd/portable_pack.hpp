#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <type_traits>

#include "../config.hpp"
#include "float_bits.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The type of sums and filter state: at least `double`.
template <std::floating_point T>
using Wide = std::common_type_t<T, double>;

/// How interleaved frames lie in a pack's lanes. With `any`, storing undoes what loading did.
enum class FrameOrder { in_sequence, any };

// Unrolled, or without a vectorizer the lanes would live in memory.
#define STEREOFIELD_DETAIL_EACH_LANE \
  STEREOFIELD_DETAIL_UNROLL for (std::size_t i = 0; i < Lanes; ++i)

// Declares `result`, whose lane `i` is `expression`. A macro, since a lambda for each operation is
// slow to compile.
#define STEREOFIELD_DETAIL_LANEWISE(expression) \
  PortablePack result; \
  STEREOFIELD_DETAIL_EACH_LANE { \
    result.lanes_[i] = rounded(expression); \
  }

#ifdef __clang__
/// A base that keeps a pack from being returned in registers. Clang would put two lanes in each,
/// and pay for that in shuffles where it does not vectorize. GCC must not have it: on ARM it prints
/// an ABI note wherever numbers with an empty base are passed.
template <bool Needed>
struct NotInRegisters {};

template <>
struct NotInRegisters<true> {
  STEREOFIELD_INLINE NotInRegisters() noexcept = default;
  // NOLINTNEXTLINE(modernize-use-equals-default): not being trivial is its purpose
  STEREOFIELD_INLINE NotInRegisters(const NotInRegisters& /*other*/) noexcept {}
  STEREOFIELD_INLINE NotInRegisters& operator=(const NotInRegisters&) noexcept = default;
};
#endif

/// `Lanes` numbers in standard C++, each operation a fixed-length loop for the auto-vectorizer.
/// It defines what the operations mean: the other packs give the same bits. A number that is
/// `Alone` may be hidden from the vectorizer.
template <std::floating_point T, std::size_t Lanes, bool Alone = Lanes == 1>
class PortablePack
#ifdef __clang__
    : NotInRegisters<(Lanes > 1)>
#endif
{
public:
  using Sample = T;
  static constexpr std::size_t lanes = Lanes;

  /// `Pack{}` is zero, and a bare declaration is not initialized.
  STEREOFIELD_INLINE PortablePack() noexcept = default;

  /// Implicit, so that formulas can mix packs and constants.
  STEREOFIELD_INLINE PortablePack(T value) noexcept {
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

  [[nodiscard]] STEREOFIELD_INLINE T value() const noexcept
    requires(Lanes == 1)
  {
    return lanes_[0];
  }

  STEREOFIELD_INLINE void set(std::size_t lane, T value) noexcept { lanes_[lane] = value; }

  [[nodiscard]] STEREOFIELD_INLINE T sum() const noexcept {
    T total = 0;
    STEREOFIELD_DETAIL_EACH_LANE {
      total += lanes_[i];
    }
    return total;
  }

  STEREOFIELD_INLINE friend PortablePack operator-(const PortablePack& a) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(-a.lanes_[i])
    return result;
  }
  STEREOFIELD_INLINE friend PortablePack operator+(const PortablePack& a,
                                                   const PortablePack& b) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] + b.lanes_[i])
    return result;
  }
  STEREOFIELD_INLINE friend PortablePack operator-(const PortablePack& a,
                                                   const PortablePack& b) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] - b.lanes_[i])
    return result;
  }
  STEREOFIELD_INLINE friend PortablePack operator/(const PortablePack& a,
                                                   const PortablePack& b) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] / b.lanes_[i])
    return result;
  }

  /// Always rounded on its own: never fused with a following addition.
  STEREOFIELD_INLINE friend PortablePack operator*(const PortablePack& a,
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

  /// The same value, out of the optimizer's sight. GCC would put off a long sum until its end, with
  /// every term on the stack meanwhile, or shuffle a filter's scalars in and out of vectors.
  STEREOFIELD_INLINE friend PortablePack computed_now(PortablePack a) noexcept {
    if constexpr (Alone) {
      a.fence();
    }
    return a;
  }

  STEREOFIELD_INLINE friend PortablePack magnitude(const PortablePack& a) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(without_sign(a.lanes_[i]))
    return result;
  }

  /// The root of a `float`, taken in `double`, rounds to the same bits as a `float` root.
  STEREOFIELD_INLINE friend PortablePack square_root(const PortablePack& a) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(static_cast<T>(std::sqrt(widened(a.lanes_[i]))))
    return result;
  }

  STEREOFIELD_INLINE friend PortablePack select_less(const PortablePack& a, const PortablePack& b,
                                                     const PortablePack& then,
                                                     const PortablePack& otherwise) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] < b.lanes_[i] ? then.lanes_[i] : otherwise.lanes_[i])
    return result;
  }

  STEREOFIELD_INLINE friend PortablePack replace_nan(const PortablePack& a,
                                                     const PortablePack& fallback) noexcept {
    STEREOFIELD_DETAIL_LANEWISE(is_nan(a.lanes_[i]) ? fallback.lanes_[i] : a.lanes_[i])
    return result;
  }

private:
  /// x87 keeps extra bits for as long as a value happens to stay in a register.
  STEREOFIELD_INLINE static T rounded(T value) noexcept {
#ifdef STEREOFIELD_DETAIL_X87
    __asm__("" : "+m"(value));
#endif
    return value;
  }

  /// Under fast-math, Clang would see the `float` and estimate its root, which is not 1 at 1.
  STEREOFIELD_INLINE static Wide<T> widened(T value) noexcept {
#ifdef STEREOFIELD_DETAIL_FAST_MATH
    const volatile auto hidden = static_cast<Wide<T>>(value);
    return hidden;
#else
    return static_cast<Wide<T>>(value);
#endif
  }

  /// Hides where the value came from. GCC fuses across statements wherever it has the instruction.
  STEREOFIELD_INLINE void fence() noexcept {
#if defined(STEREOFIELD_DETAIL_GNU) && (defined(__SSE2_MATH__) || defined(__aarch64__))
    if constexpr (Alone && !std::same_as<T, long double>) {
#ifdef __aarch64__
      __asm__("" : "+w"(lanes_[0]));
#else
      __asm__("" : "+x"(lanes_[0]));
#endif
      return;
    }
#endif
#if defined(STEREOFIELD_DETAIL_GNU) && (defined(__FP_FAST_FMAF) || defined(__FP_FAST_FMA))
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

/// For a loop over packs. Clang would vectorize across its iterations, and spend most of the time
/// transposing portable packs. The pragma against that would also undo the loop's unrolling.
template <class P>
STEREOFIELD_INLINE void keep_iterations_apart() noexcept {
#ifdef __clang__
  if constexpr (PortableLanes<P>) {
    __asm__ volatile("");
  }
#endif
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
