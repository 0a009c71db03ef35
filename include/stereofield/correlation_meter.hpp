#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "averaging.hpp"
#include "detail/meter/meter.hpp"
#include "detail/meter/quiet.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// Which channels carry sound. One that is more than 70 dB below the other does not.
enum class Signal {
  silent,     ///< Neither does.
  left_only,  ///< Only the left does.
  right_only, ///< Only the right does.
  both,       ///< Both do.
};

inline namespace STEREOFIELD_ABI {

/// Measures how alike the channels are. The correlation is LR / sqrt(LL * RR), which is 1 for mono
/// and -1 if one channel is inverted.
///
/// LR, LL and RR are exponential averages of those products. Their time constant is the window, 50
/// ms by default. DC counts as signal, unless `set_remove_dc` is on. A frame with a NaN, an
/// infinity or a sample beyond 2^40 counts as silence. For a verdict on a whole block use
/// `MonoChecker`, and for a reading by octave `BandMeter`. See docs/meters.md.
template <std::floating_point T>
class CorrelationMeter : public detail::BroadbandMeter<T, CorrelationMeter<T>> {
public:
  /// Starts in silence.
  CorrelationMeter() noexcept = default;

  /// Chooses between a moving and an overall average. Call `reset` too, to start a fresh one.
  using detail::BroadbandMeter<T, CorrelationMeter>::set_averaging;

  /// The averaging mode, which is `Averaging::window` by default.
  using detail::BroadbandMeter<T, CorrelationMeter>::averaging;

  using detail::BroadbandMeter<T, CorrelationMeter>::process;

  /// Measures one frame, and returns the correlation.
  STEREOFIELD_INLINE T process(Frame<T> frame) noexcept {
    quiet_.add(detail::PlanarStream<const T>{&frame.left, &frame.right}, 1, this->add(frame),
               this->remove_dc());
    return correlation();
  }

  /// Measures a block, and returns the correlation after its last frame.
  template <StereoInput<T> In>
  STEREOFIELD_INLINE T process(In in) noexcept {
    detail::enter(*this, in);
    return correlation();
  }

  /// The correlation, from -1 to 1. It is 0 when either channel is silent.
  [[nodiscard]] STEREOFIELD_INLINE T correlation() const noexcept {
    return static_cast<T>(this->sums().correlation());
  }

  /// How many dB louder the right channel is than the left, limited to +-120.
  [[nodiscard]] T balance_db() const noexcept { return static_cast<T>(this->sums().balance_db()); }

  /// How many dB quieter (L + R) / 2 is than the channels are on average: 0 for mono, 3.01 for
  /// unrelated channels, and at most 120.
  [[nodiscard]] T mono_loss_db() const noexcept {
    return static_cast<T>(this->sums().mono_loss_db());
  }

  /// The pan at which `PanLaw::constant_power` gives the present balance. It is 0 in silence.
  [[nodiscard]] T position() const noexcept { return static_cast<T>(this->sums().position()); }

  /// Which channels carry sound. A channel stops counting after five windows of silence, so a
  /// display can use this to hide its needle. Under `Averaging::since_reset` it describes the whole
  /// run.
  [[nodiscard]] Signal signal() const noexcept {
    const auto all = this->sums();
    const auto ll = has_stopped(quiet_.left()) ? 0 : all.ll;
    const auto rr = has_stopped(quiet_.right()) ? 0 : all.rr;
    const bool left = ll > detail::maximum(all.silence, rr / 10'000'000);
    const bool right = rr > detail::maximum(all.silence, ll / 10'000'000);
    if (left) {
      return right ? Signal::both : Signal::left_only;
    }
    return right ? Signal::right_only : Signal::silent;
  }

private:
  friend detail::Meter<T, CorrelationMeter>;

  STEREOFIELD_INLINE void listen(std::size_t frames, auto in) noexcept {
    this->each_stretch(frames, in, SIZE_MAX, [&](auto stream, std::size_t count) {
      quiet_.add(stream, count, this->add(stream, count), this->remove_dc());
    });
  }

  void clear() noexcept {
    detail::BroadbandMeter<T, CorrelationMeter>::clear();
    quiet_ = {};
  }

  [[nodiscard]] bool has_stopped(std::uint64_t quiet_frames) const noexcept {
    return averaging() == Averaging::window &&
           static_cast<double>(quiet_frames) >= 5 * this->window().frames();
  }

  detail::QuietFrames<T> quiet_;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
