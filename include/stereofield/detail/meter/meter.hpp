#pragma once

#include <concepts>
#include <cstddef>

#include "../../averaging.hpp"
#include "../../views.hpp"
#include "../motion/range.hpp"
#include "dc_tracker.hpp"
#include "measure.hpp"
#include "power_sums.hpp"
#include "window.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The life cycle of every meter. `Self` derives from it, makes it a friend, and has `clear()`.
template <std::floating_point T, class Self>
class Meter {
public:
  /// False, with nothing changed, unless the rate is from 1 kHz to 1536 kHz.
  bool prepare(double sample_rate) noexcept {
    if (!is_valid_sample_rate(sample_rate)) {
      return false;
    }
    sample_rate_ = sample_rate;
    static_cast<Self&>(*this).adopt(sample_rate);
    reset();
    return true;
  }

  /// Forgets all that it has heard.
  void reset() noexcept {
    dc_ = DcTracker<T>(sample_rate_);
    static_cast<Self&>(*this).clear();
  }

protected:
  using Sums = PowerSums<Wide<T>>;

  Meter() noexcept = default;

  /// Takes a new sample rate.
  static void adopt(double /*sample_rate*/) noexcept {}

  [[nodiscard]] STEREOFIELD_INLINE double sample_rate() const noexcept { return sample_rate_; }

  /// Whether to measure each channel without its constant offset. Default false.
  void set_remove_dc(bool on) noexcept {
    dc_ = on == remove_dc_ ? dc_ : DcTracker<T>(sample_rate_);
    remove_dc_ = on;
  }
  [[nodiscard]] bool remove_dc() const noexcept { return remove_dc_; }

  STEREOFIELD_INLINE Sums sums_of(Frame<T> frame) noexcept {
    return remove_dc_ ? dc_.measure(frame) : measure(frame, NoOffset{});
  }

  template <class In, class Weights>
  STEREOFIELD_INLINE Sums sums_of(std::size_t frames, In in, Weights weights) noexcept {
    if (remove_dc_) [[unlikely]] {
      return dc_.measure(frames, in.from(0), weights);
    }
    return measure(frames, in, weights, NoOffset{});
  }

private:
  bool remove_dc_ = false;
  double sample_rate_ = default_sample_rate;
  DcTracker<T> dc_;
};

/// A meter whose past fades. `Weight` is the type of the samples that it sums.
template <std::floating_point T, class Self, std::floating_point Weight = T>
class WindowedMeter : public Meter<T, Self> {
public:
  /// The time constant: 1 to 10000.
  void set_window_ms(double ms) noexcept { window_.set_ms(ms); }
  [[nodiscard]] double window_ms() const noexcept { return window_.ms(); }

protected:
  explicit WindowedMeter(double default_ms) noexcept : window_(default_ms) {}

  /// The sums carry over: `reset` too for a fresh average.
  void set_averaging(Averaging mode) noexcept { window_.set_averaging(mode); }
  [[nodiscard]] Averaging averaging() const noexcept { return window_.averaging(); }

  void adopt(double rate) noexcept { window_.set_sample_rate(rate); }

  [[nodiscard]] STEREOFIELD_INLINE const Window<Weight>& window() const noexcept { return window_; }

  /// Calls `visit(stream, count)` for consecutive stretches of a view, none longer than `longest`.
  template <class View, class Visit>
  STEREOFIELD_INLINE void each_stretch(const View& view, std::size_t longest,
                                       const Visit& visit) const noexcept {
    longest = minimum(longest, window_.longest_stretch());
    for (std::size_t done = 0; done < view.frames; done += longest) {
      visit(reader(view).from(done), minimum(view.frames - done, longest));
    }
  }

private:
  Window<Weight> window_;
};

/// A meter of the whole band, with one set of sums.
template <std::floating_point T, class Self>
class BroadbandMeter : public WindowedMeter<T, Self> {
public:
  using Meter<T, Self>::remove_dc;
  using Meter<T, Self>::set_remove_dc;

protected:
  using Sums = PowerSums<Wide<T>>;

  BroadbandMeter() noexcept : WindowedMeter<T, Self>(50) {}

  void clear() noexcept { running_ = {}; }

  [[nodiscard]] STEREOFIELD_INLINE const Sums& sums() const noexcept { return running_.sums(); }

  using Meter<T, Self>::sums_of;

  template <class In>
  STEREOFIELD_INLINE Sums sums_of(const In& stream, std::size_t frames) noexcept {
    return sums_of(frames, stream, this->window().weights(frames));
  }

  STEREOFIELD_INLINE void add(const Sums& stretch, std::size_t frames) noexcept {
    running_.add(stretch, this->window().decay(frames));
  }

private:
  RunningSums<Wide<T>> running_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
