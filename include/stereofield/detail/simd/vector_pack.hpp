#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#include "../config.hpp"
#include "float_bits.hpp"
#include "portable_pack.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Element, std::size_t Bytes>
struct VectorOf {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from a dependent alias
  typedef Element Type __attribute__((vector_size(Bytes)));
};

/// A vector as it lies in memory, at any address.
template <class Element, std::size_t Count>
struct __attribute__((packed, may_alias)) Unaligned {
  typename VectorOf<Element, Count * sizeof(Element)>::Type vector;
};

/// One register of `Target`, through GCC and Clang vector extensions. `PortablePack` documents the
/// operations. Vectors cross function boundaries by reference or wrapped, since the way a bare one
/// is passed depends on the instruction set.
template <std::floating_point T, class Target>
class VectorPack {
  template <class Element>
  using Lanes = typename VectorOf<Element, Target::bytes / sizeof(T) * sizeof(Element)>::Type;
  using Vector = Lanes<T>;
  using Bits = Lanes<BitsOf<T>>;
  using Words = Lanes<std::int32_t>;

  static constexpr bool low_half_first = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;

public:
  using Sample = T;
  using value_type = T; // NOLINT(readability-identifier-naming): for the concept `Sample`
  static constexpr std::size_t lanes = Target::bytes / sizeof(T);

  STEREOFIELD_INLINE VectorPack() noexcept = default;
  STEREOFIELD_INLINE VectorPack(T value) noexcept { Target::broadcast(vector_, value); }

  // These are spelled out, since GCC copies a struct of 32 bytes in halves, through the stack.
  // NOLINTBEGIN(modernize-use-equals-default,cert-oop54-cpp)
  STEREOFIELD_INLINE VectorPack(const VectorPack& other) noexcept : vector_(other.vector_) {}
  STEREOFIELD_INLINE VectorPack& operator=(const VectorPack& other) noexcept {
    vector_ = other.vector_;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default,cert-oop54-cpp)

  template <std::floating_point Stored>
  STEREOFIELD_INLINE static VectorPack load(const Stored* from) noexcept {
    Vector vector;
    if constexpr (std::same_as<Stored, T>) {
      std::memcpy(&vector, from, sizeof vector);
    } else {
      Target::widen(vector, *reinterpret_cast<const Unaligned<Stored, lanes>*>(from));
    }
#ifdef STEREOFIELD_DETAIL_X86
    Target::fence(vector); // or GCC loads it again for each use
#endif
    return VectorPack(vector);
  }

  template <std::floating_point Stored>
  STEREOFIELD_INLINE void store(Stored* to) const noexcept {
    const auto stored = __builtin_convertvector(vector_, Lanes<Stored>);
    std::memcpy(to, &stored, sizeof stored);
  }

  template <FrameOrder Order, std::floating_point Stored>
  STEREOFIELD_INLINE static void load_pairs(const Stored* from, VectorPack& even,
                                            VectorPack& odd) noexcept {
    split<Order>(load(from), load(from + lanes), even, odd);
  }

  template <FrameOrder Order, std::floating_point Stored>
  STEREOFIELD_INLINE static void store_pairs(Stored* to, const VectorPack& even,
                                             const VectorPack& odd) noexcept {
    VectorPack low;
    VectorPack high;
    join<Order>(even, odd, low, high);
    low.store(to);
    high.store(to + lanes);
  }

  STEREOFIELD_INLINE static VectorPack load_pcm(const std::int16_t* from) noexcept {
    Words words;
    Target::sign_extend(words, *reinterpret_cast<const Unaligned<std::int16_t, lanes>*>(from));
    return VectorPack(__builtin_convertvector(words, Vector));
  }

  /// Each frame is moved as one 32-bit word, which needs no shuffle.
  STEREOFIELD_INLINE static void load_pcm_pairs(const std::int16_t* from, VectorPack& even,
                                                VectorPack& odd) noexcept {
    Words words;
    std::memcpy(&words, from, sizeof words);
    (low_half_first ? even : odd).vector_ = __builtin_convertvector((words << 16) >> 16, Vector);
    (low_half_first ? odd : even).vector_ = __builtin_convertvector(words >> 16, Vector);
  }

  STEREOFIELD_INLINE static void store_pcm_pairs(std::int16_t* to, const VectorPack& even,
                                                 const VectorPack& odd) noexcept {
    const auto low =
        reinterpret_cast<Bits>(((low_half_first ? even : odd) + integer_rounder<T>).vector_);
    const auto high =
        reinterpret_cast<Bits>(((low_half_first ? odd : even) + integer_rounder<T>).vector_);
    const Words words = __builtin_convertvector((low & 0xFFFF) | high << 16, Words);
    std::memcpy(to, &words, sizeof words);
  }

  STEREOFIELD_INLINE static VectorPack load_pcm(const PcmWord auto* from) noexcept {
    Words words;
    std::memcpy(&words, from, sizeof words);
    return VectorPack(__builtin_convertvector(words, Vector));
  }

  STEREOFIELD_INLINE static void load_pcm_pairs(const PcmWord auto* from, VectorPack& even,
                                                VectorPack& odd) noexcept {
    split<FrameOrder::in_sequence>(load_pcm(from), load_pcm(from + lanes), even, odd);
  }

  STEREOFIELD_INLINE static void store_pcm_pairs(PcmWord auto* to, const VectorPack& even,
                                                 const VectorPack& odd) noexcept {
    VectorPack low;
    VectorPack high;
    join<FrameOrder::in_sequence>(even, odd, low, high);
    low.store_words(to);
    high.store_words(to + lanes);
  }

  template <std::size_t Distance = lanes / 2>
  [[nodiscard]] STEREOFIELD_INLINE T sum() const noexcept {
    if constexpr (Distance == 0) {
      return vector_[0];
    } else {
      return (*this + exchange<Distance>(std::make_index_sequence<lanes>{}))
          .template sum<Distance / 2>();
    }
  }

  STEREOFIELD_INLINE friend VectorPack operator-(const VectorPack& a) noexcept {
    return VectorPack(-a.vector_);
  }
  STEREOFIELD_INLINE friend VectorPack operator+(const VectorPack& a,
                                                 const VectorPack& b) noexcept {
    return VectorPack(a.vector_ + b.vector_);
  }
  STEREOFIELD_INLINE friend VectorPack operator-(const VectorPack& a,
                                                 const VectorPack& b) noexcept {
    return VectorPack(a.vector_ - b.vector_);
  }
  STEREOFIELD_INLINE friend VectorPack operator/(const VectorPack& a,
                                                 const VectorPack& b) noexcept {
    return VectorPack(a.vector_ / b.vector_);
  }

  STEREOFIELD_INLINE friend VectorPack operator*(const VectorPack& a,
                                                 const VectorPack& b) noexcept {
    Vector product = a.vector_ * b.vector_;
    Target::fence(product);
    return VectorPack(product);
  }

  STEREOFIELD_INLINE friend VectorPack multiply_add(const VectorPack& a, const VectorPack& b,
                                                    const VectorPack& c) noexcept {
    return VectorPack(a.vector_ * b.vector_ + c.vector_);
  }

  STEREOFIELD_INLINE friend VectorPack opaque(const VectorPack& a) noexcept {
    Vector vector = a.vector_;
    Target::fence(vector);
    return VectorPack(vector);
  }

  STEREOFIELD_INLINE friend VectorPack magnitude(const VectorPack& a) noexcept {
    return VectorPack(
        reinterpret_cast<Vector>(reinterpret_cast<Bits>(a.vector_) & magnitude_mask<T>));
  }

  STEREOFIELD_INLINE friend VectorPack times_sign(const VectorPack& a,
                                                  const VectorPack& sign) noexcept {
    const Bits sign_bit = reinterpret_cast<Bits>(sign.vector_) & ~magnitude_mask<T>;
    return VectorPack(reinterpret_cast<Vector>(reinterpret_cast<Bits>(a.vector_) ^ sign_bit));
  }

  STEREOFIELD_INLINE friend VectorPack square_root(const VectorPack& a) noexcept {
    Vector root = a.vector_;
    Target::square_root(root);
    return VectorPack(root);
  }

  STEREOFIELD_INLINE friend VectorPack select_less(const VectorPack& a, const VectorPack& b,
                                                   const VectorPack& then,
                                                   const VectorPack& otherwise) noexcept {
    Vector chosen;
    Target::select_less(chosen, a.vector_, b.vector_, then.vector_, otherwise.vector_);
    return VectorPack(chosen);
  }

  template <bool Lesser>
  STEREOFIELD_INLINE static VectorPack extreme(const VectorPack& a, const VectorPack& b) noexcept {
    Vector vector = a.vector_;
    Target::template extreme<Lesser>(vector, b.vector_);
    return VectorPack(vector);
  }

  STEREOFIELD_INLINE friend VectorPack replace_nan(const VectorPack& a,
                                                   const VectorPack& fallback) noexcept {
    Vector vector = a.vector_;
#ifdef STEREOFIELD_DETAIL_FAST_MATH
    Bits bits = reinterpret_cast<Bits>(vector);
    Target::fence(bits);
    Target::select_less(vector, Bits{} + infinity_bits<T>, bits & magnitude_mask<T>,
                        fallback.vector_, a.vector_);
#else
    Target::replace_nan(vector, fallback.vector_);
#endif
    return VectorPack(vector);
  }

private:
  STEREOFIELD_INLINE explicit VectorPack(const Vector& vector) noexcept : vector_(vector) {}

  /// These two go between frames as they lie in memory, and a pack for each channel.
  template <FrameOrder Order>
  STEREOFIELD_INLINE static void split(const VectorPack& first, const VectorPack& second,
                                       VectorPack& even, VectorPack& odd) noexcept {
    VectorPack low = first;
    VectorPack high = second;
    trade_halves<Order>(low, high, std::make_index_sequence<lanes>{});
    // Without the fences, Clang takes their sum with a slow horizontal addition.
    even = opaque(unzip<group<Order>, 0>(low, high, std::make_index_sequence<lanes>{}));
    odd = opaque(unzip<group<Order>, 1>(low, high, std::make_index_sequence<lanes>{}));
  }

  template <FrameOrder Order>
  STEREOFIELD_INLINE static void join(const VectorPack& even, const VectorPack& odd,
                                      VectorPack& low, VectorPack& high) noexcept {
    low = zip<group<Order>, 0>(even, odd, std::make_index_sequence<lanes>{});
    high = zip<group<Order>, 1>(even, odd, std::make_index_sequence<lanes>{});
    trade_halves<Order>(low, high, std::make_index_sequence<lanes>{});
  }

  /// A value of 2^31 would not convert, so the largest word is put together from two parts.
  STEREOFIELD_INLINE void store_words(PcmWord auto* to) const noexcept {
    constexpr std::int32_t rest = 127;
    const VectorPack top = T{INT32_MAX - rest};
    const VectorPack most = select_less(*this, top, *this, top);
    const VectorPack more = select_less(*this - most, T{rest}, *this - most, T{rest});
    const Words words =
        __builtin_convertvector(most.vector_, Words) + __builtin_convertvector(more.vector_, Words);
    std::memcpy(to, &words, sizeof words);
  }

  /// The lanes of `b` count on from those of `a`.
  template <std::size_t... Source>
  STEREOFIELD_INLINE static VectorPack shuffle(const VectorPack& a, const VectorPack& b) noexcept {
#ifdef __clang__
    return VectorPack(__builtin_shufflevector(a.vector_, b.vector_, Source...));
#else
    return VectorPack(__builtin_shuffle(a.vector_, b.vector_, Bits{Source...}));
#endif
  }

  /// Lanes move only within groups of this size. Shuffles within 16 bytes are the fast ones.
  template <FrameOrder Order>
  static constexpr std::size_t group =
      Order == FrameOrder::any || Target::bytes == 32 ? 16 / sizeof(T) : lanes;

  /// Puts groups in sequence on AVX2, where only whole halves cross a register quickly. The fences
  /// keep the optimizer from merging this with the shuffles within groups.
  template <FrameOrder Order, std::size_t... Lane>
  STEREOFIELD_INLINE static void trade_halves(VectorPack& a, VectorPack& b,
                                              std::index_sequence<Lane...> /*lanes*/) noexcept {
    if constexpr (Order == FrameOrder::in_sequence && group<Order> < lanes) {
      constexpr std::size_t half = lanes / 2;
      const VectorPack first = opaque(a);
      const VectorPack second = opaque(b);
      a = opaque(shuffle<(Lane + Lane / half * half)...>(first, second));
      b = opaque(shuffle<(Lane + Lane / half * half + half)...>(first, second));
    }
  }

  /// Each group gets every other lane of that group in `a`, then in `b`.
  template <std::size_t Group, std::size_t First, std::size_t... Lane>
  STEREOFIELD_INLINE static VectorPack unzip(const VectorPack& a, const VectorPack& b,
                                             std::index_sequence<Lane...> /*lanes*/) noexcept {
    return shuffle<(Lane / Group * Group + 2 * Lane % Group + First +
                    2 * (Lane % Group) / Group * lanes)...>(a, b);
  }

  /// Each group alternates between one half of that group in `a` and in `b`.
  template <std::size_t Group, std::size_t Half, std::size_t... Lane>
  STEREOFIELD_INLINE static VectorPack zip(const VectorPack& a, const VectorPack& b,
                                           std::index_sequence<Lane...> /*lanes*/) noexcept {
    return shuffle<(Lane / Group * Group + (Half * Group + Lane % Group) / 2 +
                    Lane % 2 * lanes)...>(a, b);
  }

  template <std::size_t Distance, std::size_t... Lane>
  [[nodiscard]] STEREOFIELD_INLINE VectorPack
  exchange(std::index_sequence<Lane...> /*lanes*/) const noexcept {
    return shuffle<(Lane ^ Distance)...>(*this, *this);
  }

  Vector vector_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
