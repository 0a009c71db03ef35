#pragma once

// An arc is the cosine and sine of an angle that glides at a steady rate. Frames are taken in
// groups of 16. One frame of each group, the anchor, gets the exact formula, and the others a small
// rotation of the anchor. Groups are counted from the glide's start and no error accumulates, so
// the block size cannot change a frame.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "../simd/small_rotation.hpp"
#include "ramp.hpp"
#include "setting.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The frames of a group: a multiple of every pack.
inline constexpr std::size_t arc_group = 16;

template <std::floating_point T>
inline constexpr std::size_t gain_scratch_size = 4 * (scratch_frames<T> + arc_group);

/// The longest pass whose gains take this many channels. Each channel has a group to spare, since
/// an arc is written in whole groups.
template <std::floating_point T, std::size_t Channels>
inline constexpr std::size_t gain_frames =
    (gain_scratch_size<T> / Channels / arc_group - 1) * arc_group;

/// A scratch buffer on the stack for the gains of a pass, as two, four or six channels.
template <class Count, std::floating_point T>
class GainScratch {
  static_assert(gain_frames<T, 2> >= longest_pass<T> && gain_frames<T, 6> > 0);

public:
  template <std::size_t Channels>
  [[nodiscard]] STEREOFIELD_INLINE ArrayStream<T, Channels> channels() noexcept {
    return {scratch_.all().first,
            std::same_as<Count, OneFrame> ? 1 : gain_frames<T, Channels> + arc_group};
  }

private:
  std::conditional_t<std::same_as<Count, OneFrame>, Scratch<T, 6, 1>,
                     Scratch<T, 1, gain_scratch_size<T>>>
      scratch_;
};

/// The arc of a ramp, with the cosine in the left channel and the sine in the right. `Curve` is the
/// exact formula, a kernel from the setting to those two. Its `quarter_turn` is the change of the
/// setting that makes a right angle.
template <class Curve, std::floating_point T>
struct Arc {
  static constexpr bool whole_packs = true;

  const Ramp<T>* ramp;

  /// A glide that is too steep for `small_rotation` gets the formula on every frame. Such a glide
  /// is over within a few hundred frames.
  [[nodiscard]] STEREOFIELD_INLINE bool is_steep() const noexcept {
    return magnitude(ramp->step) > static_cast<T>(widest_small_rotation / arc_group) / per_unit();
  }

  /// The frames that `run` writes before the first of the pass.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t offset() const noexcept {
    return is_steep() ? 0 : static_cast<std::size_t>(ramp->length - ramp->remaining) % arc_group;
  }

  /// Writes whole groups, so no pack lies in two of them. Frames outside the pass are not valid.
  template <class P>
  STEREOFIELD_INLINE void run(std::size_t frames, PlanarStream<T> out) const noexcept {
    constexpr std::size_t packs = arc_group / P::lanes;
    const bool steep = is_steep();
    const std::size_t groups = (offset() + frames + arc_group - 1) / arc_group;

    // Each lane works out one anchor. In a steep glide, every frame is one.
    Scratch<T, 2, longest_pass<T> / arc_group + arc_group> anchor_scratch;
    const PlanarStream<T> anchors = steep ? out : anchor_scratch.pair();
    const Line<T> line = anchor_line();
    const P spacing = steep ? T{1} : T{arc_group};
    for (std::size_t n = 0; n < (steep ? frames : groups); n += P::lanes) {
      anchors.store(n, Curve{}(line.at(P::load(frame_indices<T>.at + n) * spacing)));
    }
    if (steep) {
      return;
    }

    Array<SmallRotation<P>, packs> rotations;
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
      rotations[n] = rotation_to(P::load(frame_indices<T>.at + n * P::lanes));
    }
    for (std::size_t group = 0; group < groups; ++group) {
      const Stereo<P> anchor{anchors.left[group], anchors.right[group]};
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
        out.store(group * arc_group + n * P::lanes, rotations[n](anchor));
      }
    }
  }

  /// The same bits for the one frame of a frame call.
  [[nodiscard]] STEREOFIELD_INLINE Stereo<Scalar<T>> first_frame() const noexcept {
    const Stereo<Scalar<T>> anchor = Curve{}(anchor_line().at(Scalar<T>(0)));
    return is_steep() ? anchor : rotation_to(Scalar<T>(frame_indices<T>[offset()]))(anchor);
  }

private:
  /// From the setting to the unit of `small_rotation`. As a constant of this struct, a `double`
  /// would draw an ABI note on 32-bit ARM.
  STEREOFIELD_INLINE static constexpr T per_unit() noexcept { return T{2} / Curve::quarter_turn; }

  /// The anchor's index within each group. It is chosen to make the glide's last frame an anchor,
  /// so that this frame is exact.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t anchor_place() const noexcept {
    return static_cast<std::size_t>(ramp->length - 1) % arc_group;
  }

  /// The glide's line, with the first anchor as its frame 0.
  [[nodiscard]] STEREOFIELD_INLINE Line<T> anchor_line() const noexcept {
    return ramp->line(is_steep() ? 0
                                 : static_cast<std::int32_t>(anchor_place()) -
                                       static_cast<std::int32_t>(offset()));
  }

  /// The rotations from an anchor to these places in its group.
  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE SmallRotation<P> rotation_to(const P& places) const noexcept {
    return small_rotation((places - frame_indices<T>[anchor_place()]) * (ramp->step * per_unit()));
  }
};

/// Writes `Curve` of each frame's setting to two channels of a `GainScratch`. Returns the stream to
/// read it from.
template <class Curve, class Count, std::floating_point T>
STEREOFIELD_INLINE PlanarStream<T> render_arc([[maybe_unused]] Count frames, const Ramp<T>& ramp,
                                              PlanarStream<T> scratch) noexcept {
  const Arc<Curve, T> arc{&ramp};
  if constexpr (std::same_as<Count, OneFrame>) {
    scratch.store(0, arc.first_frame());
    return scratch;
  } else {
    dispatch<T>(arc, frames, scratch);
    return scratch.from(arc.offset());
  }
}

/// Per-frame values can jump, so each of them gets the exact formula.
template <class Curve, std::floating_point T>
STEREOFIELD_INLINE PlanarStream<T> render_arc(auto frames, const SettingStream<T>& values,
                                              PlanarStream<T> scratch) noexcept {
  map(frames, Curve{}, scratch, values);
  return scratch;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
