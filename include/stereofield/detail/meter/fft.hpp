#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "../block/buffer.hpp"
#include "../block/streams.hpp"
#include "../simd/dispatch.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A complex FFT in `double`, in Pease's form: every stage joins the two halves and interleaves its
/// results, so all stages are one vector loop. Real parts are on the left, imaginary on the right.
class Fft {
public:
  /// `size` is a power of two, at least 16.
  explicit Fft(std::size_t size)
      : size_(size), turns_(tabulated_stages * size), memory_(4 * (size + gap)) {
    for (std::size_t stage = 0; stage < tabulated_stages; ++stage) {
      for (std::size_t i = 0; i < size / 2; ++i) {
        const double angle = -2 * std::numbers::pi * static_cast<double>(i >> stage << stage) /
                             static_cast<double>(size);
        turns_.data()[stage * size + i] = std::cos(angle);
        turns_.data()[stage * size + size / 2 + i] = std::sin(angle);
      }
    }
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  /// Where `run` takes its input and leaves its output.
  [[nodiscard]] PlanarStream<double> data() noexcept { return half(current_); }

  /// Bin k of the output is at `place_of(k)`.
  void run() noexcept {
    for (std::size_t stage = 0; std::size_t{1} << stage < size_; ++stage, current_ ^= 1U) {
      const double* const turns = turns_.data() + (stage < tabulated_stages ? stage * size_ : 0);
      dispatch_whole<double>(Stage{stage}, size_ / 2, half(current_), half(current_ ^ 1U),
                             PlanarStream<const double>{turns, turns + size_ / 2});
    }
  }

  /// The index with its bits reversed, for any `k` modulo the size.
  [[nodiscard]] std::size_t place_of(std::size_t k) const noexcept {
    auto bits = static_cast<std::uint32_t>(k);
    bits = (bits & 0x5555'5555U) << 1U | (bits >> 1U & 0x5555'5555U);
    bits = (bits & 0x3333'3333U) << 2U | (bits >> 2U & 0x3333'3333U);
    bits = (bits & 0x0F0F'0F0FU) << 4U | (bits >> 4U & 0x0F0F'0F0FU);
    bits = bits << 24U | (bits & 0xFF00U) << 8U | (bits >> 8U & 0xFF00U) | bits >> 24U;
    return bits >> (32 - std::countr_zero(size_));
  }

private:
  /// After these, all lanes of a pack turn by the same angle.
  static constexpr std::size_t tabulated_stages = 3;

  /// Between the arrays, so that they do not share their low address bits.
  static constexpr std::size_t gap = 40;

  [[nodiscard]] PlanarStream<double> half(std::size_t which) noexcept {
    double* const first = memory_.data() + 2 * which * (size_ + gap);
    return {first, first + size_ + gap};
  }

  struct Stage {
    std::size_t number;

    template <class P>
    STEREOFIELD_INLINE void run(std::size_t count, PlanarStream<double> from,
                                PlanarStream<double> to,
                                PlanarStream<const double> turns) const noexcept {
      const auto loop = [&](const auto& turn_at) STEREOFIELD_INLINE_LAMBDA {
        for (std::size_t i = 0; i < count; i += P::lanes) {
          const Stereo<P> a = from.load<P>(i);
          const Stereo<P> b = from.load<P>(count + i);
          const Stereo<P> turn = turn_at(i);
          const Stereo<P> rest{a.left - b.left, a.right - b.right};
          InterleavedStream<double>{to.left}.store<P>(
              i, {a.left + b.left, rest.left * turn.left - rest.right * turn.right});
          InterleavedStream<double>{to.right}.store<P>(
              i, {a.right + b.right, rest.left * turn.right + rest.right * turn.left});
        }
      };
      if (const std::size_t stage = number; stage < tabulated_stages) {
        loop([&](std::size_t i) STEREOFIELD_INLINE_LAMBDA { return turns.load<P>(i); });
      } else {
        loop([&](std::size_t i) STEREOFIELD_INLINE_LAMBDA {
          return Stereo<P>{turns.left[i >> stage << stage], turns.right[i >> stage << stage]};
        });
      }
    }
  };

  std::size_t size_;
  std::size_t current_ = 0;
  Buffer<double> turns_;
  Buffer<double> memory_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
