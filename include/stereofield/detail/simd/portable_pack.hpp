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

/// `Lanes` numbers in standard C++, each operation a fixed-length loop for the auto-vectorizer.
/// It defines what the operations mean: `VectorPack` gives the same bits.
template <std::floating_point T, std::size_t Lanes>
class PortablePack {
public:
  using Sample = T;
  static constexpr std::size_t lanes = Lanes;

  STEREOFIELD_INLINE PortablePack() noexcept = default;

  /// Implicit, so that formulas can mix packs and constants.
  STEREOFIELD_INLINE PortablePack(T value) noexcept {
    for (T& lane : lanes_) {
      lane = value;
    }
  }

  STEREOFIELD_INLINE static PortablePack lane_indices() noexcept {
    return generate([](std::size_t i) STEREOFIELD_INLINE_LAMBDA { return static_cast<T>(i); });
  }

  STEREOFIELD_INLINE static PortablePack load(const T* from, std::size_t stride = 1) noexcept {
    return generate([&](std::size_t i) STEREOFIELD_INLINE_LAMBDA { return from[i * stride]; });
  }

  STEREOFIELD_INLINE void store(T* to, std::size_t stride = 1) const noexcept {
    for (std::size_t i = 0; i < Lanes; ++i) {
      to[i * stride] = lanes_[i];
    }
  }

  STEREOFIELD_INLINE static void load_pairs(const T* from, PortablePack& even,
                                            PortablePack& odd) noexcept {
    even = load(from, 2);
    odd = load(from + 1, 2);
  }

  STEREOFIELD_INLINE static void store_pairs(T* to, const PortablePack& even,
                                             const PortablePack& odd) noexcept {
    even.store(to, 2);
    odd.store(to + 1, 2);
  }

  [[nodiscard]] STEREOFIELD_INLINE T value() const noexcept
    requires(Lanes == 1)
  {
    return lanes_[0];
  }

  [[nodiscard]] STEREOFIELD_INLINE T sum() const noexcept {
    T total = 0;
    for (const T lane : lanes_) {
      total += lane;
    }
    return total;
  }

// Defines a function whose lane `i` is `expression`.
#define STEREOFIELD_DETAIL_LANEWISE(expression) \
  generate([&](std::size_t i) STEREOFIELD_INLINE_LAMBDA { return expression; })

  STEREOFIELD_INLINE friend PortablePack operator-(const PortablePack& a) noexcept {
    return STEREOFIELD_DETAIL_LANEWISE(-a.lanes_[i]);
  }
  STEREOFIELD_INLINE friend PortablePack operator+(const PortablePack& a,
                                                   const PortablePack& b) noexcept {
    return STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] + b.lanes_[i]);
  }
  STEREOFIELD_INLINE friend PortablePack operator-(const PortablePack& a,
                                                   const PortablePack& b) noexcept {
    return STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] - b.lanes_[i]);
  }
  STEREOFIELD_INLINE friend PortablePack operator/(const PortablePack& a,
                                                   const PortablePack& b) noexcept {
    return STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] / b.lanes_[i]);
  }

  /// Always rounded on its own: never fused with a following addition.
  STEREOFIELD_INLINE friend PortablePack operator*(const PortablePack& a,
                                                   const PortablePack& b) noexcept {
    PortablePack product = STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] * b.lanes_[i]);
    product.fence();
    return product;
  }

  /// a * b + c, fused or not as the compiler likes. For meters, never for audio.
  STEREOFIELD_INLINE friend PortablePack multiply_add(const PortablePack& a, const PortablePack& b,
                                                      const PortablePack& c) noexcept {
    return STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] * b.lanes_[i] + c.lanes_[i]);
  }

  /// The root of a `float`, taken in `double`, rounds to the same bits as a `float` root.
  STEREOFIELD_INLINE friend PortablePack square_root(const PortablePack& a) noexcept {
    return STEREOFIELD_DETAIL_LANEWISE(
        static_cast<T>(std::sqrt(static_cast<Wide<T>>(a.lanes_[i]))));
  }

  STEREOFIELD_INLINE friend PortablePack select_less(const PortablePack& a, const PortablePack& b,
                                                     const PortablePack& then,
                                                     const PortablePack& otherwise) noexcept {
    return STEREOFIELD_DETAIL_LANEWISE(a.lanes_[i] < b.lanes_[i] ? then.lanes_[i]
                                                                 : otherwise.lanes_[i]);
  }

  STEREOFIELD_INLINE friend PortablePack replace_nan(const PortablePack& a,
                                                     const PortablePack& fallback) noexcept {
    return STEREOFIELD_DETAIL_LANEWISE(is_nan(a.lanes_[i]) ? fallback.lanes_[i] : a.lanes_[i]);
  }

#undef STEREOFIELD_DETAIL_LANEWISE

private:
  template <class LaneValue>
  STEREOFIELD_INLINE static PortablePack generate(const LaneValue& lane_value) noexcept {
    PortablePack result;
    for (std::size_t i = 0; i < Lanes; ++i) {
      result.lanes_[i] = lane_value(i);
    }
    return result;
  }

  /// Hides where the value came from. GCC fuses across statements wherever it has the instruction.
  STEREOFIELD_INLINE void fence() noexcept {
#if defined(STEREOFIELD_DETAIL_GNU) && (defined(__SSE2_MATH__) || defined(__aarch64__))
    if constexpr (Lanes == 1 && !std::same_as<T, long double>) {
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

  T lanes_[Lanes]{}; // NOLINT(*-avoid-c-arrays): std::array's members are calls at -O0
};

/// One number that computes exactly as a lane of any pack does.
template <std::floating_point T>
using Scalar = PortablePack<T, 1>;

} // namespace stereofield::inline STEREOFIELD_ABI::detail
