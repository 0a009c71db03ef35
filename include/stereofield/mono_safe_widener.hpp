#pragma once

#include <concepts>

#include "detail/decorrelator.hpp"
#include "detail/recursive.hpp"
#include "mid_side.hpp"

namespace stereofield::inline STEREOFIELD_ABI {
namespace detail {

template <std::floating_point T>
class WideningFilter {
public:
  static constexpr Range<T> range{0, 1, static_cast<T>(0.5)};

  explicit WideningFilter(double sample_rate) : decorrelator_(sample_rate) {}

  void reset() noexcept { decorrelator_.reset(); }

  STEREOFIELD_INLINE Frame<T> step(Frame<T> frame, T amount) noexcept {
    // It runs at amount 0 too, so that a rising amount finds it in step with the signal.
    const Scalar<Wide<T>> copy =
        decorrelator_.step(MidSide<Wide<T>>{}.encode(sanitized(frame)).mid);
    if (amount == 0) {
      return frame;
    }
    const Scalar<T> side = Scalar<T>(static_cast<T>(copy.value())) * amount;
    return to_frame<T>({frame.left + side, frame.right - side});
  }

private:
  Decorrelator<Wide<T>> decorrelator_;
};

} // namespace detail

/// Widens any signal, mono too, at no cost in mono: L + amount * D(M), R - amount * D(M), where
/// D(M) is a decorrelated copy of the mid above 200 Hz.
///
/// The copy cancels in the mono sum, where `HaasWidener` leaves a comb. Each channel gains up to 3
/// dB of power. Amount 0 returns the input bit for bit. `prepare` allocates.
template <std::floating_point T>
class MonoSafeWidener : public detail::Recursive<T, detail::WideningFilter<T>> {
public:
  MonoSafeWidener() = default;

  /// 0 to 1, default 0.5. At 1, mono noise comes out uncorrelated.
  void set_amount(T value) noexcept { this->set_setting(value); }
  [[nodiscard]] T amount() const noexcept { return this->setting(); }
};

} // namespace stereofield::inline STEREOFIELD_ABI
