#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <utility>

#include "../../averaging.hpp"
#include "../../views.hpp"
#include "../block/compile_once.hpp"
#include "../block/misuse.hpp"
#include "../motion/preparable.hpp"
#include "measure.hpp"
#include "moments.hpp"
#include "power_sums.hpp"
#include "window.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The life cycle of every meter. `Self` makes this a friend, and must have `clear()` and
/// `listen(frames, stream)`. It may have `set_sample_rate(rate)`, which is as in `Passes`.
template <std::floating_point T, class Self>
class Meter : public Listener<T>, public Preparable<Meter<T, Self>> {
public:
  /// Takes the sample rate in Hz, keeps the settings, and resets. Until then the rate is 48 kHz.
  /// Returns false, with nothing changed, unless the rate is from 1 kHz to 1536 kHz.
  bool prepare(double sample_rate) noexcept(prepares_without_allocating()) {
    return this->prepare_with(sample_rate);
  }

  /// Forgets all that it has measured.
  void reset() noexcept { self().clear(); }

  /// Measures a block from two plain pointers, and returns the same as for a view. A negative count
  /// is zero frames. `PhaseLog` takes its callback after them.
  template <class... More>
  STEREOFIELD_INLINE auto
  process(const T* left, const T* right, std::integral auto frames,
          More&&... more) noexcept(noexcept(std::declval<Self&>().process(Planar<const T>{},
                                                                          more...))) {
    return self().process(Planar<const T>{left, right, frames}, more...);
  }

  /// \cond
  template <class... Arguments, class = AdviceFor<T, Call::reads, Arguments...>>
  void process(Arguments&&...) = delete;
  /// \endcond

protected:
  Meter() noexcept = default;

  static void set_sample_rate(double /*rate*/) noexcept {}

  [[nodiscard]] STEREOFIELD_INLINE Self& self() noexcept { return static_cast<Self&>(*this); }

  static constexpr bool prepares_without_allocating() noexcept {
    return noexcept(std::declval<Self&>().set_sample_rate(0.0));
  }

private:
  template <class, class...>
  friend struct Entry;
  friend Preparable<Meter>;

  bool apply_sample_rate(double rate, auto... more) {
    self().set_sample_rate(rate, more...);
    reset();
    return true;
  }

  STEREOFIELD_INLINE void run_block(std::size_t frames, auto in) noexcept {
    self().listen(frames, in);
  }
};

/// A meter with an exponential average. `Weight` is the type of the samples that it sums.
template <std::floating_point T, class Self, std::floating_point Weight = T>
class WindowedMeter : public Meter<T, Self> {
public:
  /// Sets the time constant of the average.
  void set_window_ms(double ms) noexcept { window_.set_ms(ms); }
  /// The time constant, in ms.
  [[nodiscard]] double window_ms() const noexcept { return window_.ms(); }

protected:
  explicit WindowedMeter(double default_ms) noexcept : window_(default_ms) {}

  /// A meter that offers a choice of averaging makes these two public.
  void set_averaging(Averaging mode) noexcept { window_.set_averaging(mode); }
  [[nodiscard]] Averaging averaging() const noexcept { return window_.averaging(); }

  void set_sample_rate(double rate) noexcept { window_.set_sample_rate(rate); }

  [[nodiscard]] STEREOFIELD_INLINE const Window<Weight>& window() const noexcept { return window_; }

  /// Calls `visit(stream, count)` for consecutive parts of the block, none longer than `longest`.
  template <class In, class Visit>
  STEREOFIELD_INLINE void each_stretch(std::size_t frames, const In& in, std::size_t longest,
                                       const Visit& visit) const noexcept {
    longest = minimum(longest, window_.longest_stretch());
    for (std::size_t done = 0; done < frames; done += longest) {
      visit(in.from(done), minimum(frames - done, longest));
    }
  }

private:
  Window<Weight> window_;
};

/// A meter of the whole band, with one set of sums.
template <std::floating_point T, class Self>
class BroadbandMeter : public WindowedMeter<T, Self> {
public:
  /// The time constant of the average: 1 to 10000 ms, and 50 by default.
  static constexpr Range<double> window_ms_range = window_range(50);

  /// Sets whether each channel is measured without its DC offset.
  void set_remove_dc(bool on) noexcept {
    dc_ = on == remove_dc_ ? dc_ : Dc{};
    remove_dc_ = on;
  }
  [[nodiscard]] bool remove_dc() const noexcept { return remove_dc_; } ///< False by default.

protected:
  using Sums = PowerSums<Wide<T>>;

  BroadbandMeter() noexcept : WindowedMeter<T, Self>(window_ms_range.initial) {}

  void clear() noexcept {
    running_ = {};
    dc_ = {};
  }

  [[nodiscard]] STEREOFIELD_INLINE Sums sums() const noexcept {
    return remove_dc_ ? running_.sums() + dc_.ripple : running_.sums();
  }

  /// These two add to the sums, and return what they added.
  STEREOFIELD_INLINE Sums add(Frame<T> frame) noexcept {
    if (remove_dc_) [[unlikely]] {
      return add_moments(moments_of(frame), 1);
    }
    return add_sums(measure(frame, NoDcOffset{}), 1);
  }

  template <class In>
  STEREOFIELD_INLINE Sums add(const In& in, std::size_t frames) noexcept {
    if (remove_dc_) [[unlikely]] {
      Sums added;
      as_planar(frames, in.from(0), [&](std::size_t count, PlanarStream<const T> planar) {
        added = added + add_without_dc(count, planar);
      });
      return added;
    }
    return add_sums(measure(frames, in, this->window().weights(frames), NoDcOffset{}), frames);
  }

private:
  struct Dc {
    Mean<Wide<T>> mean; ///< on which the running sums are centered
    OffsetFollower<Wide<T>> follower;
    std::size_t since_following = 0; ///< frames
    Sums ripple;
  };

  /// The follower runs at a power of two near 10 ms, counted from the first frame.
  [[nodiscard]] std::size_t frames_to_follow() const noexcept {
    return std::bit_floor(static_cast<std::size_t>(this->sample_rate() / 64)) - dc_.since_following;
  }

  STEREOFIELD_INLINE Sums add_sums(const Sums& stretch, std::size_t frames) noexcept {
    running_.add(stretch, this->window().decay(frames));
    return stretch;
  }

  STEREOFIELD_NOINLINE Sums add_moments(const Moments<Wide<T>>& stretch,
                                        std::size_t frames) noexcept {
    dc_.mean.weight =
        zero_below(dc_.mean.weight * this->window().decay(frames), negligible<Wide<T>>);
    const Sums added = add_sums(stretch.sums + dc_.mean.absorb(stretch.mean), frames);
    dc_.since_following += frames;
    if (frames_to_follow() == 0) {
      dc_.since_following = 0;
      dc_.follower.follow(dc_.mean.value);
    }
    // Within a short window, the crest of a low tone is nearly constant, and must not pass for DC.
    const double shortness = maximum(100 / this->window_ms(), 1);
    dc_.ripple = dc_.follower.ripple({running_.sums(), dc_.mean},
                                     static_cast<Wide<T>>(shortness * shortness));
    return added;
  }

  STEREOFIELD_NOINLINE Sums add_without_dc(std::size_t frames, PlanarStream<const T> in) noexcept {
    Sums added;
    for (std::size_t done = 0; done < frames;) {
      const std::size_t count = minimum(frames - done, frames_to_follow());
      added = added +
              add_moments(moments_of(count, in.from(done), this->window().weights(count)), count);
      done += count;
    }
    return added;
  }

  RunningSums<Wide<T>> running_;
  bool remove_dc_ = false;
  Dc dc_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
