#pragma once

// A stage that turns the phase of the mid would make notches in a mix with the dry signal. Such a
// stage names a `DryTwin`, which follows it and turns the dry signal alike.

#include <concepts>
#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

#include "../../views.hpp"
#include "../simd/math.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

struct NoTwin {
  static void follow(const auto& /*stage*/, bool /*is_heard*/, double /*glide_ms*/) noexcept {}
  static void process(const auto& /*audio*/) noexcept {}
  static void reset() noexcept {}
  static void snap() noexcept {}
};

template <class Candidate>
concept TurnsPhase = !std::same_as<typename Candidate::DryTwin, NoTwin>;

template <class Candidate>
struct TwinOf {
  using Type = NoTwin;
};
template <TurnsPhase Candidate>
struct TwinOf<Candidate> {
  using Type = typename Candidate::DryTwin;
};

/// The twins of a chain's stages. It is itself the twin of that chain, within another.
template <std::floating_point T, class... Stages>
class DryTwins {
public:
  void follow(const Chain<T, Stages...>& chain, bool is_heard, double glide_ms) noexcept {
    follow_stages(chain, is_heard && chain.enabled() && chain.mix() > 0,
                  maximum(glide_ms, chain.glide_ms()));
  }

  void follow_stages(const Chain<T, Stages...>& chain, bool is_heard, double glide_ms) noexcept {
    [&]<std::size_t... Index>(std::index_sequence<Index...>) {
      (std::get<Index>(twins_).follow(chain.template get<Index>(), is_heard, glide_ms), ...);
    }(std::index_sequence_for<Stages...>{});
  }

  void process(Planar<T> audio) noexcept {
    each([&](auto& twin) { twin.process(audio); });
    used_ = true;
  }

  /// This costs nothing if they are clear already.
  void reset() noexcept {
    if (std::exchange(used_, false)) {
      each([](auto& twin) { twin.reset(); });
    }
  }

  void snap() noexcept {
    if (used_) {
      each([](auto& twin) { twin.snap(); });
    }
  }

private:
  void each(const auto& visit) noexcept {
    std::apply([&](auto&... twin) { (visit(twin), ...); }, twins_);
  }

  std::tuple<typename TwinOf<Stages>::Type...> twins_;
  bool used_ = false;
};

template <std::floating_point T, class... Stages>
using DryTwinOf = std::conditional_t<(TurnsPhase<Stages> || ...), DryTwins<T, Stages...>, NoTwin>;

} // namespace stereofield::inline STEREOFIELD_ABI::detail
