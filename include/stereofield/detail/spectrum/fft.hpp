#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "../block/buffer.hpp"
#include "../simd/dispatch.hpp"
#include "complex.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// What an `Fft` works on: complex numbers, and as many again for the stages that move them.
template <std::floating_point T>
class FftArray {
public:
  explicit FftArray(std::size_t size) : spacing_(size + gap), memory_(4 * spacing_) {}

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

  std::size_t spacing_;
  std::size_t current_ = 0;
  Buffer<T> memory_;
};

/// The complex Fourier transform, with the same bits on every instruction set.
///
/// Four or five radix-2 stages deal the input into 16 or 32 interleaved transforms, which fill any
/// pack. Radix-4 stages then do those side by side, with no shuffle. The bins are left out of
/// order, which costs nothing where each is treated alone, and `inverse` takes them in that order.
template <std::floating_point T>
class Fft {
public:
  /// `size` is a power of two, at least 16.
  explicit Fft(std::size_t size)
      : size_(size), deals_(4 + static_cast<std::size_t>(std::countr_zero(size)) % 2),
        turns_(deals_ * size + 2 * rows()) {
    for (std::size_t stage = 0; stage < deals_; ++stage) {
      for (std::size_t i = 0; i < size / 2; ++i) {
        deal_turns<T>(turns_.data(), stage).set(i, unit_turn(i >> stage << stage, size));
      }
    }
    for (std::size_t i = 0; i < rows(); ++i) {
      row_turns<T>(turns_.data()).set(i, unit_turn(i, rows()));
    }
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t stages() const noexcept { return deals_ + row_bits() / 2; }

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

  /// Undoes `forward`, but for a factor of the size.
  void inverse(FftArray<T>& array) const noexcept {
    for (std::size_t stage = stages(); stage-- > 0;) {
      run<true>(array, stage);
    }
  }

  /// Takes any `k` modulo the size.
  [[nodiscard]] std::size_t place_of(std::size_t k) const noexcept {
    auto bits = static_cast<std::uint32_t>(k);
    bits = (bits & 0x5555'5555U) << 1U | (bits >> 1U & 0x5555'5555U);
    bits = (bits & 0x3333'3333U) << 2U | (bits >> 2U & 0x3333'3333U);
    bits = (bits & 0x0F0F'0F0FU) << 4U | (bits >> 4U & 0x0F0F'0F0FU);
    bits = bits << 24U | (bits & 0xFF00U) << 8U | (bits >> 8U & 0xFF00U) | bits >> 24U;
    // Of the reversed bits, the highest choose the column, and the rest the row.
    const std::size_t reversed = bits >> (32 - deals_ - row_bits());
    return (reversed & (rows() - 1)) << deals_ | reversed >> row_bits();
  }

private:
  [[nodiscard]] std::size_t rows() const noexcept { return size_ >> deals_; }
  [[nodiscard]] std::size_t row_bits() const noexcept {
    return static_cast<std::size_t>(std::countr_zero(rows()));
  }

  template <class Number>
  [[nodiscard]] ComplexStream<Number> deal_turns(Number* table, std::size_t stage) const noexcept {
    return {table + stage * size_, table + stage * size_ + size_ / 2};
  }
  template <class Number>
  [[nodiscard]] ComplexStream<Number> row_turns(Number* table) const noexcept {
    return {table + deals_ * size_, table + deals_ * size_ + rows()};
  }

  template <bool Inverse>
  STEREOFIELD_NOINLINE void run(FftArray<T>& array, std::size_t stage) const noexcept {
    if (stage < deals_) {
      dispatch<T>(Deal<Inverse>{}, size_ / 2, array.data(), array.spare(),
                  deal_turns(turns_.data(), stage));
      array.swap();
    } else {
      dispatch_whole<T>(Radix4<Inverse>{std::size_t{1} << deals_, 2 * (stage - deals_)}, size_,
                        array.data(), row_turns(turns_.data()));
    }
  }

  /// Takes the two halves, and interleaves their sum and their turned difference.
  template <bool Inverse>
  struct Deal {
    template <class P>
    STEREOFIELD_INLINE void run(std::size_t half, ComplexStream<T> from, ComplexStream<T> to,
                                ComplexStream<const T> turns) const noexcept {
      constexpr FrameOrder order = FrameOrder::in_sequence;
      for (std::size_t i = 0; i < half; i += P::lanes) {
        if constexpr (Inverse) {
          Complex<P> sum{P{}, P{}};
          Complex<P> turned{P{}, P{}};
          P::template load_pairs<order>(from.real + 2 * i, sum.real, turned.real);
          P::template load_pairs<order>(from.imaginary + 2 * i, sum.imaginary, turned.imaginary);
          const Complex<P> difference = times_conjugate(turned, turns.template load<P>(i));
          to.store(i, sum + difference);
          to.store(half + i, sum - difference);
        } else {
          const Complex<P> a = from.template load<P>(i);
          const Complex<P> b = from.template load<P>(half + i);
          const Complex<P> turned = (a - b) * turns.template load<P>(i);
          P::template store_pairs<order>(to.real + 2 * i, a.real + b.real, turned.real);
          P::template store_pairs<order>(to.imaginary + 2 * i, a.imaginary + b.imaginary,
                                         turned.imaginary);
        }
      }
    }
  };

  /// Works in place on four rows at a time. All the numbers of a row turn by the same angle.
  template <bool Inverse>
  struct Radix4 {
    std::size_t columns;
    std::size_t halvings; ///< of the transforms' length, by the radix-4 stages before this one

    template <class P>
    STEREOFIELD_INLINE void run(std::size_t size, ComplexStream<T> data,
                                ComplexStream<const T> turns) const noexcept {
      const std::size_t width = columns;
      const std::size_t length = size >> halvings;
      const std::size_t quarter = length / 4;
      for (std::size_t row = 0, step = 0; row < quarter;
           row += width, step += std::size_t{1} << halvings) {
        const auto turn = [&](std::size_t times) STEREOFIELD_INLINE_LAMBDA {
          return Complex<P>{turns.real[times * step], turns.imaginary[times * step]};
        };
        const Packs<Complex<P>, 3> turned{turn(1), turn(2), turn(3)};
        for (std::size_t first = row; first < size; first += length) {
          for (std::size_t i = first; i < first + width; i += P::lanes) {
            butterfly(data, i, quarter, turned);
          }
        }
      }
    }

    /// The outputs are in the order 0, 2, 1, 3, as two radix-2 stages would leave them.
    template <class P>
    STEREOFIELD_INLINE static void butterfly(ComplexStream<T> data, std::size_t i,
                                             std::size_t quarter,
                                             const Packs<Complex<P>, 3>& turns) noexcept {
      const Complex<P> a = data.template load<P>(i);
      const Complex<P> b = data.template load<P>(i + quarter);
      const Complex<P> c = data.template load<P>(i + 2 * quarter);
      const Complex<P> d = data.template load<P>(i + 3 * quarter);
      if constexpr (Inverse) {
        const Complex<P> second = times_conjugate(b, turns[1]);
        const Complex<P> first = times_conjugate(c, turns[0]);
        const Complex<P> third = times_conjugate(d, turns[2]);
        const Complex<P> upright{third.imaginary - first.imaginary, first.real - third.real};
        data.store(i, (a + second) + (first + third));
        data.store(i + quarter, (a - second) + upright);
        data.store(i + 2 * quarter, (a + second) - (first + third));
        data.store(i + 3 * quarter, (a - second) - upright);
      } else {
        const Complex<P> upright{b.imaginary - d.imaginary, d.real - b.real};
        data.store(i, (a + c) + (b + d));
        data.store(i + quarter, ((a + c) - (b + d)) * turns[1]);
        data.store(i + 2 * quarter, ((a - c) + upright) * turns[0]);
        data.store(i + 3 * quarter, ((a - c) - upright) * turns[2]);
      }
    }
  };

  std::size_t size_;
  std::size_t deals_; ///< the number of radix-2 stages
  Buffer<T> turns_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
