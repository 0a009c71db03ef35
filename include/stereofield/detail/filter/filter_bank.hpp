#pragma once

#include <concepts>
#include <cstddef>
#include <utility>

#include "../block/pass.hpp"
#include "../motion/glide.hpp"
#include "stepper.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Filters with feedback that share a tuning, each in place on a channel of its own.
///
/// `Design` is a kernel from `settings` values to `coefficients` packs, and can `render` those for
/// its glides into scratch. Each path has `states` and `step(state, in, tuning)`. At rest they
/// advance in steps, counted from the latest change, so a block split plays no part. While a
/// setting glides, each frame has its own tuning.
template <std::floating_point T, class Design, class... Paths>
class FilterBank {
public:
  using Channels = Packs<T*, sizeof...(Paths)>;

  explicit FilterBank(double sample_rate = default_sample_rate) noexcept : design_{sample_rate} {}

  /// Costs nothing if it is clear already.
  STEREOFIELD_INLINE void clear() noexcept {
    if (used_) [[unlikely]] {
      each([](auto& stepper, std::size_t /*path*/) { stepper.clear(); });
      position_ = 0;
      since_flush_ = 0;
      used_ = false;
    }
  }

  /// At most `scratch_frames<T>`.
  template <class AnyPass, std::same_as<Glide<T>>... Settings>
  STEREOFIELD_INLINE void run(const AnyPass& pass, const Channels& channels,
                              const Settings&... settings) noexcept {
    used_ = true;
    if ((settings.moving() || ...)) [[unlikely]] {
      glide(AnyPass{pass}, Channels{channels}, settings...);
      return;
    }
    std::size_t n = 0;
    if (!(equal(settings.target(), tuned_for_[n++]) && ...)) [[unlikely]] {
      tune(settings.target()...);
    }
    AnyPass::single ? run_frame(channels, 0) : run_block(pass.frames, channels);
  }

private:
  using Tuning = Packs<Scalar<T>, Design::coefficients>;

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

  /// No state can fall from the floor to a subnormal in so many frames.
  static constexpr std::size_t flush_frames = 64;

  STEREOFIELD_INLINE bool is_flush_due(std::size_t frames) noexcept {
    since_flush_ = since_flush_ + frames < flush_frames ? since_flush_ + frames : 0;
    return since_flush_ == 0;
  }

  STEREOFIELD_NOINLINE void flush_all() noexcept {
    each([](auto& stepper, std::size_t /*path*/) { flush(stepper.state()); });
  }

  void abandon_step() noexcept {
    each([&](auto& stepper, std::size_t /*path*/) { stepper.abandon_step(position_, tuning_); });
    position_ = 0;
  }

  template <class... Values>
  STEREOFIELD_NOINLINE void tune(Values... values) noexcept {
    abandon_step();
    tuned_for_ = {values...};
    tuning_ = design_(Scalar<T>(values)...);
    each([&](auto& stepper, std::size_t /*path*/) { stepper.tabulate(tuning_); });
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

  STEREOFIELD_NOINLINE void run_block(std::size_t frames, const Channels& channels) noexcept {
    for (std::size_t i = 0; i < frames;) {
      if (const std::size_t whole = (frames - i) / step_frames * step_frames;
          position_ == 0 && whole > 0) {
        // A wider pack is mostly idle for the state, and on Intel slower.
        dispatch_whole<T, 4>(WholeSteps{}, whole, this, &channels, i);
        i += whole;
      } else {
        run_frame(channels, i++);
      }
    }
  }

  /// All paths in one loop, so that each fills the time that the others wait for their state.
  struct WholeSteps {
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
                (flush(paths.state), ...);
              }
            }
            (paths.keep(), ...);
          });
    }
  };

  template <class AnyPass>
  STEREOFIELD_NOINLINE void glide(const AnyPass& pass, const Channels& channels,
                                  const auto&... settings) noexcept {
    ScratchFor<AnyPass, T, Design::coefficients> tunings;
    design_.render(pass, tunings, settings...);
    abandon_step();
    for (std::size_t i = 0; i < pass.frames;) {
      const std::size_t frames = minimum(pass.frames - i, flush_frames - since_flush_);
      slide(i, i + frames, channels, tunings.all());
      if (is_flush_due(frames)) {
        flush_all();
      }
      i += frames;
    }
  }

  /// With a flush in this loop, Clang would shuffle the state in and out of vectors on every frame.
  template <class Tunings>
  STEREOFIELD_NOINLINE void slide(std::size_t begin, std::size_t end, const Channels& channels,
                                  Tunings tunings) noexcept {
    steppers_.all([&](auto& stepper, std::size_t path)
                      STEREOFIELD_INLINE_LAMBDA { return stepper.sliding(channels[path]); },
                  [&](auto&&... paths) STEREOFIELD_INLINE_LAMBDA {
                    for (std::size_t i = begin; i < end; ++i) {
                      const Tuning tuning = tunings.template load<Scalar<T>>(i);
                      (paths.step(i, tuning), ...);
                    }
                    (paths.keep(), ...);
                  });
  }

  Steppers<std::index_sequence_for<Paths...>> steppers_{};
  Design design_;
  Packs<T, Design::settings> tuned_for_{}; ///< no setting can be 0
  Tuning tuning_{};
  std::size_t position_ = 0; ///< in the step under way
  std::size_t since_flush_ = 0;
  bool used_ = false;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
