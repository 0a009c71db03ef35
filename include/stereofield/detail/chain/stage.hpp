#pragma once

// How a `Chain` treats one stage. Each call here does nothing for a stage that lacks it.

#include <concepts>
#include <cstddef>

#include "../../views.hpp"
#include "../block/driver.hpp"
#include "../block/entry.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Candidate, class T>
concept Stage = requires(Candidate& stage, Planar<T> audio) { stage.process(audio); };

template <class Candidate, class T>
concept WritesElsewhere = requires(Candidate& stage, Planar<const T> in, Planar<T> out) {
  { stage.process(in, out) } -> std::same_as<std::size_t>;
};

template <class Candidate>
concept HasPrepare = requires(Candidate& stage, double rate) { stage.prepare(rate); };
template <class Candidate>
concept HasSnap = requires(Candidate& stage) { stage.snap(); };
template <class Candidate>
concept HasGlideTime = requires(Candidate& stage, double ms) { stage.set_glide_ms(ms); };
template <class Candidate>
concept HasCrossfadeTime = requires(Candidate& stage, double ms) { stage.set_crossfade_ms(ms); };
template <class Candidate>
concept HasIsGliding = requires(Candidate& stage) { stage.is_gliding(); };
template <class Candidate>
concept HasLatency = requires(Candidate& stage) { stage.latency_frames(); };
template <class Candidate>
concept HasTail = requires(Candidate& stage) { stage.tail_frames(); };

/// A nested chain, or the chain from which a stage derives.
template <class T, class... Stages>
STEREOFIELD_INLINE Chain<T, Stages...>& as_chain(Chain<T, Stages...>& chain) noexcept {
  return chain;
}

template <class Candidate>
concept NestedChain = requires(Candidate& stage) { detail::as_chain(stage); };

/// Returns false only if the stage's own `prepare` does.
template <class Candidate>
bool prepare_stage([[maybe_unused]] Candidate& stage, [[maybe_unused]] double rate) {
  if constexpr (!HasPrepare<Candidate>) {
    return true;
  } else if constexpr (std::same_as<decltype(stage.prepare(rate)), bool>) {
    return stage.prepare(rate);
  } else {
    stage.prepare(rate);
    return true;
  }
}

template <class Candidate>
void reset_stage([[maybe_unused]] Candidate& stage) noexcept {
  if constexpr (HasState<Candidate>) {
    stage.reset();
  }
}

template <class Candidate>
void snap_stage([[maybe_unused]] Candidate& stage) noexcept {
  if constexpr (HasSnap<Candidate>) {
    stage.snap();
  }
}

template <class Candidate>
void set_stage_glide_ms([[maybe_unused]] Candidate& stage, [[maybe_unused]] double ms) noexcept {
  if constexpr (HasGlideTime<Candidate>) {
    stage.set_glide_ms(ms);
  }
  if constexpr (HasCrossfadeTime<Candidate>) {
    stage.set_crossfade_ms(ms);
  }
}

template <class Candidate>
bool is_stage_gliding([[maybe_unused]] Candidate& stage) noexcept {
  if constexpr (HasIsGliding<Candidate>) {
    return stage.is_gliding();
  } else {
    return false;
  }
}

template <class Candidate>
std::size_t latency_of([[maybe_unused]] Candidate& stage) noexcept {
  if constexpr (HasLatency<Candidate>) {
    return frame_count(stage.latency_frames());
  } else {
    return 0;
  }
}

template <class Candidate>
std::size_t tail_of(Candidate& stage) noexcept {
  if constexpr (HasTail<Candidate>) {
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
  } else if constexpr (WritesElsewhere<Candidate, T>) {
    stage.process(in, out);
    return out;
  } else {
    copy_unless_in_place(in, out);
    stage.process(out);
    return out;
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
