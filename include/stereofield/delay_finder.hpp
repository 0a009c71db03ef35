#pragma once

#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>

#include "averaging.hpp"
#include "detail/meter/meter.hpp"
#include "detail/motion/offset.hpp"
#include "detail/spectrum/cross_spectrum.hpp"
#include "detail/spectrum/lag_search.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// What a `DelayFinder` found.
struct ChannelOffset {
  double frames;     ///< The delay. Above 0, the right channel is late.
  bool inverted;     ///< One channel has the opposite polarity.
  double confidence; ///< The correlation that the channels would have once aligned, from 0 to 1.
};

inline namespace STEREOFIELD_ABI {

/// Measures the delay and the polarity between the channels, for `ChannelAligner` to undo.
///
/// After one second of a single source, it is within 0.02 frame on noise, and within 0.05 on speech
/// or music. With a maximum delay above 30 ms, that takes four seconds. It gives no offset for
/// silence, a dead channel, unrelated channels or a steady tone. Construction, copying and
/// `prepare` allocate. See docs/alignment.md.
template <std::floating_point T>
class DelayFinder : public detail::Meter<T, DelayFinder<T>> {
public:
  static constexpr Range<double> window_ms_range{100, 60'000, 1000}; ///< The time constant, in ms.

  /// Allocates for 48 kHz.
  DelayFinder() = default;

  /// Allocates. The second argument is the largest offset in ms, not a block size, and is clamped
  /// to 0.1 to 100. Returns false, with nothing changed, for a rate outside 1 kHz to 1536 kHz or a
  /// NaN.
  bool prepare(double sample_rate, double max_delay_ms = detail::default_offset_ms) {
    return this->prepare_with(sample_rate, max_delay_ms);
  }

  /// The largest offset, as given to `prepare`.
  [[nodiscard]] double max_delay_ms() const noexcept { return max_delay_ms_; }

  /// Sets the time constant of the average.
  void set_window_ms(double ms) noexcept {
    window_ms_ = detail::accept(window_ms_range, ms, window_ms_);
  }
  /// The time constant, in ms.
  [[nodiscard]] double window_ms() const noexcept { return window_ms_; }

  /// Chooses between a moving and an overall average. Call `reset` too, to start a fresh one.
  void set_averaging(Averaging mode) noexcept { averaging_ = mode; }
  /// The averaging mode, which is `Averaging::window` by default.
  [[nodiscard]] Averaging averaging() const noexcept { return averaging_; }

  using detail::Meter<T, DelayFinder>::process;

  /// Measures a block, and returns its length in frames. The work is spread evenly over the calls.
  template <StereoInput<T> In>
  std::size_t process(In in) noexcept {
    return detail::enter(*this, in);
  }

  /// Measures one frame.
  void process(Frame<T> frame) noexcept { process(Planar{&frame.left, &frame.right, 1}); }

  /// The offset, if there is one clear peak. This costs several FFTs, so call it only when it is
  /// needed.
  [[nodiscard]] std::optional<ChannelOffset> offset() const noexcept {
    parts_.spectrum.finish_update();
    const detail::Lag lag = parts_.search.find(parts_.spectrum, parts_.reach, this->sample_rate());
    if (lag.correlation < static_cast<double>(0.1L)) {
      return std::nullopt;
    }
    return ChannelOffset{lag.frames, lag.polarity < 0, lag.correlation};
  }

private:
  friend detail::Meter<T, DelayFinder>;

  /// The spectra are summed in `double`, so a wider transform would gain nothing.
  using Real = std::conditional_t<std::same_as<T, float>, float, double>;

  void set_sample_rate(double rate, double max_delay_ms = detail::default_offset_ms) {
    parts_.prepare(rate, max_delay_ms);
    max_delay_ms_ = detail::clamp_offset_ms(max_delay_ms);
  }

  void clear() noexcept { parts_.spectrum.clear(); }

  STEREOFIELD_INLINE void listen(std::size_t frames, auto in) noexcept {
    const double periods = detail::ms_to_frames(window_ms_, this->sample_rate()) /
                           static_cast<double>(parts_.spectrum.period());
    parts_.spectrum.add(frames, in, averaging_ == Averaging::window ? std::exp(-1 / periods) : 1);
  }

  struct Parts {
    Parts(double rate, double max_delay_ms) { prepare(rate, max_delay_ms); }

    void prepare(double rate, double max_delay_ms) {
      reach = detail::offset_reach(max_delay_ms, rate);
      spectrum.resize(
          std::bit_ceil(detail::maximum(16 * reach / 3, static_cast<std::size_t>(rate / 6))));
      search.resize(spectrum.size());
    }

    std::size_t reach = 0;
    mutable detail::CrossSpectrum<Real> spectrum; ///< `offset` does its pending work
    mutable detail::LagSearch<Real> search;       ///< only scratch space
  };

  Parts parts_{detail::default_sample_rate, detail::default_offset_ms};
  double max_delay_ms_ = detail::default_offset_ms;
  double window_ms_ = window_ms_range.initial;
  Averaging averaging_ = Averaging::window;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
