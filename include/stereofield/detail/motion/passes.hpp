#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "../../frame.hpp"
#include "../block/compile_once.hpp"
#include "../block/pass.hpp"
#include "glide.hpp"
#include "preparable.hpp"
#include "setting.hpp"
#include "time.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The default result of the `stages()` hook, for every processor but `Chain`.
struct NoStages {
  static bool prepare(double /*rate*/) noexcept { return true; }
  static void set_glide_ms(double /*ms*/) noexcept {}
  static void snap() noexcept {}
  static bool is_gliding() noexcept { return false; }
};

/// The engine behind `Processor`. It cuts a block into passes, in none of which a motion ends.
///
/// `Self` makes this a friend. It must have the first three of these hooks, and may have the rest.
///   each_motion(visit)      calls `visit` with each of its glides, switches and crossfades
///   at_rest(pass)           does a `Pass` in which nothing moves
///   in_motion(pass)         does one in which something moves
///   settle(mono)            works out what `at_rest` needs, after a setting has come to rest
///   pass_limit(moving)      is the most frames of the next pass. The default suits a `DelayLine`
///   set_sample_rate(rate)   comes before the reset in `prepare`. Unless noexcept, it may allocate
///   clear()                 forgets past audio
///   each_automated(visit)   calls `visit` with each glide for which one call can bring values
///   stages()                returns the processors inside it, with the calls of `NoStages`
/// It may also redefine the public `latency_frames`, `tail_frames` and `max_tail_frames`.
template <std::floating_point T, class Self>
class Passes : public Preparable<Passes<T, Self>> {
protected:
  Passes() noexcept = default;

  static void settle(bool /*mono*/) noexcept {}
  STEREOFIELD_INLINE static std::size_t pass_limit(bool /*moving*/) noexcept {
    return longest_pass<T>;
  }
  static void set_sample_rate(double /*rate*/) noexcept {}
  static void clear() noexcept {}
  static NoStages stages() noexcept { return {}; }

  [[nodiscard]] STEREOFIELD_INLINE Self& self() noexcept { return static_cast<Self&>(*this); }
  [[nodiscard]] const Self& self() const noexcept { return static_cast<const Self&>(*this); }
  [[nodiscard]] double glide_time_ms() const noexcept { return glide_ms_; }
  [[nodiscard]] STEREOFIELD_INLINE std::int32_t glide_frames() const noexcept {
    return glide_frames_;
  }

  /// Until the first frame or `snap`, every change acts at once.
  [[nodiscard]] bool has_started() const noexcept { return started_; }

  /// Every setter calls one of these. The change takes the glide time, unless another time is
  /// given.
  template <class Motion>
  void change(Motion& motion, const typename Motion::Value& target,
              const CrossfadeTime& time) noexcept {
    change_over(time.is_own() ? frames_in(time.ms(glide_ms_)) : glide_frames_, motion, target);
  }
  template <class Motion>
  STEREOFIELD_INLINE void change(Motion& motion, const typename Motion::Value& target) noexcept {
    change_over(glide_frames_, motion, target);
  }
  STEREOFIELD_INLINE void change_over(std::int32_t frames, auto& motion,
                                      const auto& target) noexcept {
    if (motion.set(target, started_ ? frames : 0)) {
      settled_ = Settled::no;
    }
  }

  /// Makes a glide a copy of another object's, in mid-move too.
  template <class Motion>
  void adopt(Motion& motion, const Motion& other) noexcept {
    motion = other;
    started_ = true;
    settled_ = Settled::no;
  }

  static constexpr bool prepares_without_allocating() noexcept {
    return noexcept(std::declval<Self&>().set_sample_rate(0.0));
  }

  void set_glide_time(double ms) noexcept {
    glide_ms_ = accept(glide_time_range, ms, glide_ms_);
    glide_frames_ = frames_in(glide_ms_);
    self().stages().set_glide_ms(ms);
  }

  void finish_motions() noexcept {
    self().each_motion([](auto& motion) { motion.finish(); });
    settled_ = Settled::no;
    started_ = true;
  }

  void finish_motions_of_stages() noexcept { self().stages().snap(); }

  void start_afresh() noexcept {
    finish_motions();
    self().clear();
    started_ = false;
  }

  [[nodiscard]] bool has_motion() const noexcept {
    // Nothing is changed, and the cast spares every class a second copy of two hooks.
    Self& object = const_cast<Passes&>(*this).self();
    return object.is_moving() || object.stages().is_gliding();
  }

  /// `In` is the stream to read the frame through.
  template <class In>
  STEREOFIELD_INLINE Frame<T> run_frame(Frame<T> frame) noexcept {
    if (settled_ != settled_for<In>) [[unlikely]] {
      if (is_moving()) {
        return run_moving_frame<In>(frame.left, frame.right);
      }
      learn_simd_level(); // a frame can set off a transform
      settle_for<In>();
    }
    self().at_rest(pass_over<In>(frame.left, frame.right));
    return frame;
  }

  template <class In, class Out>
  STEREOFIELD_INLINE void run_block(std::size_t frames, In in, Out out) noexcept {
    if (settled_ == settled_for<In> && frames <= self().pass_limit(false)) [[likely]] {
      self().at_rest(Pass<In, Out>{frames, in, out});
    } else if (frames > 0 && frames <= frames_of_moving_pass()) {
      run_moving_pass<In, Out>(frames, in, out);
    } else {
      run_cut_block<In, Out>(frames, in, out);
    }
  }

private:
  template <class, class...>
  friend struct Entry;
  friend Preparable<Passes>;

  /// Returns false if a chain's stage refuses the rate.
  bool apply_sample_rate(double rate, auto... more) {
    const bool accepted = self().stages().prepare(rate);
    self().set_sample_rate(rate, more...);
    glide_frames_ = frames_in(glide_ms_);
    start_afresh();
    return accepted;
  }

  /// Whether nothing moves and `settle` has seen every setting, and for which input.
  enum class Settled : std::uint8_t { no, for_stereo, for_mono };

  template <class In>
  static constexpr Settled settled_for = Mono<In> ? Settled::for_mono : Settled::for_stereo;

  /// The caller's `values` take the place of the glide of `Self::setting()`, and go to
  /// `in_motion(pass, values)`.
  template <class In, class Out>
  STEREOFIELD_INLINE void run_block(std::size_t frames, In in, Out out, const T* values) noexcept {
    if (frames > 0) {
      run_with_values(frames, in, out, take_values(self().setting(), values, frames));
    }
  }

  /// The same for several settings, in the order of `each_automated`.
  template <class In, class Out>
  STEREOFIELD_INLINE void run_block(std::size_t frames, In in, Out out,
                                    const ValuePointers<T>& values) noexcept {
    SettingStreams<T> settings;
    std::size_t n = 0;
    self().each_automated([&](Glide<T>& glide) STEREOFIELD_INLINE_LAMBDA {
      if (frames > 0 && values[n] != nullptr) {
        settings.each[n] = take_values(glide, values[n], frames);
      }
      ++n;
    });
    run_with_values(frames, in, out, settings);
  }

  /// With per-frame values, every pass goes to `in_motion`. It is inline, since the streams would
  /// not all cross another call in registers, and that would double the time of a short block.
  template <class In, class Out>
  STEREOFIELD_INLINE void run_with_values(std::size_t frames, In in, Out out,
                                          const auto& values) noexcept {
    for (std::size_t done = 0, count = 0; done < frames; done += count) {
      count = minimum(frames - done, is_moving() ? frames_of_moving_pass() : moving_limit());
      move(Pass<In, Out>{count, in.from(done), out.from(done)}, values.from(done));
    }
  }

  /// Ends a setting's glide, and leaves it at the last of the values.
  STEREOFIELD_INLINE SettingStream<T> take_values(Glide<T>& glide, const T* values,
                                                  std::size_t frames) noexcept {
    const SettingStream<T> settings{values, &glide.range()};
    glide.jump_to(settings.template load<Scalar<T>>(frames - 1).value());
    settled_ = Settled::no;
    started_ = true;
    return settings;
  }

  /// A second output goes to `at_rest(pass, more)` and `in_motion(pass, more)`.
  template <class In, class Out>
  STEREOFIELD_INLINE void run_block(std::size_t frames, In in, Out out, T* more) noexcept {
    run_passes(frames, in, out, ChannelStream<T>{more});
  }

  /// This is not inline, so that a block at rest saves no registers for the loop.
  template <class In, class Out>
  STEREOFIELD_NOINLINE void run_cut_block(std::size_t frames, Passed<In> in,
                                          Passed<Out> out) noexcept {
    run_passes(frames, received(in), received(out));
  }

  template <class In>
  STEREOFIELD_NOINLINE Frame<T> run_moving_frame(T left, T right) noexcept {
    learn_simd_level();
    move(pass_over<In>(left, right));
    return {left, right};
  }

  [[nodiscard]] STEREOFIELD_INLINE bool is_moving() noexcept {
    std::size_t any = 0;
    self().each_motion([&](const auto& motion)
                           STEREOFIELD_INLINE_LAMBDA { any |= motion.frames_in_motion(); });
    return any != 0;
  }

  /// The frames until the first motion ends, within the class's limit. At rest they are 0.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frames_of_moving_pass() noexcept {
    std::size_t before_end = SIZE_MAX; // a motion at rest wraps around to this, too
    self().each_motion([&](const auto& motion) STEREOFIELD_INLINE_LAMBDA {
      before_end = minimum(before_end, wrapping_difference(motion.frames_in_motion(), 1));
    });
    return minimum(wrapping_sum(before_end, 1), moving_limit());
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t moving_limit() noexcept {
    return minimum(self().pass_limit(true), longest_pass<T>);
  }

  template <class In>
  STEREOFIELD_INLINE void settle_for() noexcept {
    self().settle(Mono<In>);
    settled_ = settled_for<In>;
    started_ = true;
  }

  template <class In, class Out, class... More>
  STEREOFIELD_INLINE void run_passes(std::size_t frames, In in, Out out,
                                     const More&... more) noexcept {
    for (std::size_t done = 0, count = 0; done < frames; done += count) {
      if (const std::size_t moving = frames_of_moving_pass(); moving > 0) {
        count = minimum(frames - done, moving);
        run_moving_pass<In, Out>(count, in.from(done), out.from(done), more.from(done)...);
      } else {
        if (settled_ != settled_for<In>) {
          settle_for<In>();
        }
        count = minimum(frames - done, self().pass_limit(false));
        self().at_rest(Pass<In, Out>{count, in.from(done), out.from(done)}, more.from(done)...);
      }
    }
  }

  template <class In, class Out, class... More>
  STEREOFIELD_NOINLINE void run_moving_pass(std::size_t frames, Passed<In> in, Passed<Out> out,
                                            const More&... more) noexcept {
    move(Pass<In, Out>{frames, received(in), received(out)}, more...);
  }

  STEREOFIELD_INLINE void move(const auto& pass, const auto&... more) noexcept {
    self().in_motion(pass, more...);
    self().each_motion([&](auto& motion)
                           STEREOFIELD_INLINE_LAMBDA { motion.advance(pass.frames); });
  }

  [[nodiscard]] std::int32_t frames_in(double ms) const noexcept {
    return static_cast<std::int32_t>(nearest_frames(ms, this->sample_rate()));
  }

  template <class In>
  STEREOFIELD_INLINE static Pass<In, PlanarStream<T>, OneFrame> pass_over(T& left,
                                                                          T& right) noexcept {
    if constexpr (Mono<In>) {
      return {{}, {&left}, {&left, &right}};
    } else {
      return {{}, {&left, &right}, {&left, &right}};
    }
  }

  Settled settled_ = Settled::no;
  /// Set by the first frame or `snap` after a reset. From then on, changes glide.
  bool started_ = false;
  std::int32_t glide_frames_ = 0;
  double glide_ms_ = glide_time_range.initial;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
