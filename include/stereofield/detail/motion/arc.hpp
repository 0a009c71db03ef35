#pragma once

// The arc of a glide: the cosine and sine of an angle that moves at a steady rate. One frame in
// each group of 16, its anchor, gets them from the exact formula, and the others by a small
// rotation of that. Groups count from the glide's start and nothing accumulates, so a block split
// cannot change a frame.

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../simd/small_rotation.hpp"
#include "ramp.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The frames of a group: a multiple of every pack.
inline constexpr std::size_t arc_group = 16;

/// The pack that fills the tables of a loop on `P`. In a debug build each temporary has its own
/// place on the stack, and whole packs would pass the stack's bound. The bits are the same.
#if defined(STEREOFIELD_DETAIL_GNU) && !defined(__OPTIMIZE__)
template <class P>
using TablePack = Scalar<typename P::Sample>;
#else
template <class P>
using TablePack = P;
#endif

/// The arc of a ramp, as a stream of the cosine in the left channel and the sine in the right.
/// `Curve` is the exact formula, a kernel from the setting to those two. Its `quarter_turn` is the
/// change of the setting that makes a right angle.
template <class Curve, std::floating_point T>
struct Arc {
  static constexpr bool compute_bound = true;

  const Ramp<T>* ramp;

  /// False for a glide that is too steep for `small_rotation`. Such a glide is over within a few
  /// hundred frames.
  [[nodiscard]] STEREOFIELD_INLINE bool is_usable() const noexcept {
    return magnitude(ramp->step) <= static_cast<T>(widest_small_rotation / arc_group) / per_unit();
  }

  /// The anchors of a pass and the rotations within a group, from which a loop takes any frames.
  class Tables {
  public:
    static constexpr bool compute_bound = true;

    /// Each lane works out one anchor.
    template <class P>
    STEREOFIELD_INLINE Tables(Arc arc, std::size_t frames, Lanes<P> /*pack*/) noexcept
        : passed_(arc.passed()) {
      using Q = TablePack<P>;
      std::size_t group = 0;
      do {
        anchors_.pair().store(group, arc.anchors(Q::load(frame_indices<T>.at + group)));
        group += Q::lanes;
      } while (group * arc_group < passed_ + frames);
      for (std::size_t place = 0; place < arc_group; place += Q::lanes) {
        const SmallRotation<Q> rotation = arc.rotations(Q::load(frame_indices<T>.at + place));
        rotations_.pair().store(place, Stereo<Q>{rotation.versine, rotation.sine});
        if constexpr (P::lanes > 1) { // for a pack that reaches into the next group
          rotations_.pair().store(place + arc_group, Stereo<Q>{rotation.versine, rotation.sine});
        }
      }
    }

    template <class P>
    [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t i) noexcept {
      const std::size_t group = (passed_ + i) / arc_group;
      const std::size_t place = (passed_ + i) % arc_group;
      const PlanarStream<T> anchors = anchors_.pair();
      Stereo<P> anchor{anchors.left[group], anchors.right[group]};
      if (place > arc_group - P::lanes) [[unlikely]] {
        const P places = P::load(frame_indices<T>.at + place);
        anchor.left = select_less(places, P(arc_group), anchor.left, P(anchors.left[group + 1]));
        anchor.right = select_less(places, P(arc_group), anchor.right, P(anchors.right[group + 1]));
      }
      const Stereo<P> rotation = rotations_.pair().template load<P>(place);
      return SmallRotation<P>{rotation.left, rotation.right}(anchor);
    }

  private:
    std::size_t passed_;
    Scratch<T, 2, longest_pass<T> / arc_group + arc_group> anchors_;
    Scratch<T, 2, 2 * arc_group> rotations_;
  };

  /// A frame call needs no tables.
  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t /*i*/) const noexcept {
    return rotations(P(frame_indices<T>[passed()]))(anchors(P{}));
  }

private:
  /// From the setting to the unit of `small_rotation`. As a constant of this struct, a `double`
  /// would draw an ABI note on 32-bit ARM.
  STEREOFIELD_INLINE static constexpr T per_unit() noexcept { return T{2} / Curve::quarter_turn; }

  /// The frames of the first group that lie before the pass.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t passed() const noexcept {
    return static_cast<std::size_t>(ramp->length - ramp->remaining) % arc_group;
  }

  /// The anchors have the place of the glide's last frame in its group, so that frame is exact.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t anchor_place() const noexcept {
    return static_cast<std::size_t>(ramp->length - 1) % arc_group;
  }

  /// Groups count from the first of the pass.
  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> anchors(const P& groups) const noexcept {
    const auto first = static_cast<std::int32_t>(anchor_place() - passed());
    return Curve{}(ramp->line(first).at(groups * T{arc_group}));
  }

  /// The rotations from an anchor to these places in its group.
  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE SmallRotation<P> rotations(const P& places) const noexcept {
    return small_rotation((places - frame_indices<T>[anchor_place()]) * (ramp->step * per_unit()));
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
