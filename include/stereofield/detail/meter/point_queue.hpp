#pragma once

#include <atomic>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#include "../simd/math.hpp"
#include "atomic_exchange.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A ring from one thread to one other, in which the newest points push out the oldest. Both sides
/// are wait-free.
///
/// Points are numbered as they are written, and the numbers may wrap. Both threads move the number
/// of the oldest point forward: the writer before it overwrites a point, and the reader after it
/// has copied. Each does so with an exchange, which tells it what the other has claimed meanwhile.
/// So every point is either read whole or counted as dropped. An exchange can put back an older
/// number, and each thread therefore remembers the newest that it has seen.
template <class Point>
class PointQueue {
  static_assert(has_atomic_exchange<Point>,
                "Goniometer needs an atomic exchange, which this processor lacks, as a Cortex-M0+ "
                "does. Copy the frames with interrupts off instead.");

public:
  /// The capacity is a power of two.
  explicit PointQueue(std::size_t capacity) : words_(capacity * point_words) {}

  /// No other thread may use the queue during this. It frees before it allocates.
  void resize(std::size_t points) {
    if (points != capacity()) {
      words_ = std::vector<Word>();
      words_ = std::vector<Word>(points * point_words);
    }
  }

  [[nodiscard]] std::size_t capacity() const noexcept { return words_.size() / point_words; }
  [[nodiscard]] std::size_t dropped() const noexcept {
    return dropped_.load(std::memory_order_relaxed);
  }

  /// Empties it, on the writing thread.
  void clear() noexcept {
    claim(writers_oldest_, written_.load(std::memory_order_relaxed));
    dropped_.store(0, std::memory_order_relaxed);
  }

  /// Takes at most `capacity()` points, as their bytes.
  STEREOFIELD_DETAIL_WRAPS void write(const void* points, std::size_t count) noexcept {
    const std::size_t first = written_.load(std::memory_order_relaxed);
    writers_oldest_ = newer(writers_oldest_, oldest_.load(std::memory_order_acquire));
    if (first + count - writers_oldest_ > capacity()) {
      dropped_.store(dropped() + claim(writers_oldest_, first + count - capacity()),
                     std::memory_order_relaxed);
    }
    each_word(first, count, [points](Word& word, std::size_t offset) {
      std::uintptr_t bits = 0;
      std::memcpy(&bits, static_cast<const char*>(points) + offset, sizeof bits);
      word.bits.store(bits, std::memory_order_relaxed);
    });
    written_.store(first + count, std::memory_order_release);
  }

  /// Takes the oldest points, at most `most` of them, and returns their count.
  STEREOFIELD_DETAIL_WRAPS std::size_t read(Point* points, std::size_t most) noexcept {
    const std::size_t oldest = oldest_.load(std::memory_order_acquire);
    const std::size_t written = written_.load(std::memory_order_acquire);
    const std::size_t held =
        minimum(minimum(written - oldest, written - readers_oldest_), capacity());
    const std::size_t count = minimum(most, held);
    readers_oldest_ = written - held;
    if (count == 0) {
      return 0;
    }
    each_word(readers_oldest_, count, [points](const Word& word, std::size_t offset) {
      const std::uintptr_t bits = word.bits.load(std::memory_order_relaxed);
      std::memcpy(reinterpret_cast<char*>(points) + offset, &bits, sizeof bits);
    });
    const std::size_t whole = claim(readers_oldest_, readers_oldest_ + count);
    std::memmove(points, points + (count - whole), whole * sizeof(Point));
    return whole;
  }

private:
  /// The reader may copy a word while the writer replaces it, and then discards it.
  struct Word {
    std::atomic<std::uintptr_t> bits{0};
  };

  static constexpr std::size_t point_words = sizeof(Point) / sizeof(Word);
  static_assert(sizeof(Point) % sizeof(Word) == 0);

  static std::size_t newer(std::size_t a, std::size_t b) noexcept {
    return wrapping_difference(b, a) <= SIZE_MAX / 2 ? b : a;
  }

  /// Claims the points from the thread's `own` oldest up to `end`. Returns how many of them,
  /// counted from the end, the other thread had not claimed before.
  std::size_t claim(std::size_t& own, std::size_t end) noexcept {
    const std::size_t before = newer(own, oldest_.exchange(end, std::memory_order_acq_rel));
    own = newer(before, end);
    return wrapping_difference(own, before);
  }

  /// Calls `visit(word, offset)` for these points, with the offset in bytes from the first.
  void each_word(std::size_t first, std::size_t count, const auto& visit) noexcept {
    Word* const words = words_.data();
    const std::size_t mask = words_.size() / point_words - 1;
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t n = 0; n < point_words; ++n) {
        visit(words[(wrapping_sum(first, i) & mask) * point_words + n],
              i * sizeof(Point) + n * sizeof(Word));
      }
    }
  }

  std::vector<Word> words_;
  std::atomic<std::size_t> written_{0};
  std::atomic<std::size_t> oldest_{0};
  std::atomic<std::size_t> dropped_{0};
  std::size_t writers_oldest_ = 0;
  std::size_t readers_oldest_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
