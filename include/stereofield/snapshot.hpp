#pragma once

#include <array>
#include <atomic>
#include <type_traits>

#include "detail/meter/atomic_exchange.hpp"
#include "fwd.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Hands the latest value, such as a meter's `Bands`, from one thread to one other thread. Both
/// calls are wait-free, and a value never tears. For every point of a signal, use `Goniometer`.
///
/// It is a triple buffer: each thread owns one copy, and swaps it with the third. See
/// docs/displays.md.
template <class Value>
class Snapshot {
  static_assert(std::is_trivially_copyable_v<Value> && std::is_default_constructible_v<Value>,
                "a Snapshot holds a plain value: trivially copyable, with a default constructor");
  static_assert(detail::has_atomic_exchange<Value>,
                "Snapshot needs an atomic exchange, which this processor lacks, as a Cortex-M0+ "
                "does. Copy the value with interrupts off instead.");

public:
  /// Replaces the value. Call it on the writing thread.
  void publish(const Value& value) noexcept {
    copies_[writing_] = value;
    writing_ = spare_.exchange(writing_ | fresh, std::memory_order_acq_rel) & ~fresh;
  }

  /// The latest value, or `Value{}` before the first `publish`. Call it on the reading thread.
  [[nodiscard]] Value read() noexcept {
    if ((spare_.load(std::memory_order_relaxed) & fresh) != 0) {
      reading_ = spare_.exchange(reading_, std::memory_order_acq_rel) & ~fresh;
    }
    return copies_[reading_];
  }

private:
  static constexpr unsigned fresh = 4; ///< marks a spare that has not been read

  std::array<Value, 3> copies_{};
  unsigned writing_ = 0;
  unsigned reading_ = 1;
  std::atomic<unsigned> spare_{2};
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
