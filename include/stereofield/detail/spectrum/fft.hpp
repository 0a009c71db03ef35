#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "../block/buffer.hpp"
#include "../simd/dispatch.hpp"
#include "complex.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// What an `Fft` works on: complex numbers, and as many again for the stages that move them.
template <std::floating_point T>
class FftArray {
public:
  void resize(std::size_t size) {
    spacing_ = size + gap;
    memory_.resize(4 * spacing_);
  }

  [[nodiscard]] ComplexStream<T> data() noexcept { return half(current_); }
  [[nodiscard]] ComplexStream<T> spare() noexcept { return half(current_ ^ 1U); }
  void swap() noexcept { current_ ^= 1U; }

private:
  /// The arrays are this far apart, so that they do not share their low address bits.
  static constexpr std::size_t gap = 80;

  [[nodiscard]] ComplexStream<T> half(std::size_t which) noexcept {
    T* const first = memory_.data() + 2 * which * spacing_;
    return {first, first + spacing_};
  }

  std::size_t spacing_ = 0;
  std::size_t current_ = 0;
  Buffer<T> memory_;
};

/// The complex Fourier transform, with the same bits on every instruction set.
///
/// Four or five radix-2 stages split the input into 16 or 32 interleaved transforms, which fill any
/// pack. Radix-4 stages then do those side by side, with no shuffle. The bins are left out of
/// order, which costs nothing where each is treated alone, and `inverse` takes them in that order.
template <std::floating_point T>
class Fft {
public:
  /// Call it before any other use. `size` is a power of two, at least 16.
  void resize(std::size_t size) {
    size_ = size;
    radix2_stages_ = 4 + static_cast<std::size_t>(std::countr_zero(size)) % 2;
    twiddles_.resize(radix2_stages_ * size + 2 * rows());
    for (std::size_t stage = 0; stage < radix2_stages_; ++stage) {
      for (std::size_t i = 0; i < size / 2; ++i) {
        radix2_twiddles<T>(twiddles_.data(), stage)
            .set(i, twiddle_factor(i >> stage << stage, size));
      }
    }
    for (std::size_t i = 0; i < rows(); ++i) {
      row_twiddles<T>(twiddles_.data()).set(i, twiddle_factor(i, rows()));
    }
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t stages() const noexcept { return radix2_stages_ + row_bits() / 2; }

  /// Runs one stage of `forward`, for a caller that spreads the work over time.
  void forward_stage(FftArray<T>& array, std::size_t stage) const noexcept {
    run<false>(array, stage);
  }

  /// Afterwards, bin k is at `place_of(k)`.
  void forward(FftArray<T>& array) const noexcept {
    for (std::size_t stage = 0; stage < stages(); ++stage) {
      run<false>(array, stage);
    }
  }

  /// Undoes `forward`, except that the result is multiplied by the size.
  void inverse(FftArray<T>& array) const noexcept {
    for (std::size_t stage = stages(); stage > 0; --stage) {
      run<true>(array, stage - 1);
    }
  }

  /// Takes any `k` modulo the size.
  [[nodiscard]] std::size_t place_of(std::size_t k) const noexcept {
    auto bits = static_cast<std::uint32_t>(k);
    bits = (bits & 0x5555'5555U) << 1U | (bits >> 1U & 0x5555'5555U);
    bits = (bits & 0x3333'3333U) << 2U | (bits >> 2U & 0x3333'3333U);
    bits = (bits & 0x0F0F'0F0FU) << 4U | (bits >> 4U & 0x0F0F'0F0FU);
    bits = (bits & 0xFFU) << 24U | (bits & 0xFF00U) << 8U | (bits >> 8U & 0xFF00U) | bits >> 24U;
    // Of the reversed bits, the highest choose the column, and the rest the row.
    const std::size_t reversed = bits >> (32 - radix2_stages_ - row_bits());
    return (reversed & (rows() - 1)) << radix2_stages_ | reversed >> row_bits();
  }

private:
  [[nodiscard]] std::size_t rows() const noexcept { return size_ >> radix2_stages_; }
  [[nodiscard]] std::size_t row_bits() const noexcept {
    return static_cast<std::size_t>(std::countr_zero(rows()));
  }

  template <class Number>
  [[nodiscard]] ComplexStream<Number> radix2_twiddles(Number* table,
                                                      std::size_t stage) const noexcept {
    return {table + stage * size_, table + stage * size_ + size_ / 2};
  }
  template <class Number>
  [[nodiscard]] ComplexStream<Number> row_twiddles(Number* table) const noexcept {
    return {table + radix2_stages_ * size_, table + radix2_stages_ * size_ + rows()};
  }

  template <bool Inverse>
  STEREOFIELD_NOINLINE void run(FftArray<T>& array, std::size_t stage) const noexcept {
    if (stage < radix2_stages_) {
      dispatch<T>(Radix2<Inverse>{}, size_ / 2, array.data(), array.spare(),
                  radix2_twiddles(twiddles_.data(), stage));
      array.swap();
    } else {
      dispatch<T>(Radix4<Inverse>{std::size_t{1} << radix2_stages_, 2 * (stage - radix2_stages_)},
                  size_, array.data(), row_twiddles(twiddles_.data()));
    }
  }

  /// Takes the two halves, and interleaves their sum and their rotated difference.
  template <bool Inverse>
  struct Radix2 {
    template <class P>
    STEREOFIELD_INLINE void run(std::size_t half, ComplexStream<T> from, ComplexStream<T> to,
                                ComplexStream<const T> twiddles) const noexcept {
      constexpr FrameOrder order = FrameOrder::in_sequence;
      for (std::size_t i = 0; i < half; i += P::lanes) {
        if constexpr (Inverse) {
          ComplexOf<P> sum{P{}, P{}};
          ComplexOf<P> rotated{P{}, P{}};
          P::template load_pairs<order>(from.real + 2 * i, sum.real, rotated.real);
          P::template load_pairs<order>(from.imaginary + 2 * i, sum.imaginary, rotated.imaginary);
          const ComplexOf<P> difference = times_conjugate(rotated, twiddles.template load<P>(i));
          to.store(i, sum + difference);
          to.store(half + i, sum - difference);
        } else {
          const ComplexOf<P> a = from.template load<P>(i);
          const ComplexOf<P> b = from.template load<P>(half + i);
          const ComplexOf<P> rotated = (a - b) * twiddles.template load<P>(i);
          P::template store_pairs<order>(to.real + 2 * i, a.real + b.real, rotated.real);
          P::template store_pairs<order>(to.imaginary + 2 * i, a.imaginary + b.imaginary,
                                         rotated.imaginary);
        }
      }
    }
  };

  /// Works in place on four rows at a time. All the numbers of a row have the same twiddle factor.
  template <bool Inverse>
  struct Radix4 {
    static constexpr bool whole_packs = true;

    std::size_t columns;
    std::size_t halvings; ///< of the transforms' length, by the radix-4 stages before this one

    template <class P>
    STEREOFIELD_INLINE void run(std::size_t size, ComplexStream<T> data,
                                ComplexStream<const T> twiddles) const noexcept {
      const std::size_t width = columns;
      const std::size_t length = size >> halvings;
      const std::size_t quarter = length / 4;
      for (std::size_t row = 0, step = 0; row < quarter;
           row += width, step += std::size_t{1} << halvings) {
        const auto twiddle = [&](std::size_t times) STEREOFIELD_INLINE_LAMBDA {
          return ComplexOf<P>{twiddles.real[times * step], twiddles.imaginary[times * step]};
        };
        const Array<ComplexOf<P>, 3> rotated{twiddle(1), twiddle(2), twiddle(3)};
        for (std::size_t first = row; first < size; first += length) {
          for (std::size_t i = first; i < first + width; i += P::lanes) {
            butterfly(data, i, quarter, rotated);
          }
        }
      }
    }

    /// The outputs are in the order 0, 2, 1, 3, as two radix-2 stages would leave them.
    template <class P>
    STEREOFIELD_INLINE static void butterfly(ComplexStream<T> data, std::size_t i,
                                             std::size_t quarter,
                                             const Array<ComplexOf<P>, 3>& twiddles) noexcept {
      const ComplexOf<P> a = data.template load<P>(i);
      const ComplexOf<P> b = data.template load<P>(i + quarter);
      const ComplexOf<P> c = data.template load<P>(i + 2 * quarter);
      const ComplexOf<P> d = data.template load<P>(i + 3 * quarter);
      if constexpr (Inverse) {
        const ComplexOf<P> second = times_conjugate(b, twiddles[1]);
        const ComplexOf<P> first = times_conjugate(c, twiddles[0]);
        const ComplexOf<P> third = times_conjugate(d, twiddles[2]);
        const ComplexOf<P> upright{third.imaginary - first.imaginary, first.real - third.real};
        data.store(i, (a + second) + (first + third));
        data.store(i + quarter, (a - second) + upright);
        data.store(i + 2 * quarter, (a + second) - (first + third));
        data.store(i + 3 * quarter, (a - second) - upright);
      } else {
        const ComplexOf<P> upright{b.imaginary - d.imaginary, d.real - b.real};
        data.store(i, (a + c) + (b + d));
        data.store(i + quarter, ((a + c) - (b + d)) * twiddles[1]);
        data.store(i + 2 * quarter, ((a - c) + upright) * twiddles[0]);
        data.store(i + 3 * quarter, ((a - c) - upright) * twiddles[2]);
      }
    }
  };

  std::size_t size_ = 0;
  std::size_t radix2_stages_ = 0; ///< the number of radix-2 stages
  Buffer<T> twiddles_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
