#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../../frame.hpp"
#include "../../views.hpp"
#include "../block/pass.hpp"
#include "glide.hpp"
#include "range.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The life cycle and calls of every processor. It cuts a block into passes in which no motion
/// ends.
///
/// `Self` derives from it, makes it a friend, and has:
///   each_motion(visit)   calls `visit` with each of its glides, switches and crossfades
///   at_rest(pass)        does a `Pass` in which nothing moves
///   in_motion(pass)      does one in which something does, of at most `scratch_frames`
/// It may also have its own of the protected members that do nothing here.
template <std::floating_point T, class Self>
class Processor {
public:
  /// False, with nothing changed, unless the rate is from 1 kHz to 1536 kHz.
  bool prepare(double sample_rate) noexcept(!Self::allocates) {
    if (!is_valid_sample_rate(sample_rate)) {
      return false;
    }
    self().adopt(sample_rate);
    sample_rate_ = sample_rate;
    set_glide_ms(glide_ms_);
    reset();
    return true;
  }

  /// Clears history, and ends each move at its target. Settings act at once until the next frame.
  void reset() noexcept {
    self().each_motion([](auto& motion) { motion.finish(); });
    self().clear();
    settled_ = false;
    heard_ = false;
  }

  /// 0 (default) to 10000. A glide under way keeps its pace.
  void set_glide_ms(double ms) noexcept {
    glide_ms_ = glide_time_range.accept(ms, glide_ms_);
    glide_frames_ = frames_in(glide_ms_);
  }
  [[nodiscard]] double glide_ms() const noexcept { return glide_ms_; }

  STEREOFIELD_INLINE Frame<T> process(Frame<T> frame) noexcept {
    return run_frame<PlanarStream<const T>>(frame);
  }

  /// Returns the frames done: the shorter view's. Inlined, to keep the views off the stack.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process(In in, Out out) noexcept {
    return run_block(minimum(in.frames, out.frames), reader(in), writer(out));
  }

  template <StereoOutput<T> InOut>
  STEREOFIELD_INLINE std::size_t process(InOut in_out) noexcept {
    return process(in_out, in_out);
  }

protected:
  Processor() noexcept = default;

  /// Whether `adopt` may throw.
  static constexpr bool allocates = false;

  /// Takes a new sample rate.
  static void adopt(double /*sample_rate*/) noexcept {}

  /// Forgets past audio.
  static void clear() noexcept {}

  /// Precomputes what `at_rest` needs.
  static void settle() noexcept {}

  /// The most frames for the next pass.
  STEREOFIELD_INLINE static std::size_t room() noexcept { return SIZE_MAX; }

  [[nodiscard]] STEREOFIELD_INLINE double sample_rate() const noexcept { return sample_rate_; }

  /// What every setter does. The move takes `ms`, or else the glide time.
  template <class Motion>
  void change(Motion& motion, const typename Motion::Value& target, double ms) noexcept {
    change_over(frames_in(ms), motion, target);
  }
  template <class Motion>
  void change(Motion& motion, const typename Motion::Value& target) noexcept {
    change_over(glide_frames_, motion, target);
  }

  /// `In` is the stream to read the frame through.
  template <class In>
  STEREOFIELD_INLINE Frame<T> run_frame(Frame<T> frame) noexcept {
    if (settled_) [[likely]] {
      self().at_rest(pass_over<In>(frame.left, frame.right));
      return frame;
    }
    return run_unsettled_frame<In>(frame.left, frame.right);
  }

  template <class In, class Out>
  STEREOFIELD_INLINE std::size_t run_block(std::size_t frames, In in, Out out) noexcept {
    // from(0) gives each path its own copies, so that the first never has to put them in memory.
    if (settled_ && frames <= self().room()) [[likely]] {
      self().at_rest(Pass<In, Out>{frames, in.from(0), out.from(0)});
    } else {
      run_unsettled_block(frames, in.from(0), out.from(0));
    }
    return frames;
  }

  /// With the caller's `values` in place of a glide, through `in_motion(pass, values)`.
  template <class In, class Out>
  STEREOFIELD_INLINE std::size_t run_block(std::size_t frames, In in, Out out, Glide<T>& glide,
                                           std::span<const T> values) noexcept {
    frames = minimum(frames, values.size());
    if (frames > 0) {
      const SettingStream<T> settings{values.data(), glide.range()};
      glide.set(settings.template load<Scalar<T>>(frames - 1).value(), 0);
      settled_ = false;
      run_unsettled_block(frames, in, out, settings);
    }
    return frames;
  }

private:
  [[nodiscard]] STEREOFIELD_INLINE Self& self() noexcept { return static_cast<Self&>(*this); }

  [[nodiscard]] std::int32_t frames_in(double ms) const noexcept {
    return static_cast<std::int32_t>(nearest_frames(ms, sample_rate_));
  }

  void change_over(std::int32_t frames, auto& motion, const auto& target) noexcept {
    if (motion.set(target, heard_ ? frames : 0)) {
      settled_ = false;
    }
  }

  template <class In>
  STEREOFIELD_INLINE static Pass<In, PlanarStream<T>, true> pass_over(T& left, T& right) noexcept {
    if constexpr (std::same_as<In, MonoStream<T>>) {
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

  template <class In, class Out, class... Values>
  STEREOFIELD_NOINLINE void run_unsettled_block(std::size_t frames, In in, Out out,
                                                const Values&... values) noexcept {
    run_passes<false>(frames, in, out, values...);
  }

  template <bool Single, class In, class Out, class... Values>
  STEREOFIELD_INLINE void run_passes(std::size_t frames, In in, Out out,
                                     const Values&... values) noexcept {
    for (std::size_t done = 0; done < frames;) {
      heard_ = true;
      bool moving = sizeof...(Values) > 0;
      std::size_t until_change = scratch_frames<T>;
      self().each_motion([&](const auto& motion) {
        if (!motion.settled()) {
          moving = moving || motion.moving();
          until_change = minimum(until_change, maximum(motion.frames_in_motion(), 1));
        }
      });
      const std::size_t most = minimum(frames - done, self().room());
      const std::size_t count = Single ? 1 : moving ? minimum(most, until_change) : most;

      const Pass<In, Out, Single> pass{count, in.from(done), out.from(done)};
      if (moving) {
        self().in_motion(pass, values.from(done)...);
      } else if constexpr (sizeof...(Values) == 0) {
        if (!settled_) {
          self().settle();
        }
        self().at_rest(pass);
      }
      self().each_motion([&](auto& motion) { motion.advance(count); });
      settled_ = !moving;
      done += count;
    }
  }

  bool settled_ = false; ///< nothing moves, and `settle` has seen every setting
  bool heard_ = false;   ///< a frame has passed since `reset`
  std::int32_t glide_frames_ = 0;
  double glide_ms_ = glide_time_range.initial;
  double sample_rate_ = default_sample_rate;
};

/// A processor whose main setting can also be given frame by frame. `Self::in_motion` then gets the
/// values as a second argument, and takes the setting's ramp without one.
template <std::floating_point T, class Self>
class Automatable : public Processor<T, Self> {
public:
  using Processor<T, Self>::process;

  /// With one value of the setting per frame. They are clamped, NaN is the default, and the last
  /// one stays set.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process(In in, Out out, std::span<const T> values) noexcept {
    return this->run_block(minimum(in.frames, out.frames), reader(in), writer(out), setting_,
                           values);
  }

protected:
  explicit Automatable(Range<T> range) noexcept : setting_(range) {}

  [[nodiscard]] STEREOFIELD_INLINE Glide<T>& setting() noexcept { return setting_; }
  [[nodiscard]] STEREOFIELD_INLINE const Glide<T>& setting() const noexcept { return setting_; }

  [[nodiscard]] const Ramp<T>& values_or_ramp() const noexcept { return setting_.ramp(); }
  static SettingStream<T> values_or_ramp(const SettingStream<T>& values) noexcept { return values; }

private:
  Glide<T> setting_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
