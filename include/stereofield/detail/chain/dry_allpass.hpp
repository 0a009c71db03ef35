#pragma once

// A stage that shifts the phase of the mid would make notches in a mix with the dry signal. Such a
// stage names a `DryAllpass`, which gives the dry signal the same shift. Before each pass, that
// copies the stage's glides and fades with `follow`, so the two move together frame by frame.

#include <concepts>
#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

#include "../../processor.hpp"
#include "../block/blend.hpp"
#include "fades.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

struct NoAllpass {
  static void follow(const auto& /*stage*/) noexcept {}
  static void process(const auto& /*audio*/) noexcept {}
  static void reset() noexcept {}
};

template <class Candidate>
concept ShiftsPhase = !std::same_as<typename Candidate::DryAllpass, NoAllpass>;

template <class Candidate>
struct AllpassOf {
  using Type = NoAllpass;
};
template <ShiftsPhase Candidate>
struct AllpassOf<Candidate> {
  using Type = typename Candidate::DryAllpass;
};

/// The allpasses of a chain's stages, in a row.
template <std::floating_point T, class... Stages>
class DryAllpasses {
public:
  static constexpr bool any = (ShiftsPhase<Stages> || ...);

  void follow(const std::tuple<Stages...>& stages) noexcept {
    [&]<std::size_t... Index>(std::index_sequence<Index...>) {
      (std::get<Index>(allpasses_).follow(std::get<Index>(stages)), ...);
    }(std::index_sequence_for<Stages...>{});
  }

  /// Reads `dry`, and writes it to `out` with the shift. The two may be the same.
  void process(std::size_t frames, PlanarStream<const T> dry, PlanarStream<T> out) noexcept {
    if (dry.left != out.left) {
      map(frames, Copy{}, out, dry);
    }
    std::apply([&](auto&... each) { (each.process(view_of(out, frames)), ...); }, allpasses_);
    used_ = true;
  }

  /// Returns a chain's own dry signal with the shift, in `out`. Call it before the stages run.
  PlanarStream<const T> shifted(std::size_t frames, PlanarStream<const T> dry, PlanarStream<T> out,
                                const std::tuple<Stages...>& stages, const Mix<T>& mix) noexcept {
    const PlanarStream<const T> result{out.left, out.right};
    follow(stages);
    process(frames, dry, out);
    if (mix.allpass().moving()) {
      map(frames, Blend{}, out, dry, result, mix.allpass().ramp());
    }
    return result;
  }

  /// Allpasses that are not heard do not run. They are reset, so that they hold no old audio when
  /// they fade in again.
  STEREOFIELD_INLINE void skip(std::size_t frames) noexcept {
    if (frames > 0) {
      reset();
    }
  }

  /// This costs nothing if they are clear already.
  void reset() noexcept {
    if (any && std::exchange(used_, false)) {
      std::apply([](auto&... each) { (each.reset(), ...); }, allpasses_);
    }
  }

private:
  std::tuple<typename AllpassOf<Stages>::Type...> allpasses_;
  bool used_ = false;
};

/// The `DryAllpass` of a chain within another. It fades as the shift in that chain's output does:
/// with its bypass, and with its mix near 0. It works in place.
template <std::floating_point T, class... Stages>
class NestedAllpass : public Processor<T, NestedAllpass<T, Stages...>> {
public:
  NestedAllpass() noexcept = default;

  void follow(const Chain<T, Stages...>& chain) noexcept {
    this->adopt(fades_, chain.fades_);
    allpasses_.follow(chain.stages_.stages);
  }

private:
  friend Passes<T, NestedAllpass>;

  /// A fade takes short passes, since each level of nesting has a scratch buffer on the stack.
  static constexpr std::size_t fade_frames = 32;

  struct BlendShift {
    static constexpr bool baseline_only = true;

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& dry, const Stereo<P>& shifted,
                                            const P& allpass, const P& wet, const P& enabled,
                                            const P& restarted) const noexcept {
      return Blend{}(dry, shifted, blend(allpass, P(1), wet), enabled, restarted);
    }
  };

  void each_motion(const auto& visit) noexcept { fades_.each_motion(visit); }
  void clear() noexcept { allpasses_.reset(); }

  [[nodiscard]] bool is_fading() const noexcept {
    return fades_.mix.allpass().moving() || fades_.crosses_bypass() || fades_.restart.wait() > 0;
  }

  [[nodiscard]] std::size_t pass_limit(bool /*moving*/) const noexcept {
    return fades_.restart.pass_limit(is_fading() ? fade_frames : longest_pass<T>);
  }

  void in_motion(const auto& pass) noexcept { at_rest(pass); }

  void at_rest(const auto& pass) noexcept {
    if (fades_.is_dry()) {
      allpasses_.skip(pass.frames);
    } else if (is_fading()) {
      fade(pass.frames, pass.in, pass.out);
    } else {
      allpasses_.process(pass.frames, pass.in, pass.out);
    }
    fades_.restart.advance(pass.frames);
  }

  /// In a restart the allpasses get the same input as the stages, also before they are heard.
  STEREOFIELD_NOINLINE void fade(std::size_t frames, PlanarStream<const T> dry,
                                 PlanarStream<T> out) noexcept {
    Scratch<T, 2, fade_frames> shifted;
    allpasses_.process(frames, fades_.restart.faded_in(frames, dry, shifted.pair()),
                       shifted.pair());
    if (fades_.restart.wait() == 0) {
      map(frames, BlendShift{}, out, dry, shifted.pair(), fades_.mix.allpass().ramp(),
          fades_.mix.wet().ramp(), fades_.enabled.ramp(), fades_.restart.wet_shares());
    }
  }

  ChainFades<T> fades_;
  DryAllpasses<T, Stages...> allpasses_;
};

template <std::floating_point T, class... Stages>
using DryAllpassOf =
    std::conditional_t<(ShiftsPhase<Stages> || ...), NestedAllpass<T, Stages...>, NoAllpass>;

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
