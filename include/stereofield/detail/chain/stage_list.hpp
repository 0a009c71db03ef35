#pragma once

#include <concepts>
#include <cstddef>
#include <tuple>
#include <utility>

#include "stage.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The stages of a `Chain`, in order, without its mix and its bypass.
template <std::floating_point T, class... Stages>
struct StageList {
  std::tuple<Stages...> stages{};
  bool enabled = true; ///< While it is false, the stages' glides stand still.

  /// Every stage is prepared, even after one has refused.
  bool prepare(double rate) {
    bool accepted = true;
    each([&](auto& stage) { accepted = prepare_stage(stage, rate) && accepted; });
    return accepted;
  }

  void reset() noexcept {
    each([](auto& stage) { reset_stage(stage); });
  }

  /// Resets all but the meters, which have gone on measuring in the bypass.
  void forget_audio() noexcept {
    each([]<class Candidate>(Candidate& stage) {
      if constexpr (NestedChain<Candidate>) {
        as_chain(stage).forget_audio();
      } else if constexpr (!Listens<Candidate>) {
        reset_stage(stage);
      }
    });
  }

  void set_glide_ms(double ms) noexcept {
    each([&](auto& stage) { set_stage_glide_ms(stage, ms); });
  }

  void snap() noexcept {
    each([](auto& stage) { snap_stage(stage); });
  }

  [[nodiscard]] bool is_gliding() const noexcept {
    return enabled && sum([](auto& stage) { return is_stage_gliding(stage) ? 1U : 0U; }) > 0;
  }

  [[nodiscard]] std::size_t latency_frames() const noexcept {
    return sum([](auto& stage) { return latency_of(stage); });
  }

  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return sum([](auto& stage) { return tail_of(stage); });
  }

  /// Runs the stages from `in` to `out`, which may be the same memory.
  STEREOFIELD_INLINE void run(Planar<const T> in, Planar<T> out) noexcept {
    each([&](auto& stage) STEREOFIELD_INLINE_LAMBDA { in = run_stage(stage, in, out); });
    copy_unless_in_place(in, out);
  }

  /// Runs only the meters, those of nested chains too.
  void run_meters(Planar<const T> audio) noexcept {
    each([&]<class Candidate>(Candidate& stage) {
      if constexpr (NestedChain<Candidate>) {
        as_chain(stage).stages_.run_meters(audio);
      } else if constexpr (Listens<Candidate>) {
        stage.process(audio);
      }
    });
  }

private:
  STEREOFIELD_INLINE void each(const auto& visit) {
    [&]<std::size_t... Index>(std::index_sequence<Index...>) STEREOFIELD_INLINE_LAMBDA {
      (visit(std::get<Index>(stages)), ...);
    }(std::index_sequence_for<Stages...>{});
  }

  std::size_t sum(const auto& count) const noexcept {
    return std::apply([&](auto&... stage) { return (std::size_t{0} + ... + count(stage)); },
                      stages);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
