#pragma once

// The constant-power gains of a gliding pan are the cosine and sine of an angle that moves at a
// steady rate. So one frame in each group of 16, its anchor, gets them from the law, and the others
// follow from those in a few operations: by a small rotation, or for a slow move along a straight
// line. Groups count from the glide's start and nothing accumulates, so a block split cannot change
// a frame.

#include <concepts>
#include <cstddef>
#include <limits>
#include <numbers>

#include "../block/pass.hpp"
#include "../motion/glide.hpp"
#include "../simd/small_rotation.hpp"
#include "laws.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The frames of a group: a multiple of every pack.
inline constexpr std::size_t arc_group = 16;

/// One pass of the constant-power law with a volume, while either of them glides.
template <std::floating_point T>
class Arc {
public:
  /// False for a glide that is too steep for `small_rotation`. Such a glide is over within 256
  /// frames.
  [[nodiscard]] STEREOFIELD_INLINE static bool suits(const Ramp<T>& pans) noexcept {
    return magnitude(pans.line.step) <= static_cast<T>(widest_small_rotation / arc_group);
  }

  /// Both ramps must outlive it.
  STEREOFIELD_INLINE Arc(const Ramp<T>& pans, const Ramp<T>& volumes) noexcept
      : pans_(&pans), volumes_(&volumes), place_(anchor_place()) {}

  /// Sets out = in * volume * gains.
  template <class Count, class In, class Out>
  STEREOFIELD_INLINE void apply([[maybe_unused]] Count frames, const In& in,
                                const Out& out) const noexcept {
    if constexpr (std::same_as<Count, OneFrame>) {
      by_frame(0, 1, in, out);
    } else {
      std::size_t first = minimum((arc_group - passed()) % arc_group, frames);
      std::size_t end = first + (frames - first) / arc_group * arc_group;
      if (reaches_edge()) [[unlikely]] {
        leave_out_edges(first, end);
      }
      if (first > 0) {
        by_frame(0, first, in, out);
      }
      if (first < end) {
        const auto run = [&](const auto& loop) STEREOFIELD_INLINE_LAMBDA {
          dispatch<T>(loop, (end - first) / arc_group, first, in.from(first), out.from(first));
        };
        is_straight() ? run(WholeGroups<Straight>{*this}) : run(WholeGroups<Rotating>{*this});
      }
      if (end < frames) {
        by_frame(end, frames, in, out);
      }
    }
  }

private:
  /// Works out the frames of a group from the anchor's gains and their slopes, volume included.
  struct Straight {
    static constexpr std::size_t terms = 4;

    template <class P>
    using Offset = P;

    template <class P>
    STEREOFIELD_INLINE static Packs<P, terms> anchor(const Arc& arc, const Stereo<P>& law,
                                                     const P& volume) noexcept {
      const P rise = arc.volumes_->line.step;
      const P angle = P(arc.pans_->line.step) * radians_per_pan;
      const Stereo<P> gains{law.left * volume, law.right * volume};
      return {gains.left, gains.right, law.left * rise - gains.right * angle,
              law.right * rise + gains.left * angle};
    }

    template <class P>
    STEREOFIELD_INLINE static P offset(const Arc& /*arc*/, const P& frames) noexcept {
      return frames;
    }

    template <class P>
    STEREOFIELD_INLINE static Stereo<P> frame(const Stereo<P>& in, const Packs<P, terms>& anchor,
                                              const P& frames) noexcept {
      return {in.left * (anchor[0] + frames * anchor[2]),
              in.right * (anchor[1] + frames * anchor[3])};
    }
  };

  /// Works out the frames of a group by rotating the anchor's gains, and changing its volume.
  struct Rotating {
    static constexpr std::size_t terms = 3;

    template <class P>
    struct Offset {
      SmallRotation<P> rotation;
      P rise;
    };

    template <class P>
    STEREOFIELD_INLINE static Packs<P, terms> anchor(const Arc& /*arc*/, const Stereo<P>& law,
                                                     const P& volume) noexcept {
      return {law.left, law.right, volume};
    }

    template <class P>
    STEREOFIELD_INLINE static Offset<P> offset(const Arc& arc, const P& frames) noexcept {
      return {small_rotation(frames * arc.pans_->line.step), frames * arc.volumes_->line.step};
    }

    template <class P>
    STEREOFIELD_INLINE static Stereo<P> frame(const Stereo<P>& in, const Packs<P, terms>& anchor,
                                              const Offset<P>& offset) noexcept {
      // NOLINTNEXTLINE(misc-const-correctness): a pack of one changes it
      Stereo<P> gains = offset.rotation({anchor[0], anchor[1]});
      if constexpr (P::lanes == 1) { // wider packs are kept away from the edges
        gains = {clamp(gains.left, 0, 1), clamp(gains.right, 0, 1)};
      }
      return ApplyGains{}(in, gains, anchor[2] + offset.rise);
    }
  };

  static constexpr T radians_per_pan = std::numbers::pi_v<T> / 4;

  /// Rounding can take a gain past 0 or 1, but only for a pan that is beyond this.
  static constexpr T edge = static_cast<T>(0.999);

  [[nodiscard]] STEREOFIELD_INLINE bool pan_moves() const noexcept {
    return !equal(pans_->line.step, 0);
  }

  /// The frames of the first group that lie before the pass.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t passed() const noexcept {
    return (pan_moves() ? pans_->done : volumes_->done) % arc_group;
  }

  /// An anchor's place in its group. In a move from -p to +p the middle frame is an anchor, so that
  /// both channels have the same gain there.
  [[nodiscard]] STEREOFIELD_INLINE T anchor_place() const noexcept {
    const bool symmetric = equal(pans_->line.middle, 0) && pan_moves();
    return frame_indices<T>[symmetric ? (pans_->length / 2 - 1) % arc_group : arc_group / 2];
  }

  [[nodiscard]] STEREOFIELD_INLINE bool reaches_edge() const noexcept {
    return maximum(-pans_->low, pans_->high) > edge && pan_moves();
  }

  /// Whether a straight line is within a third of an epsilon of every gain in a group, relative to
  /// the volume. That is the same for all of a glide.
  [[nodiscard]] STEREOFIELD_INLINE bool is_straight() const noexcept {
    using Real = Scalar<T>;
    const Real reach = maximum(place_, T{arc_group - 1} - place_);
    const Real angle = Real(magnitude(pans_->line.step)) * radians_per_pan;
    const Real curvature = angle * (volumes_->high / 2) + magnitude(volumes_->line.step);
    constexpr T share = std::numeric_limits<T>::epsilon() / 3;
    const Real allowed = Real(volumes_->low) * share;
    return (reach * reach * angle * curvature).value() <= allowed.value() && !reaches_edge();
  }

  /// The gains at these frames of the pass. The last anchor may lie beyond the glide's end, where
  /// the law's polynomial still holds.
  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> law_at(const P& frames) const noexcept {
    return ConstantPower{}(pans_->line.at(frames));
  }

  /// Narrows some whole groups to those that keep away from the edges.
  STEREOFIELD_NOINLINE void leave_out_edges(std::size_t& first, std::size_t& end) const noexcept {
    const auto is_at_edge = [&](std::size_t i) {
      return magnitude(pans_->line.at(Scalar<T>(frame_indices<T>[i])).value()) > edge;
    };
    while (first < end && is_at_edge(first)) {
      first += arc_group;
    }
    while (first < end && is_at_edge(end - 1)) {
      end -= arc_group;
    }
  }

  template <class In, class Out>
  STEREOFIELD_NOINLINE void by_frame(std::size_t first, std::size_t end, In in,
                                     Out out) const noexcept {
    using Real = Scalar<T>;
    const bool straight = is_straight();
    for (std::size_t i = first; i < end;) {
      const std::size_t in_group = (passed() + i) % arc_group;
      const std::size_t group_end = minimum(i + arc_group - in_group, end);
      const T center = frame_indices<T>[i] - frame_indices<T>[in_group] + place_;
      const Stereo<Real> law = law_at(Real(center));
      const Real volume = volumes_->line.at(Real(center));
      const auto run = [&]<class Method>(Method /*method*/) STEREOFIELD_INLINE_LAMBDA {
        const auto anchor = Method::anchor(*this, law, volume);
        for (; i < group_end; ++i) {
          out.store(i, Method::frame(in.template load<Real>(i), anchor,
                                     Method::offset(*this, Real(frame_indices<T>[i] - center))));
        }
      };
      straight ? run(Straight{}) : run(Rotating{});
    }
  }

  template <class Method>
  struct WholeGroups {
    static constexpr bool whole_packs = true;

    const Arc& arc;

    /// The streams start at frame `first` of the pass.
    template <class P, class In, class Out>
    STEREOFIELD_INLINE void run(std::size_t groups, std::size_t first, In in,
                                Out out) const noexcept {
      Scratch<T, Method::terms, longest_pass<T> / arc_group + arc_group> scratch;
      const PacksStream<T, Method::terms> anchored = scratch.all();
      const T center = arc.place_;
      for (std::size_t group = 0; group < groups; group += P::lanes) {
        const P frames = P::load(frame_indices<T>.at + group) * T{arc_group} +
                         (frame_indices<T>[first] + center);
        anchored.store(group,
                       Method::anchor(arc, arc.law_at(frames), arc.volumes_->line.at(frames)));
      }
      constexpr std::size_t packs = arc_group / P::lanes;
      Packs<typename Method::template Offset<P>, packs> offsets;
      // With many narrow packs, unrolling would only cost code.
      const auto each_pack = [](const auto& visit) STEREOFIELD_INLINE_LAMBDA {
        if constexpr (packs <= 2) {
          STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
            visit(n);
          }
        } else {
          for (std::size_t n = 0; n < packs; ++n) {
            visit(n);
          }
        }
      };
      each_pack([&](std::size_t n) STEREOFIELD_INLINE_LAMBDA {
        offsets[n] = Method::offset(arc, P::load(frame_indices<T>.at + n * P::lanes) - center);
      });
      for (std::size_t group = 0; group < groups; ++group) {
        Packs<P, Method::terms> anchor;
        STEREOFIELD_DETAIL_UNROLL for (std::size_t term = 0; term < Method::terms; ++term) {
          anchor[term] = anchored.channel(term).samples[group];
        }
        each_pack([&](std::size_t n) STEREOFIELD_INLINE_LAMBDA {
          const std::size_t i = group * arc_group + n * P::lanes;
          out.store(i, Method::frame(in.template load<P>(i), anchor, offsets[n]));
        });
        keep_iterations_apart<P>();
      }
    }
  };

  const Ramp<T>* pans_;
  const Ramp<T>* volumes_;
  T place_;
};

/// Sets out = in * volume * gains by the constant-power law, for a pan that glides at any pace.
template <class Count, class In, class Out, std::floating_point T>
STEREOFIELD_INLINE void pan_by_default_law(Count frames, const In& in, const Out& out,
                                           const Ramp<T>& pans, const Ramp<T>& volumes) noexcept {
  if (Arc<T>::suits(pans)) [[likely]] {
    Arc<T>(pans, volumes).apply(frames, in, out);
  } else {
    map(frames, Rarely<PanBy<ConstantPower>>{}, out, in, pans, volumes.line);
  }
}

/// Does the same for the caller's values.
template <class Count, class In, class Out, std::floating_point T>
STEREOFIELD_INLINE void pan_by_default_law(Count frames, const In& in, const Out& out,
                                           const SettingStream<T>& pans,
                                           const Ramp<T>& volumes) noexcept {
  map(frames, PanBy<ConstantPower>{}, out, in, pans, volumes.line);
}

template <std::floating_point T>
inline constexpr Ramp<T> full_volume{{1, 0, 0}, 1, 1, 0, 0};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
