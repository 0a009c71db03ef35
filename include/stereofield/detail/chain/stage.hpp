#pragma once

// How a `Chain` treats one stage. Each call here does nothing for a stage that lacks it.

#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>

#include "../../views.hpp"
#include "../block/driver.hpp"
#include "../block/entry.hpp"
#include "../block/pass.hpp"
#include "../motion/offset.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A nested chain, or the chain from which a stage derives.
template <class T, class... Stages>
STEREOFIELD_INLINE Chain<T, Stages...>& as_chain(Chain<T, Stages...>& chain) noexcept {
  return chain;
}

template <class Candidate>
concept NestedChain = requires(Candidate& stage) { detail::as_chain(stage); };

template <class Candidate, class T>
concept WritesElsewhere = requires(Candidate& stage, Planar<const T> in, Planar<T> out) {
  { stage.process(in, out) } -> std::same_as<std::size_t>;
};

template <class T, class... Stages>
constexpr bool holds_only_meters(const Chain<T, Stages...>* /*chain*/) noexcept;

/// A type that derives from such a chain is one too, unless it has a `process` of its own.
template <class Candidate>
concept ChainOfMeters =
    NestedChain<Candidate> && WritesElsewhere<Candidate, SampleTypeOf<Candidate>> &&
    detail::holds_only_meters(static_cast<const Candidate*>(nullptr));

/// A stage that only reads: one of the library's meters, a user's that says so, or a chain of them.
template <class Candidate>
concept MeterStage =
    Listens<Candidate> || ChainOfMeters<Candidate> || static_cast<bool>(Candidate::is_meter);

template <class T, class... Stages>
constexpr bool holds_only_meters(const Chain<T, Stages...>* /*chain*/) noexcept {
  return (MeterStage<Stages> && ...);
}

template <class Candidate>
concept ReportsOnBlocks = requires(Candidate& stage) { stage.mark_block(BlockEdge::start); };

template <class Candidate, class Audio>
concept Takes = requires(Candidate& stage, Audio audio) { stage.process(audio); };

template <class Candidate, class T>
concept Stage = NestedChain<Candidate> ||
                Takes<Candidate, Planar<std::conditional_t<MeterStage<Candidate>, const T, T>>>;

template <class Candidate, class T>
concept TakesMonoBlock = requires(Candidate& stage, std::span<const T> in, Planar<T> out) {
  stage.process_mono(in, out);
};

template <class Candidate>
concept HasPrepare = requires(Candidate& stage, double rate) { stage.prepare(rate); };
template <class Candidate>
concept HasPrepareWithFrames =
    requires(Candidate& stage, double rate, std::size_t frames) { stage.prepare(rate, frames); };
template <class Candidate>
concept HasSnap = requires(Candidate& stage) { stage.snap(); };
template <class Candidate>
concept HasGlideTime = requires(Candidate& stage, double ms) { stage.set_glide_ms(ms); };
template <class Candidate>
concept HasIsGliding = requires(Candidate& stage) { stage.is_gliding(); };
template <class Candidate>
concept HasLatency = requires(Candidate& stage) { stage.latency_frames(); };
template <class Candidate>
concept HasTail = requires(Candidate& stage) { stage.tail_frames(); };

template <class Candidate>
concept HasMaxTail = requires(Candidate& stage) { stage.max_tail_frames(); };
template <class Candidate>
concept HasLatencyNumber = requires(Candidate& stage) { frame_count(stage.latency_frames); };
template <class Candidate>
concept HasTailNumber = requires(Candidate& stage) { frame_count(stage.tail_frames); };

/// In a class that derives from this and from a stage, a name that the stage has too is ambiguous.
/// That finds the name whatever its signature, so that a wrong one can be an error.
struct StageNames {
  void prepare();
  void reset();
};
template <class Candidate>
struct WithStageNames : Candidate, StageNames {};

template <class Candidate>
concept NamesPrepare = requires {
  &Candidate::prepare;
} || (!std::is_final_v<Candidate> && !requires { &WithStageNames<Candidate>::prepare; });
template <class Candidate>
concept NamesReset = requires {
  &Candidate::reset;
} || (!std::is_final_v<Candidate> && !requires { &WithStageNames<Candidate>::reset; });

/// The two classes whose `prepare` accepts a maximum delay above its default.
template <class Candidate, class T>
concept HasMaxDelay =
    std::same_as<decltype(&Candidate::prepare), bool (ChannelAligner<T>::*)(double, double)> ||
    std::same_as<decltype(&Candidate::prepare), bool (DelayFinder<T>::*)(double, double)>;

/// Returns what the stage's own `prepare` does, and nothing if it has none.
template <std::floating_point T, class Candidate>
decltype(auto) call_prepare([[maybe_unused]] Candidate& stage, [[maybe_unused]] double rate) {
  if constexpr (HasMaxDelay<Candidate, T>) {
    return stage.prepare(rate, maximum(stage.max_delay_ms(), default_offset_ms));
  } else if constexpr (HasPrepare<Candidate>) {
    return stage.prepare(rate);
  } else if constexpr (HasPrepareWithFrames<Candidate>) {
    return stage.prepare(rate, longest_pass<T>);
  } else {
    static_assert(!NamesPrepare<Candidate>,
                  "a stage's prepare must be public, and take (rate) or (rate, most_frames)");
  }
}

/// Returns false only if the stage's own `prepare` does.
template <std::floating_point T, class Candidate>
bool prepare_stage(Candidate& stage, double rate) {
  if constexpr (std::same_as<decltype(call_prepare<T>(stage, rate)), bool>) {
    return call_prepare<T>(stage, rate);
  } else {
    static_cast<void>(call_prepare<T>(stage, rate));
    return true;
  }
}

template <class Candidate>
void reset_stage([[maybe_unused]] Candidate& stage) noexcept {
  if constexpr (HasState<Candidate>) {
    stage.reset();
  } else {
    static_assert(!NamesReset<Candidate>, "a stage's reset must be public, and take no arguments");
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
  } else if constexpr (HasLatencyNumber<Candidate>) {
    return frame_count(stage.latency_frames);
  } else {
    return 0;
  }
}

template <class Candidate>
std::size_t tail_of(Candidate& stage) noexcept {
  if constexpr (HasTail<Candidate>) {
    return frame_count(stage.tail_frames());
  } else if constexpr (HasTailNumber<Candidate>) {
    return frame_count(stage.tail_frames);
  } else {
    return latency_of(stage);
  }
}

template <class Candidate>
std::size_t max_tail_of(Candidate& stage) noexcept {
  if constexpr (HasMaxTail<Candidate>) {
    return frame_count(stage.max_tail_frames());
  } else {
    return tail_of(stage);
  }
}

template <std::floating_point T>
STEREOFIELD_INLINE void copy_unless_in_place(Planar<const T> in, Planar<T> out) noexcept {
  if (in.left != out.left || in.right != out.right) {
    map(in.frames, Copy{}, writer<T>(out), reader<T>(in));
  }
}

/// Runs a stage that is not a meter, from `in` to `out`.
template <class Candidate, std::floating_point T>
STEREOFIELD_INLINE void run_processor(Candidate& stage, Planar<const T> in,
                                      Planar<T> out) noexcept {
  if constexpr (WritesElsewhere<Candidate, T>) {
    stage.process(in, out);
  } else {
    copy_unless_in_place(in, out);
    stage.process(out);
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
