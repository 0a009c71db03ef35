#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>

#include "stage.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The stages of a `Chain`, in order, without its mix and its bypass.
template <std::floating_point T, class... Stages>
struct StageList {
  /// The index of the first of the meters at the end, which read what the chain puts out.
  static constexpr std::size_t output_meters = [] {
    constexpr bool meters[] = {false, MeterStage<Stages>...}; // NOLINT(modernize-avoid-c-arrays)
    std::size_t first = sizeof...(Stages);
    while (meters[first]) {
      --first;
    }
    return first;
  }();

  /// This is mutable, since a user's stage need not make its queries const.
  mutable std::tuple<Stages...> stages{};
  bool enabled = true; ///< While it is false, the stages' glides stand still.

  /// Every stage is prepared, even after one has refused.
  bool prepare(double rate) {
    bool accepted = true;
    each([&](auto& stage) { accepted = prepare_stage<T>(stage, rate) && accepted; });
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
      } else if constexpr (!MeterStage<Candidate>) {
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

  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    return sum([](auto& stage) { return max_tail_of(stage); });
  }

  /// Runs all but the output's meters, from `in` to `out`, which may be the same memory. With
  /// `IsMono`, the two channels of `in` are the same.
  template <bool IsMono>
  STEREOFIELD_INLINE void run(Planar<const T> in, Planar<T> out) noexcept {
    constexpr std::size_t first = IsMono && takes_mono() ? 1 : 0;
    if constexpr (first > 0) {
      std::get<0>(stages).process_mono(std::span<const T>(in.left, in.frames), out);
      in = out;
    }
    each<first, output_meters>([&](auto& stage)
                                   STEREOFIELD_INLINE_LAMBDA { in = run_stage(stage, in, out); });
    copy_unless_in_place(in, out);
  }

  STEREOFIELD_INLINE void run_output_meters([[maybe_unused]] Planar<const T> audio) noexcept {
    each<output_meters>([&](auto& stage) STEREOFIELD_INLINE_LAMBDA { stage.process(audio); });
  }

  /// Runs only the meters, those of nested chains too.
  void run_meters(Planar<const T> audio) noexcept {
    each([&]<class Candidate>(Candidate& stage) {
      if constexpr (NestedChain<Candidate>) {
        as_chain(stage).stages_.run_meters(audio);
      } else if constexpr (MeterStage<Candidate>) {
        stage.process(audio);
      }
    });
  }

private:
  static constexpr bool takes_mono() noexcept {
    if constexpr (output_meters > 0) {
      return TakesMonoBlock<std::tuple_element_t<0, std::tuple<Stages...>>, T>;
    } else {
      return false;
    }
  }

  template <std::size_t First = 0, std::size_t End = sizeof...(Stages)>
  STEREOFIELD_INLINE void each(const auto& visit) {
    [&]<std::size_t... Index>(std::index_sequence<Index...>) STEREOFIELD_INLINE_LAMBDA {
      (visit(std::get<First + Index>(stages)), ...);
    }(std::make_index_sequence<End - First>{});
  }

  std::size_t sum(const auto& count) const noexcept {
    return std::apply([&](auto&... stage) { return (std::size_t{0} + ... + count(stage)); },
                      stages);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
