#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "../config.hpp"
#include "float_bits.hpp"
#include "portable_pack.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::floating_point T>
inline const volatile T opaque_one = 1;

/// One register, through the intrinsics in `Isa`. `PortablePack` documents the operations. Vectors
/// pass by reference, since the way a bare one is passed depends on the instruction set.
template <std::floating_point T, class Isa>
class IntrinsicPack {
public:
  using Sample = T;
  using value_type = T; // NOLINT(readability-identifier-naming): for the concept `Sample`
  static constexpr std::size_t lanes = sizeof(typename Isa::Vector) / sizeof(T);

  STEREOFIELD_INLINE IntrinsicPack() noexcept = default;
  STEREOFIELD_INLINE IntrinsicPack(T value) noexcept { Isa::broadcast(vector_, value); }

  // These are spelled out, so that a pack is never passed in a register that the caller may lack.
  // NOLINTBEGIN(modernize-use-equals-default,cert-oop54-cpp)
  STEREOFIELD_INLINE IntrinsicPack(const IntrinsicPack& other) noexcept : vector_(other.vector_) {}
  STEREOFIELD_INLINE IntrinsicPack& operator=(const IntrinsicPack& other) noexcept {
    vector_ = other.vector_;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default,cert-oop54-cpp)

  template <std::floating_point Stored>
  STEREOFIELD_INLINE static IntrinsicPack load(const Stored* from) noexcept {
    IntrinsicPack result;
    Isa::load(result.vector_, from);
    return result;
  }

  template <std::floating_point Stored>
  STEREOFIELD_INLINE void store(Stored* to) const noexcept {
    if constexpr (std::same_as<Stored, T>) {
      Isa::store(to, vector_);
    } else {
      converted<Portable>(*this).store(to);
    }
  }

  template <FrameOrder Order, std::floating_point Stored>
  STEREOFIELD_INLINE static void load_pairs(const Stored* from, IntrinsicPack& even,
                                            IntrinsicPack& odd) noexcept {
    even = load(from);
    odd = load(from + lanes);
    Isa::unzip(even.vector_, odd.vector_);
    if constexpr (Order == FrameOrder::in_sequence && sizeof vector_ > 16) {
      Isa::sort(even.vector_);
      Isa::sort(odd.vector_);
    }
  }

  template <FrameOrder Order, std::floating_point Stored>
  STEREOFIELD_INLINE static void store_pairs(Stored* to, const IntrinsicPack& even,
                                             const IntrinsicPack& odd) noexcept {
    IntrinsicPack low = even;
    IntrinsicPack high = odd;
    if constexpr (Order == FrameOrder::in_sequence && sizeof vector_ > 16) {
      Isa::unsort(low.vector_);
      Isa::unsort(high.vector_);
    }
    Isa::zip(low.vector_, high.vector_);
    low.store(to);
    high.store(to + lanes);
  }

  /// Only `float` with 16 bits has instructions for these three. The rest go through a portable
  /// pack.
  template <std::integral Stored>
  STEREOFIELD_INLINE static IntrinsicPack load_pcm(const Stored* from) noexcept {
    if constexpr (std::same_as<T, float> && sizeof(Stored) == 2) {
      IntrinsicPack result;
      Isa::load_pcm(result.vector_, from);
      return result;
    } else {
      return converted<IntrinsicPack>(Portable::load_pcm(from));
    }
  }

  template <std::integral Stored>
  STEREOFIELD_INLINE static void load_pcm_pairs(const Stored* from, IntrinsicPack& even,
                                                IntrinsicPack& odd) noexcept {
    if constexpr (std::same_as<T, float> && sizeof(Stored) == 2) {
      Isa::load_pcm_pairs(even.vector_, odd.vector_, from);
    } else {
      even = converted<IntrinsicPack>(Portable::load_pcm(from, 2));
      odd = converted<IntrinsicPack>(Portable::load_pcm(from + 1, 2));
    }
  }

  template <std::integral Stored>
  STEREOFIELD_INLINE static void store_pcm_pairs(Stored* to, const IntrinsicPack& even,
                                                 const IntrinsicPack& odd) noexcept {
    if constexpr (std::same_as<T, float> && sizeof(Stored) == 2) {
      Isa::store_pcm_pairs(to, even.vector_, odd.vector_);
    } else {
      Portable::store_pcm_pairs(to, converted<Portable>(even), converted<Portable>(odd));
    }
  }

  [[nodiscard]] STEREOFIELD_INLINE T sum() const noexcept {
    T values[lanes]; // NOLINT(*-avoid-c-arrays)
    store(values);
    for (std::size_t half = lanes / 2; half > 0; half /= 2) {
      for (std::size_t i = 0; i < half; ++i) {
        values[i] += values[i + half];
      }
    }
    return values[0];
  }

  STEREOFIELD_INLINE friend IntrinsicPack operator-(const IntrinsicPack& a) noexcept {
    IntrinsicPack result = a;
    Isa::negate(result.vector_);
    return result;
  }
  STEREOFIELD_INLINE friend IntrinsicPack operator+(const IntrinsicPack& a,
                                                    const IntrinsicPack& b) noexcept {
    IntrinsicPack result = a;
    Isa::add(result.vector_, b.vector_);
    return result;
  }
  STEREOFIELD_INLINE friend IntrinsicPack operator-(const IntrinsicPack& a,
                                                    const IntrinsicPack& b) noexcept {
    IntrinsicPack result = a;
    Isa::subtract(result.vector_, b.vector_);
    return result;
  }
  STEREOFIELD_INLINE friend IntrinsicPack operator*(const IntrinsicPack& a,
                                                    const IntrinsicPack& b) noexcept {
    IntrinsicPack result = a;
    Isa::multiply(result.vector_, b.vector_);
    return result.fenced();
  }
  STEREOFIELD_INLINE friend IntrinsicPack operator/(const IntrinsicPack& a,
                                                    const IntrinsicPack& b) noexcept {
    IntrinsicPack result = a;
    Isa::divide(result.vector_, b.vector_);
    return result;
  }

  STEREOFIELD_INLINE friend IntrinsicPack
  multiply_add(const IntrinsicPack& a, const IntrinsicPack& b, const IntrinsicPack& c) noexcept {
    return a * b + c;
  }

  STEREOFIELD_INLINE friend IntrinsicPack opaque(const IntrinsicPack& a) noexcept {
#ifdef STEREOFIELD_DETAIL_FAST_MATH
    return a.fenced();
#else
    return a;
#endif
  }

  STEREOFIELD_INLINE friend IntrinsicPack magnitude(const IntrinsicPack& a) noexcept {
    IntrinsicPack result = a;
    Isa::drop_sign(result.vector_);
    return result;
  }

  STEREOFIELD_INLINE friend IntrinsicPack times_sign(const IntrinsicPack& a,
                                                     const IntrinsicPack& sign) noexcept {
    IntrinsicPack result = a;
    Isa::times_sign(result.vector_, sign.vector_);
    return result;
  }

  STEREOFIELD_INLINE friend IntrinsicPack square_root(const IntrinsicPack& a) noexcept {
    IntrinsicPack result = a;
    Isa::square_root(result.vector_);
    return result;
  }

  STEREOFIELD_INLINE friend IntrinsicPack select_less(const IntrinsicPack& a,
                                                      const IntrinsicPack& b,
                                                      const IntrinsicPack& then,
                                                      const IntrinsicPack& otherwise) noexcept {
    IntrinsicPack result = otherwise;
    Isa::take_if_less(result.vector_, a.vector_, b.vector_, then.vector_);
    return result;
  }

  template <bool Lesser>
  STEREOFIELD_INLINE static IntrinsicPack extreme(const IntrinsicPack& a,
                                                  const IntrinsicPack& b) noexcept {
    return Lesser ? select_less(a, b, a, b) : select_less(b, a, a, b);
  }

  STEREOFIELD_INLINE friend IntrinsicPack replace_nan(const IntrinsicPack& a,
                                                      const IntrinsicPack& fallback) noexcept {
#ifdef STEREOFIELD_DETAIL_FAST_MATH
    T values[lanes];    // NOLINT(*-avoid-c-arrays)
    T fallbacks[lanes]; // NOLINT(*-avoid-c-arrays)
    a.store(values);
    fallback.store(fallbacks);
    for (std::size_t i = 0; i < lanes; ++i) {
      values[i] = is_nan(values[i]) ? fallbacks[i] : values[i];
    }
    return load(values);
#else
    // Only NaN is neither above 0 nor below 1.
    return select_less(T{0}, a, a, select_less(a, T{1}, a, fallback));
#endif
  }

private:
  using Portable = PortablePack<T, lanes>;

  /// The same value, across which the compiler can neither fuse nor simplify. MSVC has no inline
  /// assembly for that, but cannot know that a volatile 1 leaves the sign alone.
  [[nodiscard]] STEREOFIELD_INLINE IntrinsicPack fenced() const noexcept {
    IntrinsicPack result = *this;
#if defined(STEREOFIELD_DETAIL_FENCE_BY_VOLATILE)
    result = times_sign(result, IntrinsicPack(T{opaque_one<T>}));
#elif defined(STEREOFIELD_DETAIL_GNU)
    Isa::fence(result.vector_);
#endif
    return result;
  }

  template <class To, class From>
  STEREOFIELD_INLINE static To converted(const From& from) noexcept {
    T values[lanes]; // NOLINT(*-avoid-c-arrays)
    from.store(values);
    return To::load(values);
  }

  typename Isa::Vector vector_;
};

/// An instruction set for `IntrinsicPack`, from its operations on each type.
template <class Floats, class Doubles>
struct IntrinsicRegisters {
  template <std::floating_point T>
  using Pack = IntrinsicPack<T, std::conditional_t<std::same_as<T, float>, Floats, Doubles>>;

  STEREOFIELD_INLINE static void zero_upper() noexcept { Floats::zero_upper(); }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
