#pragma once

// The constant-power gains of a gliding pan are a point that circles at a steady pace. So one frame
// in each group, its anchor, gets them from the law, and the others turn those by a small angle, in
// a third of the operations. Groups count from the glide's start and nothing accumulates, so a
// block split cannot change a frame.

#include <concepts>
#include <cstddef>

#include "../block/pass.hpp"
#include "../simd/sine.hpp"
#include "../simd/turn.hpp"
#include "glide.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The frames of a group: a multiple of every pack.
inline constexpr std::size_t arc_group = 16;

/// Both gains for a pass, with room for the whole of its first and last groups.
template <class AnyPass, std::floating_point T>
using GainScratch = Scratch<T, 2, AnyPass::single ? 1 : scratch_frames<T> + arc_group>;

template <std::floating_point T>
class Arc {
public:
  /// False for a glide too steep for `small_turn`. That is over within 256 frames.
  [[nodiscard]] STEREOFIELD_INLINE static bool suits(const Ramp<T>& pans) noexcept {
    return magnitude(pans.step) <= static_cast<T>(widest_small_turn / arc_group);
  }

  /// Returns where in `scratch` the pass's gains begin.
  template <class AnyPass>
  STEREOFIELD_INLINE static PlanarStream<T> render(const AnyPass& pass, PlanarStream<T> scratch,
                                                   const Ramp<T>& pans) noexcept {
    const Arc arc(pans);
    const PlanarStream<T> gains = scratch.from(AnyPass::single ? 0 : arc.passed());
    if constexpr (AnyPass::single) {
      gains.store(0, arc.turns<Scalar<T>>(arc.passed())(arc.anchors<Scalar<T>>(0)));
    } else {
      dispatch_whole<T>(arc, (arc.passed() + pass.frames + arc_group - 1) / arc_group, scratch);
    }
    if (AnyPass::single || arc.may_near_edge(pass.frames)) {
      pass.fill(gains, KeepInRange{}, gains);
    }
    return gains;
  }

  template <class P>
  STEREOFIELD_INLINE void run(std::size_t groups, PlanarStream<T> gains) const noexcept {
    Scratch<T, 2, scratch_frames<T> / arc_group + arc_group> scratch;
    const PlanarStream<T> anchored = scratch.pair();
    for (std::size_t group = 0; group < groups; group += P::lanes) {
      anchored.store(group, anchors<P>(group));
    }
    constexpr std::size_t packs = arc_group / P::lanes;
    Packs<Turn<P>, packs> turn;
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
      turn[n] = turns<P>(n * P::lanes);
    }
    for (std::size_t group = 0; group < groups; ++group) {
      const Stereo<P> anchor{anchored.left[group], anchored.right[group]};
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
        gains.store(group * arc_group + n * P::lanes, turn[n](anchor));
      }
      keep_iterations_apart<P>();
    }
  }

private:
  STEREOFIELD_INLINE explicit Arc(const Ramp<T>& pans) noexcept : pans_(&pans) {}

  /// Rounding can turn a gain past 0 or 1, but only for a pan within 0.001 of an edge.
  struct KeepInRange {
    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& gains) const noexcept {
      return {clamp(gains.left, 0, 1), clamp(gains.right, 0, 1)};
    }
  };

  [[nodiscard]] STEREOFIELD_INLINE bool may_near_edge(std::size_t frames) const noexcept {
    const T travel = magnitude(pans_->step) * frame_indices<T>[frames - 1];
    return magnitude(pans_->line_at(T{0})) + travel > static_cast<T>(0.99L) &&
           !equal(pans_->step, 0);
  }

  /// The frames of the first group that lie before the pass.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t passed() const noexcept {
    return pans_->done % arc_group;
  }

  /// An anchor's place in its group. The glide's middle frame is one, so that a move from -p to +p
  /// has equal gains there.
  [[nodiscard]] STEREOFIELD_INLINE T place() const noexcept {
    return frame_indices<T>[(pans_->length / 2 - 1) % arc_group];
  }

  /// The last may lie beyond the glide's end, where the law's polynomial still holds.
  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> anchors(std::size_t group) const noexcept {
    const P groups = P::load(frame_indices<T>.at + group);
    const P pan = pans_->line_at(groups * T{arc_group} + (place() - frame_indices<T>[passed()]));
    return quarter_sine(shares_apart(pan), pan);
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Turn<P> turns(std::size_t frame) const noexcept {
    return small_turn((P::load(frame_indices<T>.at + frame) - place()) * pans_->step);
  }

  const Ramp<T>* pans_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
