#pragma once

// Voices are kept in groups, with an array for each setting, so that one vector holds a setting of
// several voices and the law is worked out for all of them at once.

#include <concepts>
#include <cstddef>
#include <cstring>

#include "../motion/glide.hpp"
#include "../simd/dispatch.hpp"
#include "grid.hpp"
#include "head.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr std::size_t group_voices = 8;

/// The values that are computed for a voice at each point of the grid. Each right term directly
/// follows its left term.
enum Term : std::size_t {
  left_gain,
  right_gain,
  send_gain,
  voice_level, ///< the gain, times the fade if that is a fade-out
  left_bass_gain,
  right_bass_gain,
  left_delay,
  right_delay,
};
inline constexpr std::size_t loudspeaker_terms = 4;
inline constexpr std::size_t headphone_terms = 8;

/// One term of one voice, through one step.
template <std::floating_point T>
struct StepRamp {
  T from;
  T change;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P at(const P& fraction) const noexcept {
    return from + change * fraction;
  }
};

/// The same for all voices of a group.
template <std::floating_point T>
struct StepRamps {
  Array<T, group_voices> from;
  Array<T, group_voices> change;

  [[nodiscard]] STEREOFIELD_INLINE StepRamp<T> of(std::size_t voice) const noexcept {
    return {from[voice], change[voice]};
  }
};

/// Every term through one step.
template <std::floating_point T>
using StepPlan = Array<StepRamps<T>, headphone_terms>;

/// The settings of the headphones, which all voices share.
template <std::floating_point T>
struct Head {
  GridGlides<T, 1> amount{};
  T longest_delay = 0; ///< in frames
};

/// The range of a voice's gain, and of its send.
template <std::floating_point T>
inline constexpr Range<T> voice_gain_range{0, 16, 1};

/// The glides of a pack of voices.
template <class P>
struct VoiceGlides {
  using T = typename P::Sample;

  GridGlide<P> pan;
  GridGlide<P> gain;
  GridGlide<P> send;
  GridGlide<P> fade;

  /// The terms so many `steps` after the next point.
  template <std::size_t Terms>
  [[nodiscard]] STEREOFIELD_INLINE Array<P, Terms> terms_after(T steps,
                                                               const Head<T>& head) const noexcept {
    const P position = pan.after(steps);
    const P level = gain.after(steps) * fade.after(steps);
    const Stereo<P> law = ConstantPower{}(position);
    Array<P, Terms> terms;
    terms[left_gain] = law.left * level;
    terms[right_gain] = law.right * level;
    terms[send_gain] = send.after(steps) * level;
    terms[voice_level] = gain.after(steps) * maximum(fade.after(steps), fade.target);
    if constexpr (Terms == headphone_terms) {
      const P amount = head.amount.load(0).after(steps).value();
      const Stereo<P> bass = bass_gains(position, amount);
      const Stereo<P> delays = ear_delays(position, amount * head.longest_delay);
      terms[left_bass_gain] = (bass.left - law.left) * level;
      terms[right_bass_gain] = (bass.right - law.right) * level;
      terms[left_delay] = delays.left;
      terms[right_delay] = delays.right;
    }
    return terms;
  }
};

template <std::floating_point T>
struct VoiceGroup {
  using Setting = VoiceSetting<T, group_voices>;
  using Point = Array<Array<T, group_voices>, headphone_terms>;

  Setting pan;
  Setting gain;
  Setting send;
  GridGlides<T, group_voices> fade;
  Point previous; ///< where the step under way began
  Point next;     ///< where it ends, or the present point between two steps

  /// Every member is made of arrays with one number for each voice, so a voice is one column.
  void copy_voice(std::size_t voice, const VoiceGroup& from, std::size_t from_voice) noexcept {
    constexpr std::size_t row = group_voices * sizeof(T);
    STEREOFIELD_DETAIL_UNROLL for (std::size_t at = 0; at < sizeof(VoiceGroup); at += row) {
      std::memcpy(reinterpret_cast<char*>(this) + at + voice * sizeof(T),
                  reinterpret_cast<const char*>(&from) + at + from_voice * sizeof(T), sizeof(T));
    }
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE VoiceGlides<P> glides(std::size_t voice) const noexcept {
    return {pan.template load<P>(voice), gain.template load<P>(voice), send.template load<P>(voice),
            fade.template load<P>(voice)};
  }

  /// Calls `visit(setting, range)` for the three that have setters.
  STEREOFIELD_INLINE static void each_setting(auto& group, const auto& visit) noexcept {
    visit(group.pan, pan_range<T>);
    visit(group.gain, voice_gain_range<T>);
    visit(group.send, voice_gain_range<T>);
  }

  /// Ends a voice's glides, but not its fade.
  void snap(std::size_t voice, const Head<T>& head) noexcept {
    each_setting(*this,
                 [&](Setting& setting, const Range<T>& range) { setting.finish(voice, range); });
    hold(voice, head);
  }

  /// Makes a voice use the next point's terms for the rest of the current step.
  STEREOFIELD_NOINLINE void hold(std::size_t voice, const Head<T>& head) noexcept {
    const auto terms = glides<Scalar<T>>(voice).template terms_after<headphone_terms>(0, head);
    for (std::size_t term = 0; term < headphone_terms; ++term) {
      previous[term][voice] = next[term][voice] = terms[term].value();
    }
  }

  /// A term within the step under way, or else within the latest one.
  [[nodiscard]] StepRamp<T> ramp(std::size_t term, std::size_t voice) const noexcept {
    return {previous[term][voice], next[term][voice] - previous[term][voice]};
  }

  /// For a voice whose gain was set to 0, this is the number of frames until it is silent. The next
  /// point is `to_point` frames away.
  [[nodiscard]] std::size_t frames_until_mute(std::size_t voice,
                                              std::size_t to_point) const noexcept {
    const T steps = gain.target[voice] > 0 ? gain.wanted_steps[voice] : gain.remaining[voice];
    const bool is_there = steps <= 0 && previous[voice_level][voice] <= 0;
    return is_there ? 0 : to_point + static_cast<std::size_t>(steps) * grid_frames;
  }

  /// Whether a setting is yet to move, or the step under way moves.
  [[nodiscard]] bool is_gliding(std::size_t voice, bool within_step) const noexcept {
    bool found = false;
    each_setting(*this, [&](const Setting& setting, const Range<T>& range) {
      found = found || setting.is_gliding(voice, range);
    });
    for (std::size_t term = 0; within_step && term < headphone_terms; ++term) {
      found = found || !equal(previous[term][voice], next[term][voice]);
    }
    return found;
  }
};

/// Writes a group's ramps for each step of a chunk, and advances the group past it.
template <std::floating_point T, std::size_t Terms>
struct PlanLoop {
  static constexpr bool whole_packs = true;

  Chunk chunk;

  template <class P>
  STEREOFIELD_INLINE void run(std::size_t voices, VoiceGroup<T>* group, const Head<T>* head,
                              StepPlan<T>* plans) const noexcept {
    const std::size_t steps = chunk.new_steps();
    for (std::size_t voice = 0; voice < voices; voice += P::lanes) {
      StepPlan<T>* plan = plans;
      Array<P, Terms> to = load<P>(group->next, voice);
      if (chunk.phase > 0) {
        write(load<P>(group->previous, voice), to, voice, *plan++);
      }
      if (steps == 0) {
        continue;
      }
      VoiceGroup<T>::each_setting(*group, [&](auto& setting, const Range<T>& range)
                                              STEREOFIELD_INLINE_LAMBDA {
                                                setting.template start_wanted<P>(voice, range);
                                              });
      const VoiceGlides<P> glides = group->template glides<P>(voice);
      for (std::size_t step = 1; step <= steps; ++step) {
        if (step == steps) {
          store(to, group->previous, voice);
        }
        const auto terms = glides.template terms_after<Terms>(frame_indices<T>[step], *head);
        write(to, terms, voice, *plan++);
        assign(to, terms);
      }
      store(to, group->next, voice);
      const P passed = frame_indices<T>[steps];
      group->pan.advance(voice, passed);
      group->gain.advance(voice, passed);
      group->send.advance(voice, passed);
      group->fade.advance(voice, passed);
    }
  }

private:
  using Point = typename VoiceGroup<T>::Point;

  template <class P>
  STEREOFIELD_INLINE static Array<P, Terms> load(const Point& point, std::size_t voice) noexcept {
    Array<P, Terms> terms;
    STEREOFIELD_DETAIL_UNROLL for (std::size_t term = 0; term < Terms; ++term) {
      terms[term] = P::load(point[term].at + voice);
    }
    return terms;
  }

  template <class P>
  STEREOFIELD_INLINE static void store(const Array<P, Terms>& terms, Point& point,
                                       std::size_t voice) noexcept {
    STEREOFIELD_DETAIL_UNROLL for (std::size_t term = 0; term < Terms; ++term) {
      terms[term].store(point[term].at + voice);
    }
  }

  template <class P>
  STEREOFIELD_INLINE static void write(const Array<P, Terms>& from, const Array<P, Terms>& to,
                                       std::size_t voice, StepPlan<T>& plan) noexcept {
    STEREOFIELD_DETAIL_UNROLL for (std::size_t term = 0; term < Terms; ++term) {
      if (term != voice_level) {
        from[term].store(plan[term].from.at + voice);
        (to[term] - from[term]).store(plan[term].change.at + voice);
      }
    }
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
