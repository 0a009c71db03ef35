#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>

#include "averaging.hpp"
#include "detail/block/mid_side.hpp"
#include "detail/meter/meter.hpp"
#include "detail/meter/positions.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Power by frequency and by angle. It is a plain value that `Snapshot` can carry, of 9 kB in
/// `float`.
template <std::floating_point T>
class PositionMap {
public:
  /// The number of third-octave bands, from 20 Hz to 20 kHz.
  static constexpr std::size_t bands = detail::position_bands;
  /// The number of angles, which are 2.5 degrees apart.
  static constexpr std::size_t columns = detail::position_columns;

  /// The mean channel power in one cell. The whole map adds up to that of the signal. A bad index
  /// gives 0.
  [[nodiscard]] T power(std::size_t band, std::size_t column) const noexcept {
    return band < bands && column < columns ? powers_[band * columns + column] : 0;
  }

  /// A band's center frequency.
  [[nodiscard]] static T center_hz(std::size_t band) noexcept {
    return static_cast<T>(detail::third_octave_hz(static_cast<double>(band)));
  }

  /// A column's center: -45 is left, 0 the center, and 45 right. Column 0, at -90, is also +90,
  /// where one channel is the other inverted.
  [[nodiscard]] static constexpr T angle_degrees(std::size_t column) noexcept {
    return static_cast<T>(column) * 180 / columns - 90;
  }

private:
  friend PositionMeter<T>;

  std::array<T, bands * columns> powers_{};
};

/// Measures the pan position of each frequency, for an imager's display, and whether some source is
/// inverted while the rest is not.
///
/// A bin's angle is atan2(-2 Re M S*, |M|^2 - |S|^2) / 2, in the transform of `CenterExtractor`.
/// The readings change once a hop, which is about 21 ms. `prepare` allocates. See docs/center.md.
template <std::floating_point T>
class PositionMeter : public detail::WindowedMeter<T, PositionMeter<T>> {
  using Base = detail::WindowedMeter<T, PositionMeter>;

public:
  /// The time constant of the average: 1 to 10000 ms, and 300 by default.
  static constexpr Range<double> window_ms_range = detail::window_range(300);

  /// Allocates for 48 kHz.
  PositionMeter() : Base(window_ms_range.initial) {}

  /// Chooses between a moving and an overall average. Call `reset` too, to start a fresh one.
  using Base::set_averaging;

  /// The averaging mode, which is `Averaging::window` by default.
  using Base::averaging;

  using Base::process;

  /// Measures a block, and returns its length in frames.
  template <StereoInput<T> In>
  std::size_t process(In in) noexcept {
    return detail::enter(*this, in);
  }

  /// Measures one frame.
  void process(Frame<T> frame) noexcept { process(Planar{&frame.left, &frame.right, 1}); }

  /// The frames between two readings, counted from `prepare` or `reset`.
  [[nodiscard]] std::size_t hop_frames() const noexcept { return parts_.transform.hop(); }

  /// The present map.
  [[nodiscard]] PositionMap<T> map() const noexcept {
    PositionMap<T> result;
    parts_.cells.read(result.powers_.data());
    return result;
  }

  /// The fraction of FFT bins from 140 Hz to 6 kHz that are audible and almost purely side, in the
  /// latest hop. If it is above 0.1 for half a second out of ten, a source will vanish in mono.
  [[nodiscard]] T inverted_share() const noexcept {
    return static_cast<T>(parts_.inverted.share());
  }

  /// The fraction of the power from 140 Hz to 6 kHz that lies in those bins. The divisor is the
  /// latest hop's power, or the mean of the last 3 s if that is higher. Above 1/8, it tells an
  /// inverted source from music that is merely wide.
  [[nodiscard]] T inverted_power_share() const noexcept {
    return static_cast<T>(parts_.inverted.power_share());
  }

private:
  friend detail::Meter<T, PositionMeter>;

  struct Parts {
    explicit Parts(double rate) { prepare(rate); }

    void prepare(double rate) {
      transform.prepare(rate);
      cells.prepare(transform, rate);
      inverted.prepare(transform, rate);
    }

    detail::ShortTimeTransform<T> transform;
    detail::PositionCells<T> cells;
    detail::InvertedBins<T> inverted;
  };

  void set_sample_rate(double rate) {
    parts_.prepare(rate);
    Base::set_sample_rate(rate);
  }

  void clear() noexcept {
    parts_.transform.clear();
    parts_.cells.clear();
    parts_.inverted.clear();
  }

  STEREOFIELD_INLINE void listen(std::size_t frames, auto in) noexcept {
    for (std::size_t done = 0; done < frames;) {
      const auto most =
          detail::minimum(hop_frames() - parts_.transform.filled(), detail::longest_pass<T>);
      const std::size_t count = detail::minimum(frames - done, most);
      detail::map(count, detail::CleanMidSide{}, parts_.transform.past().now(), in.from(done));
      if (parts_.transform.advance(count)) {
        read_hop();
      }
      done += count;
    }
  }

  STEREOFIELD_NOINLINE void read_hop() noexcept {
    const double hops = this->window().frames() / static_cast<double>(hop_frames());
    parts_.cells.add(parts_.transform, averaging() == Averaging::window ? std::exp(-1 / hops) : 1);
    parts_.inverted.add(parts_.transform);
  }

  Parts parts_{detail::default_sample_rate};
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
