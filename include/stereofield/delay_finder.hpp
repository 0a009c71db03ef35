#pragma once

#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>

#include "averaging.hpp"
#include "detail/meter/cross_spectrum.hpp"
#include "detail/meter/lag_search.hpp"
#include "detail/motion/range.hpp"
#include "frame.hpp"
#include "views.hpp"

namespace stereofield {

struct ChannelOffset {
  double frames;     ///< above 0, the right channel is late
  bool inverted;     ///< one channel has the opposite polarity
  double confidence; ///< 0 to 1: the correlation that the channels would have once aligned
};

inline namespace STEREOFIELD_ABI {

/// Finds the time and polarity between the channels, for `ChannelAligner` to undo.
///
/// From a second of one source it is within 0.02 frame on noise, and within 0.05 on speech or
/// music. It gives no offset for silence, a dead channel, unrelated channels or a steady tone. Only
/// `prepare` allocates.
template <std::floating_point T>
class DelayFinder {
public:
  DelayFinder() = default;

  /// `max_delay_ms` is clamped to 0.1 to 100. False, with nothing changed, for a rate outside 1 kHz
  /// to 1536 kHz or a NaN.
  bool prepare(double sample_rate, double max_delay_ms = detail::default_offset_ms) {
    if (!detail::is_valid_sample_rate(sample_rate) || detail::is_nan(max_delay_ms)) {
      return false;
    }
    parts_ = Parts(sample_rate, max_delay_ms);
    return true;
  }

  void reset() noexcept { parts_.spectrum.clear(); }

  /// The time constant: 100 to 60000, default 1000.
  void set_window_ms(double ms) noexcept {
    window_ms_ = detail::Range<double>{100, 60'000, 0}.accept(ms, window_ms_);
  }
  [[nodiscard]] double window_ms() const noexcept { return window_ms_; }

  /// The spectra carry over: `reset` too for a fresh average.
  void set_averaging(Averaging mode) noexcept { averaging_ = mode; }
  [[nodiscard]] Averaging averaging() const noexcept { return averaging_; }

  /// Returns the frames done. About every 85 ms, a call also transforms what has come.
  template <StereoInput<T> In>
  std::size_t process(In in) noexcept {
    const double periods = detail::ms_to_frames(window_ms_, parts_.sample_rate) /
                           static_cast<double>(parts_.spectrum.period());
    parts_.spectrum.add(in.frames, detail::reader(in),
                        averaging_ == Averaging::window ? std::exp(-1 / periods) : 1);
    return in.frames;
  }

  void process(Frame<T> frame) noexcept { process(Planar{&frame.left, &frame.right, 1}); }

  /// Costs about as much as processing 0.7 s, so call it when the answer is needed.
  [[nodiscard]] std::optional<ChannelOffset> offset() const noexcept {
    const detail::Lag lag = parts_.search.find(parts_.spectrum, parts_.reach, parts_.sample_rate);
    if (lag.correlation < 0.1) {
      return std::nullopt;
    }
    return ChannelOffset{lag.frames, lag.polarity < 0, lag.correlation};
  }

private:
  struct Parts {
    Parts(double rate, double max_delay_ms)
        : sample_rate(rate), reach(detail::offset_reach(max_delay_ms, rate)),
          spectrum(
              std::bit_ceil(detail::maximum(16 * reach / 3, static_cast<std::size_t>(rate / 6)))),
          search(spectrum.size()) {}

    double sample_rate;
    std::size_t reach;
    detail::CrossSpectrum spectrum;
    mutable detail::LagSearch search; ///< only scratch space
  };

  Parts parts_{detail::default_sample_rate, detail::default_offset_ms};
  double window_ms_ = 1000;
  Averaging averaging_ = Averaging::window;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
