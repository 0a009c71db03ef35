#pragma once

#include <array>
#include <concepts>
#include <cstddef>

#include "averaging.hpp"
#include "detail/meter/meter.hpp"
#include "detail/meter/octave_bank.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// One octave's readings. The last two are as in `CorrelationMeter`.
template <std::floating_point T>
struct Band {
  T center_hz; ///< The octave's center frequency.
  /// The mean power of the two channels: -3.01 for a full-scale sine on both, and -200 in silence.
  T level_db;
  T correlation;  ///< From -1 (inverted) to 1 (mono).
  T mono_loss_db; ///< The level that a mono sum loses: 0 for mono, and 3.01 for unrelated channels.
};

inline namespace STEREOFIELD_ABI {

/// The readings of all octaves, lowest first. It is a plain value that holds no heap memory.
template <std::floating_point T>
class Bands {
public:
  /// The lowest band.
  [[nodiscard]] const Band<T>* begin() const noexcept { return bands_.data(); }
  /// One past the highest band.
  [[nodiscard]] const Band<T>* end() const noexcept { return begin() + size_; }
  /// The count of bands, which is ten from 44.1 kHz up.
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  /// True only for a default-constructed value.
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  /// The band at an index, which must be below `size()`.
  [[nodiscard]] const Band<T>& operator[](std::size_t band) const noexcept { return bands_[band]; }
  /// The lowest band, of which there must be one.
  [[nodiscard]] const Band<T>& front() const noexcept { return bands_[0]; }
  /// The highest band, of which there must be one.
  [[nodiscard]] const Band<T>& back() const noexcept { return bands_[size_ - 1]; }

private:
  template <std::floating_point>
  friend class BandMeter;

  std::array<Band<T>, detail::most_bands> bands_{};
  std::size_t size_ = 0;
};

/// Measures level, correlation and mono loss in each octave from 31.25 Hz to 16 kHz. Octaves whose
/// center is above 0.4 of the sample rate are left out.
///
/// It finds what a broadband meter averages away, such as an inverted bass under a centered voice.
/// The filters block DC. A frame with a NaN, an infinity or a sample beyond 2^40 counts as silence.
/// See docs/meters.md.
template <std::floating_point T>
class BandMeter : public detail::WindowedMeter<T, BandMeter<T>, detail::Wide<T>> {
  using Base = detail::WindowedMeter<T, BandMeter, detail::Wide<T>>;

public:
  /// The time constant of the average: 1 to 10000 ms, and 300 by default.
  static constexpr Range<double> window_ms_range = detail::window_range(300);

  /// Starts in silence.
  BandMeter() noexcept : Base(window_ms_range.initial) {}

  /// Chooses between a moving and an overall average. Call `reset` too, to start a fresh one.
  using Base::set_averaging;

  /// The averaging mode, which is `Averaging::window` by default.
  using Base::averaging;

  using Base::process;

  /// Measures one frame.
  void process(Frame<T> frame) noexcept {
    const Frame<Wide> clean = detail::sanitized(frame);
    add(&clean, 1);
  }

  /// Measures a block, and returns its length in frames.
  template <StereoInput<T> In>
  std::size_t process(In in) noexcept {
    return detail::enter(*this, in);
  }

  /// The present readings.
  [[nodiscard]] Bands<T> bands() const noexcept {
    Bands<T> result;
    result.size_ = bank_.size();
    for (std::size_t band = 0; band < bank_.size(); ++band) {
      const detail::PowerSums<Wide>& totals = running_[band].sums();
      const Wide power = totals.energy() / detail::maximum(weight_, 1);
      result.bands_[band] = {
          static_cast<T>(detail::octave_center_hz(band)), static_cast<T>(detail::power_db(power)),
          static_cast<T>(totals.correlation()), static_cast<T>(totals.mono_loss_db())};
    }
    return result;
  }

private:
  friend detail::Meter<T, BandMeter>;

  using Wide = detail::Wide<T>;

  STEREOFIELD_INLINE void listen(std::size_t frames, auto in) noexcept {
    std::array<Frame<Wide>, 128> clean; // NOLINT(*-member-init): filled before each use
    this->each_stretch(frames, in, clean.size(), [&](auto stream, std::size_t count) {
      for (std::size_t i = 0; i < count; ++i) {
        clean[i] = detail::sanitized(detail::frame_at(stream, i));
      }
      add(clean.data(), count);
    });
  }

  void set_sample_rate(double rate) noexcept {
    Base::set_sample_rate(rate);
    bank_ = detail::OctaveBank<Wide>(rate);
  }

  void clear() noexcept {
    bank_.reset();
    running_ = {};
    weight_ = 0;
  }

  void add(const Frame<Wide>* frames, std::size_t count) noexcept {
    bank_.run(frames, count, this->window().decay(1));
    for (std::size_t band = 0; band < bank_.size(); ++band) {
      running_[band].add(bank_.sums(band), this->window().decay(count));
    }
    weight_ = weight_ * this->window().decay(count) + this->window().total_weight(count);
  }

  detail::OctaveBank<Wide> bank_{detail::default_sample_rate};
  std::array<detail::RunningSums<Wide>, detail::most_bands> running_{};
  /// The sum of the weights so far. Dividing by it makes levels right from the first frame.
  Wide weight_ = 0;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
