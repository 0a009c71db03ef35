#pragma once

// How a `Chain` treats its stages. Each call here does nothing for a stage that lacks it.

#include <concepts>
#include <cstddef>

#include "../../views.hpp"
#include "../block/compiled.hpp"
#include "../block/driver.hpp"
#include "glide.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Candidate, class T>
concept Stage = requires(Candidate& stage, Planar<T> audio) { stage.process(audio); };

/// Returns false only if the stage's own `prepare` does.
bool prepare_stage([[maybe_unused]] auto& stage, [[maybe_unused]] double rate) {
  if constexpr (requires {
                  { stage.prepare(rate) } -> std::same_as<bool>;
                }) {
    return stage.prepare(rate);
  } else {
    if constexpr (requires { stage.prepare(rate); }) {
      stage.prepare(rate);
    }
    return true;
  }
}

void reset_stage([[maybe_unused]] auto& stage) noexcept {
  if constexpr (requires { stage.reset(); }) {
    stage.reset();
  }
}

void snap_stage([[maybe_unused]] auto& stage) noexcept {
  if constexpr (requires { stage.snap(); }) {
    stage.snap();
  }
}

void set_stage_glide_ms([[maybe_unused]] auto& stage, [[maybe_unused]] double ms) noexcept {
  if constexpr (requires { stage.set_glide_ms(ms); }) {
    stage.set_glide_ms(ms);
  }
  if constexpr (requires { stage.set_crossfade_ms(ms); }) {
    stage.set_crossfade_ms(ms);
  }
}

bool is_stage_gliding([[maybe_unused]] const auto& stage) noexcept {
  if constexpr (requires { stage.is_gliding(); }) {
    return stage.is_gliding();
  } else {
    return false;
  }
}

std::size_t latency_of([[maybe_unused]] const auto& stage) noexcept {
  if constexpr (requires { stage.latency_frames(); }) {
    return frame_count(stage.latency_frames());
  } else {
    return 0;
  }
}

std::size_t tail_of(const auto& stage) noexcept {
  if constexpr (requires { stage.tail_frames(); }) {
    return frame_count(stage.tail_frames());
  } else {
    return latency_of(stage);
  }
}

template <std::floating_point T>
STEREOFIELD_INLINE void copy_unless_in_place(Planar<const T> in, Planar<T> out) noexcept {
  if (in.left != out.left || in.right != out.right) {
    map(in.frames, Bypass{}, writer<T>(out), reader<T>(in));
  }
}

/// Runs a stage on `in`, and returns where the audio then is: in `out`, unless it was only read.
template <class Candidate, std::floating_point T>
STEREOFIELD_INLINE Planar<const T> run_stage(Candidate& stage, Planar<const T> in,
                                             Planar<T> out) noexcept {
  if constexpr (Listens<Candidate>) {
    stage.process(in);
    return in;
  } else {
    if constexpr (requires {
                    { stage.process(in, out) } -> std::same_as<std::size_t>;
                  }) {
      stage.process(in, out);
    } else {
      copy_unless_in_place(in, out);
      stage.process(out);
    }
    return out;
  }
}

/// Fades the stages' input in after a restart, by the count of frames since then.
template <std::floating_point T>
struct FadeIn {
  static constexpr bool rare = true;

  T frames;
  T latency;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P share(const P& count) const noexcept {
    return clamp(count / frames, 0, 1);
  }

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& count) const noexcept {
    const P gain = share(count);
    return {in.left * gain, in.right * gain};
  }
};

/// Blends the dry and the wet signal. The dry one also makes up for what a `FadeIn` has held back.
template <std::floating_point T>
struct MovingBlend {
  FadeIn<T> fade_in;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& dry, const Stereo<P>& wet, const P& mix,
                                          const P& enabled, const P& count) const noexcept {
    const P wet_gain = mix * enabled;
    const P dry_gain = P(1) - wet_gain * fade_in.share(count - fade_in.latency);
    return {dry.left * dry_gain + wet.left * wet_gain, dry.right * dry_gain + wet.right * wet_gain};
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
