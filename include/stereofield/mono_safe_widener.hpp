#pragma once

#include <concepts>
#include <cstddef>

#include "detail/filter/decorrelator.hpp"
#include "processor.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Widens any signal, mono too, and leaves the mono sum unchanged. The output is L + amount * D(M),
/// R - amount * D(M), where D(M) is a decorrelated copy of the mid above 200 Hz.
///
/// The copy cancels in the mono sum, where `HaasWidener` would leave a comb filter. Each channel
/// gains up to 3 dB of power. A single note can come out louder on one side. `PhaseWidener`
/// prevents that, at the cost of latency. Amount 0 is a bit-exact bypass. `prepare` allocates. See
/// docs/wideners.md.
template <std::floating_point T>
class MonoSafeWidener : public TakesMono<T, Processor<T, MonoSafeWidener<T>>> {
public:
  static constexpr Range<T> amount_range{0, 1, static_cast<T>(0.5)}; ///< A gain on D(M).

  /// Allocates for 48 kHz.
  MonoSafeWidener() = default;

  /// Sets how much it widens. At 1, mono noise comes out uncorrelated.
  void set_amount(T value) noexcept { this->change(amount_, value); }
  /// The amount that was last set. A glide may not have reached it yet.
  [[nodiscard]] T amount() const noexcept { return amount_.target(); }

  /// The tail is about 60 ms at amount 1, and less at a lower one.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return decorrelator_.tail_frames(static_cast<double>(amount_.highest()));
  }

  /// The tail at amount 1.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    return decorrelator_.tail_frames(1);
  }

private:
  friend detail::Passes<T, MonoSafeWidener>;

  void set_sample_rate(double rate) { decorrelator_.prepare(rate); }
  void clear() noexcept { decorrelator_.clear(); }
  void each_motion(const auto& visit) noexcept { visit(amount_); }

  void in_motion(const auto& pass) noexcept { at_rest(pass); }

  template <class Pass>
  STEREOFIELD_NOINLINE void at_rest(const Pass& pass) noexcept {
    // It runs at amount 0 too, so that a rising amount finds it in step with the signal.
    detail::ScratchFor<typename Pass::Frames, T, 1, detail::longest_pass<T>> copy;
    decorrelator_.run(pass, copy.channel(0).samples);
    amount_.rests_at(0) ? pass(detail::Copy{})
                        : pass(detail::AddSide{}, copy.channel(0), amount_.ramp());
  }

  detail::Glide<T> amount_{amount_range};
  detail::Decorrelator<T> decorrelator_{detail::default_sample_rate};
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
