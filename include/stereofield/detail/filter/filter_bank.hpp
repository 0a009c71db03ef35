#pragma once

#include <concepts>
#include <cstddef>
#include <utility>

#include "../block/pass.hpp"
#include "../motion/glide.hpp"
#include "../motion/time.hpp"
#include "sections.hpp"
#include "stepper.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A design whose state depends on its cutoff gives tan(pi f / rate) as `slope(coefficients)`.
template <class Design, class Coefficients>
concept HasSlope = requires(const Coefficients& coefficients) { Design::slope(coefficients); };

/// Filters with feedback that share their coefficients, each in place on a channel of its own.
///
/// `Design` is a kernel from `settings` values to `coefficient_count` packs, and can `render` those
/// for ramps. Each path has `states` and `step(state, in, coefficients)`.
///
/// While a setting glides, and for 64 frames after any change, the paths run their formula frame by
/// frame. Only then are the tables built with which `Stepper` does eight frames at a time. All of
/// that is counted from the latest change, so the block size does not affect the output.
template <std::floating_point T, class Design, class... Paths>
class FilterBank {
public:
  using Channels = Array<T*, sizeof...(Paths)>;

  FilterBank() noexcept : design_{{default_sample_rate}} {}

  /// Call `clear` after it.
  void set_sample_rate(double sample_rate) noexcept { design_ = {{sample_rate}}; }
  [[nodiscard]] const Design& design() const noexcept { return design_; }

  /// This costs nothing if the bank is clear already.
  STEREOFIELD_INLINE void clear() noexcept {
    if (used_) [[unlikely]] {
      each([](auto& stepper, std::size_t /*path*/) { stepper.clear(); });
      designed_for_ = {};
      coefficients_ = {};
      position_ = 0;
      since_flush_ = 0;
      used_ = false;
    }
  }

  template <class Count, std::same_as<Glide<T>>... Settings>
  STEREOFIELD_INLINE void run(Count frames, const Channels& channels,
                              const Settings&... settings) noexcept {
    if ((settings.moving() || ...)) [[unlikely]] {
      run_moving(frames, channels, settings.ramp()...);
    } else {
      run(frames, channels, settings.target()...);
    }
  }

  /// Runs with a stream for each setting, whose highest value is at one end of the pass.
  STEREOFIELD_INLINE void run_moving(auto frames, const Channels& channels,
                                     const auto&... ramps) noexcept {
    used_ = true;
    glide(frames, Channels{channels}, ramps...);
  }

  /// Runs with settings that are at rest.
  template <class Count, std::same_as<T>... Values>
  STEREOFIELD_INLINE void run(Count frames, const Channels& channels, Values... values) noexcept {
    used_ = true;
    std::size_t done = 0;
    if (formula_frames_ > 0 || !is_designed_for(values...)) [[unlikely]] {
      done = run_on_formula(frames, Channels{channels}, values...);
    }
    if (done < frames) {
      std::same_as<Count, OneFrame> ? run_frame(channels, 0) : run_steps(done, frames, channels);
    }
  }

private:
  using Coefficients = Array<Scalar<T>, Design::coefficient_count>;
  using CoefficientStream = ArrayStream<T, Design::coefficient_count>;

  /// Building the tables takes about as long as this many frames on the formula.
  static constexpr std::size_t frames_before_tables = 64;

  template <std::size_t Index, class Path>
  struct Slot : Stepper<T, Path> {};

  template <class Indices>
  struct Steppers;

  template <std::size_t... Index>
  struct Steppers<std::index_sequence<Index...>> : Slot<Index, Paths>... {
    template <class Visit>
    STEREOFIELD_INLINE void each(const Visit& visit) noexcept {
      (visit(static_cast<Slot<Index, Paths>&>(*this), Index), ...);
    }

    /// Calls `visit` once, with what `make` gives for each.
    template <class Make, class Visit>
    STEREOFIELD_INLINE void all(const Make& make, const Visit& visit) noexcept {
      visit(make(static_cast<Slot<Index, Paths>&>(*this), Index)...);
    }
  };

  template <class Visit>
  STEREOFIELD_INLINE void each(const Visit& visit) noexcept {
    steppers_.each(visit);
  }

  /// Tiny state is zeroed this often. No `double` state can decay from that threshold to a
  /// subnormal in so few frames.
  static constexpr std::size_t flush_frames = 64;

  STEREOFIELD_INLINE bool is_flush_due(std::size_t frames) noexcept {
    since_flush_ = since_flush_ + frames < flush_frames ? since_flush_ + frames : 0;
    return since_flush_ == 0;
  }

  STEREOFIELD_NOINLINE void flush_all() noexcept {
    each([](auto& stepper, std::size_t /*path*/) { stepper.flush(); });
  }

  STEREOFIELD_INLINE void abandon_step() noexcept {
    if (position_ > 0) {
      catch_up();
    }
  }

  STEREOFIELD_NOINLINE void catch_up() noexcept {
    each([&](auto& stepper, std::size_t /*path*/) {
      stepper.abandon_step(position_, coefficients_);
    });
    position_ = 0;
  }

  template <class... Values>
  [[nodiscard]] STEREOFIELD_INLINE bool is_designed_for(Values... values) const noexcept {
    std::size_t n = 0;
    return (equal(values, designed_for_[n++]) && ...);
  }

  /// Whether tan(pi f / rate) is above `limit`. A limit of 0.5 is at about a seventh of the rate.
  STEREOFIELD_INLINE static bool is_high([[maybe_unused]] const Coefficients& coefficients,
                                         [[maybe_unused]] T limit) noexcept {
    if constexpr (HasSlope<Design, Coefficients>) {
      const CosineSine<Scalar<T>> slope = Design::slope(coefficients);
      return slope.sine.value() > (slope.cosine * limit).value();
    } else {
      return false;
    }
  }

  /// When the cutoff drops from above these values of tan(pi f / rate), the old state would come
  /// out as a burst, so it is rescaled. A glide gets the higher limit, since it pays for that on
  /// every frame, and its steps are small.
  static constexpr T high_for_glide = static_cast<T>(0.5);
  static constexpr T high_for_jump = static_cast<T>(0.1_f64);

  /// Takes the coefficients for frame `i`.
  STEREOFIELD_INLINE void take_coefficients(const Coefficients& next, T high,
                                            const Channels& channels, std::size_t i) noexcept {
    if (is_high(coefficients_, high)) [[unlikely]] {
      rescale_state(next, channels, i);
    }
    coefficients_ = next;
  }

  STEREOFIELD_NOINLINE void rescale_state([[maybe_unused]] const Coefficients& next,
                                          [[maybe_unused]] const Channels& channels,
                                          [[maybe_unused]] std::size_t i) noexcept {
    if constexpr (HasSlope<Design, Coefficients>) {
      const CosineSine<Scalar<T>> slope = Design::slope(next);
      if (is_high(coefficients_, (slope.sine / slope.cosine).value())) {
        each([&](auto& stepper, std::size_t path) {
          stepper.rescale_state(channels[path][i], coefficients_, next);
        });
      }
    }
  }

  /// Returns the number of frames processed. It stops early when the tables are due to be built.
  template <class... Values>
  STEREOFIELD_NOINLINE std::size_t run_on_formula(std::size_t frames, const Channels& channels,
                                                  Values... values) noexcept {
    if (frames == 0) {
      return 0;
    }
    if (!is_designed_for(values...)) {
      abandon_step();
      take_coefficients(design_(Scalar<T>(values)...), high_for_jump, channels, 0);
      designed_for_ = {values...};
      formula_frames_ = frames_before_tables;
    }
    Array<T, Design::coefficient_count> fixed;
    const CoefficientStream per_frame{fixed.at, 1};
    per_frame.store(0, coefficients_);
    frames = minimum(frames, formula_frames_);
    between_flushes(frames, [&](std::size_t first, std::size_t count) STEREOFIELD_INLINE_LAMBDA {
      run_per_frame(first, count, channels, per_frame, 0);
    });
    formula_frames_ -= frames;
    if (formula_frames_ == 0) {
      tabulate();
    }
    return frames;
  }

  STEREOFIELD_NOINLINE void tabulate() noexcept {
    each([&](auto& stepper, std::size_t /*path*/) { stepper.tabulate(coefficients_); });
  }

  /// Calls `visit(first, count)` for the frames between flushes of the state.
  STEREOFIELD_INLINE void between_flushes(std::size_t frames, const auto& visit) noexcept {
    for (std::size_t first = 0; first < frames;) {
      const std::size_t count = minimum(frames - first, flush_frames - since_flush_);
      visit(first, count);
      if (is_flush_due(count)) {
        flush_all();
      }
      first += count;
    }
  }

  STEREOFIELD_INLINE void run_frame(const Channels& channels, std::size_t i) noexcept {
    each([&](auto& stepper, std::size_t path) STEREOFIELD_INLINE_LAMBDA {
      channels[path][i] = stepper.run_frame(position_, channels[path][i]);
    });
    position_ = (position_ + 1) % step_frames;
    if (position_ == 0 && is_flush_due(step_frames)) {
      flush_all();
    }
  }

  STEREOFIELD_NOINLINE void run_steps(std::size_t first, std::size_t frames,
                                      const Channels& channels) noexcept {
    for (std::size_t i = first; i < frames;) {
      if (const std::size_t whole = (frames - i) / step_frames * step_frames;
          position_ == 0 && whole > 0) {
        dispatch<T, widest_pack<T>>(WholeSteps{}, whole, this, &channels, i);
        i += whole;
      } else {
        run_frame(channels, i++);
      }
    }
  }

  /// Runs all paths in one loop, so that the CPU can overlap their dependency chains.
  struct WholeSteps {
    static constexpr bool whole_packs = true;

    template <class P>
    STEREOFIELD_INLINE void run(std::size_t frames, FilterBank* bank, const Channels* channels,
                                std::size_t begin) const noexcept {
      bank->steppers_.all(
          [&](auto& stepper, std::size_t path)
              STEREOFIELD_INLINE_LAMBDA { return stepper.template whole<P>((*channels)[path]); },
          [&](auto&&... paths) STEREOFIELD_INLINE_LAMBDA {
            for (std::size_t i = begin; i < begin + frames; i += step_frames) {
              (paths.step(i), ...);
              if (bank->is_flush_due(step_frames)) {
                (paths.flush(), ...);
              }
            }
            (paths.keep(), ...);
          });
    }
  };

  template <class Count>
  STEREOFIELD_NOINLINE void glide(Count frames, const Channels& channels,
                                  const auto&... ramps) noexcept {
    ScratchFor<Count, T, Design::coefficient_count, flush_frames> scratch;
    const CoefficientStream per_frame = scratch.all();
    const auto coefficients_at = [&](std::size_t i) STEREOFIELD_INLINE_LAMBDA {
      return per_frame.template load<Scalar<T>>(i);
    };
    abandon_step();
    designed_for_ = {};
    const auto run_part = [&](std::size_t first, std::size_t count) STEREOFIELD_INLINE_LAMBDA {
      design_.render(count_of<Count>(count), per_frame, ramps.from(first)...);
      // The two ends tell whether any frame is near a high cutoff.
      constexpr T nearly_high = high_for_glide * 15 / 16;
      if (is_high(coefficients_, nearly_high) || is_high(coefficients_at(0), nearly_high) ||
          is_high(coefficients_at(count - 1), nearly_high)) [[unlikely]] {
        for (std::size_t i = 0; i < count; ++i) {
          take_coefficients(coefficients_at(i), high_for_glide, channels, first + i);
          run_per_frame(first + i, 1, channels, {per_frame.first + i, per_frame.spacing}, 0);
        }
      } else {
        run_per_frame(first, count, channels, per_frame, 1);
        coefficients_ = coefficients_at(count - 1);
      }
    };
    between_flushes(frames, run_part);
  }

  /// Runs the formula, with each frame's coefficients `stride` apart. It has no flush, since with
  /// one Clang would shuffle the state in and out of vectors on every frame.
  STEREOFIELD_NOINLINE void run_per_frame(std::size_t first, std::size_t count,
                                          const Channels& channels, CoefficientStream per_frame,
                                          std::size_t stride) noexcept {
    steppers_.all(
        [&](auto& stepper, std::size_t path)
            STEREOFIELD_INLINE_LAMBDA { return stepper.frame_by_frame(channels[path] + first); },
        [&](auto&&... paths) STEREOFIELD_INLINE_LAMBDA {
          for (std::size_t i = 0; i < count; ++i) {
            const Coefficients coefficients = per_frame.template load<Scalar<T>>(i * stride);
            (paths.step(i, coefficients), ...);
          }
          (paths.keep(), ...);
        });
  }

  Steppers<std::index_sequence_for<Paths...>> steppers_{};
  Design design_;
  Array<T, Design::settings> designed_for_{}; ///< zero for none, which no setting can be
  Coefficients coefficients_{};               ///< of the latest frame
  std::size_t formula_frames_ = 0;            ///< until the tables are built
  std::size_t position_ = 0;                  ///< in the step under way
  std::size_t since_flush_ = 0;
  bool used_ = false;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
