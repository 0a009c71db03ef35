#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../../frame.hpp"
#include "../block/compiled.hpp"
#include "../block/pass.hpp"
#include "glide.hpp"
#include "range.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The engine behind `Processor`. It cuts a block into passes, in none of which a motion ends.
///
/// `Self` makes this a friend, and has three members:
///   each_motion(visit)   calls `visit` with each of its glides, switches and crossfades
///   at_rest(pass)        does a `Pass` in which nothing moves
///   in_motion(pass)      does one in which something moves
/// It may also override the hooks below, which do nothing by default.
template <std::floating_point T, class Self>
class Passes {
protected:
  Passes() noexcept = default;

  /// Whether `set_sample_rate` allocates, and so may throw.
  static constexpr bool allocates = false;

  /// This hook takes a new sample rate, before the reset that follows.
  static void set_sample_rate(double /*rate*/) noexcept {}

  /// This hook forgets past audio.
  static void clear() noexcept {}

  /// These two hooks work out what `at_rest` needs, after a setting has come to rest.
  static void settle() noexcept {}
  static void settle_for_mono() noexcept {}

  /// This hook stores pointers to the code of the options. See `Compiled::link_options`.
  static void link_options() noexcept {}

  /// These two hooks limit the next pass: any pass, and one in which something moves.
  STEREOFIELD_INLINE static std::size_t max_pass_frames() noexcept { return SIZE_MAX; }
  STEREOFIELD_INLINE static std::size_t max_moving_frames() noexcept { return longest_pass<T>; }

  [[nodiscard]] STEREOFIELD_INLINE Self& self() noexcept { return static_cast<Self&>(*this); }
  [[nodiscard]] STEREOFIELD_INLINE double sample_rate() const noexcept { return sample_rate_; }
  [[nodiscard]] STEREOFIELD_INLINE std::int32_t glide_frames() const noexcept {
    return glide_frames_;
  }

  /// Every setter calls one of these. The move takes `ms`, or else the glide time.
  template <class Motion>
  void change(Motion& motion, const typename Motion::Value& target, double ms) noexcept {
    change_over(frames_in(ms), motion, target);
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

  static constexpr bool prepare_allocates() noexcept { return Self::allocates; }

  void apply_sample_rate(double rate) {
    self().set_sample_rate(rate);
    sample_rate_ = rate;
  }

  void apply_glide_ms(double ms) noexcept { glide_frames_ = frames_in(ms); }

  void finish_motions() noexcept {
    self().each_motion([](auto& motion) { motion.finish(); });
    settled_ = Settled::no;
    started_ = true;
  }

  void start_afresh() noexcept {
    finish_motions();
    self().clear();
    started_ = false;
  }

  [[nodiscard]] bool has_motion() const noexcept {
    bool found = false;
    // The visitor changes nothing, and the cast spares every class a second `each_motion`.
    const_cast<Passes&>(*this).self().each_motion(
        [&](const auto& motion) { found = found || !motion.settled(); });
    return found;
  }

  /// `In` is the stream to read the frame through.
  template <class In>
  STEREOFIELD_INLINE Frame<T> run_frame(Frame<T> frame) noexcept {
    if (settled_ == settled_for<In>) [[likely]] {
      self().at_rest(pass_over<In>(frame.left, frame.right));
      return frame;
    }
    return run_unsettled_frame<In>(frame.left, frame.right);
  }

  /// Runs a block call through the class's entry, and returns its frames.
  template <class... Streams>
  STEREOFIELD_INLINE std::size_t enter(std::size_t frames, const Streams&... streams) noexcept {
    Compiled<Self>::run(self(), frames, streams...);
    return frames;
  }

private:
  friend Compiled<Self>;

  /// Whether nothing moves, and `settle` or `settle_for_mono` has seen every setting.
  enum class Settled : std::uint8_t { no, for_stereo, for_mono };

  template <class In>
  static constexpr Settled settled_for = Mono<In> ? Settled::for_mono : Settled::for_stereo;

  void link() noexcept { self().link_options(); }

  // NOLINTBEGIN(misc-no-recursion): an unsettled block comes back here once, for its passes at rest
  template <class In, class Out>
  STEREOFIELD_INLINE void run_block(std::size_t frames, In in, Out out) noexcept {
    run_any_block<In, Out>(frames, in, out);
  }

  template <class In, class Out>
  STEREOFIELD_NOINLINE void run_any_block(std::size_t frames, Passed<In> in,
                                          Passed<Out> out) noexcept {
    if (settled_ == settled_for<In> && frames <= self().max_pass_frames()) [[likely]] {
      self().at_rest(Pass<In, Out>{frames, received(in), received(out)});
    } else {
      run_unsettled_block<In, Out>(frames, in, out);
    }
  }

  /// The caller's `values` take the place of the glide of `Self::setting()`, and go to
  /// `in_motion(pass, values)`.
  template <class In, class Out>
  STEREOFIELD_INLINE void run_block(std::size_t frames, In in, Out out, const T* values) noexcept {
    if (frames > 0) {
      Glide<T>& glide = self().setting();
      const SettingStream<T> settings{values, glide.range()};
      glide.set(settings.template load<Scalar<T>>(frames - 1).value(), 0);
      settled_ = Settled::no;
      run_unsettled_block<In, Out>(frames, in, out, settings);
    }
  }

  /// A second output goes to `at_rest(pass, more)` and `in_motion(pass, more)`.
  template <class In, class Out>
  STEREOFIELD_INLINE void run_block(std::size_t frames, In in, Out out,
                                    ChannelStream<T> more) noexcept {
    run_unsettled_block<In, Out>(frames, in, out, more);
  }

  [[nodiscard]] std::int32_t frames_in(double ms) const noexcept {
    return static_cast<std::int32_t>(nearest_frames(ms, sample_rate_));
  }

  template <class In>
  STEREOFIELD_INLINE static Pass<In, PlanarStream<T>, true> pass_over(T& left, T& right) noexcept {
    if constexpr (Mono<In>) {
      return {1, {&left}, {&left, &right}};
    } else {
      return {1, {&left, &right}, {&left, &right}};
    }
  }

  template <class In>
  STEREOFIELD_NOINLINE Frame<T> run_unsettled_frame(T left, T right) noexcept {
    const auto pass = pass_over<In>(left, right);
    run_passes<true>(1, pass.in, pass.out);
    return {left, right};
  }

  template <class In, class Out, class... More>
  STEREOFIELD_NOINLINE void run_unsettled_block(std::size_t frames, Passed<In> in, Passed<Out> out,
                                                const More&... more) noexcept {
    run_passes<false>(frames, received(in), received(out), more...);
  }

  template <bool Single, class In, class Out, class... More>
  STEREOFIELD_INLINE void run_passes(std::size_t frames, In in, Out out,
                                     const More&... more) noexcept {
    learn_simd_level();
    constexpr bool has_values = (std::same_as<More, SettingStream<T>> || ...);
    for (std::size_t done = 0; done < frames;) {
      started_ = true;
      bool moving = has_values;
      bool unfinished = false;
      std::size_t until_change = self().max_moving_frames();
      self().each_motion([&](const auto& motion) STEREOFIELD_INLINE_LAMBDA {
        if (!motion.settled()) {
          unfinished = true;
          moving = moving || motion.moving();
          until_change = minimum(until_change, maximum(motion.frames_in_motion(), 1));
        }
      });
      const std::size_t most = minimum(frames - done, self().max_pass_frames());
      const std::size_t count = Single ? 1 : moving ? minimum(most, until_change) : most;

      const Pass<In, Out, Single> pass{count, in.from(done), out.from(done)};
      if (moving) {
        settled_ = Settled::no;
        self().in_motion(pass, more.from(done)...);
      } else if constexpr (!has_values) {
        if (settled_ != settled_for<In>) {
          if constexpr (Mono<In>) {
            self().settle_for_mono();
          } else {
            self().settle();
          }
          settled_ = settled_for<In>;
        }
        if constexpr (Single || sizeof...(More) > 0) {
          self().at_rest(pass, more.from(done)...);
        } else {
          run_block(count, pass.in, pass.out);
        }
      }
      if (unfinished) {
        self().each_motion([&](auto& motion) STEREOFIELD_INLINE_LAMBDA { motion.advance(count); });
      }
      done += count;
    }
  }

  // NOLINTEND(misc-no-recursion)

  Settled settled_ = Settled::no;
  bool started_ = false; ///< by a frame or a snap since the latest reset, so that changes glide
  std::int32_t glide_frames_ = 0;
  double sample_rate_ = default_sample_rate;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
