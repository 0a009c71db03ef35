#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

#include "dry_allpass.hpp"
#include "stage.hpp"

STEREOFIELD_DETAIL_BEGIN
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

  /// The index of the first stage that is not a meter, which is the one to take mono.
  static constexpr std::size_t first_processor = [] {
    std::size_t count = 0;
    for (const bool is_meter : {MeterStage<Stages>..., false}) {
      if (!is_meter) {
        break;
      }
      ++count;
    }
    return count;
  }();

  /// This is mutable, since a user's stage need not make its queries const.
  mutable std::tuple<Stages...> stages{};
  DryAllpasses<T, Stages...> dry_allpasses{};
  bool enabled = true; ///< While it is false, the stages' glides stand still.

  /// Every stage is prepared, even after one has refused.
  bool prepare(double rate) {
    bool accepted = true;
    each(
        [&](auto& stage, auto /*index*/) { accepted = prepare_stage<T>(stage, rate) && accepted; });
    return accepted;
  }

  void reset() noexcept {
    each([](auto& stage, auto /*index*/) { reset_stage(stage); });
    dry_allpasses.reset();
  }

  /// Resets all but the meters, which have gone on measuring in the bypass.
  void forget_audio() noexcept {
    each([]<class Candidate>(Candidate& stage, auto /*index*/) {
      if constexpr (NestedChain<Candidate>) {
        as_chain(stage).forget_audio();
      } else if constexpr (!MeterStage<Candidate>) {
        reset_stage(stage);
      }
    });
    dry_allpasses.reset();
  }

  void set_glide_ms(double ms) noexcept {
    each([&](auto& stage, auto /*index*/) { set_stage_glide_ms(stage, ms); });
  }

  void snap() noexcept {
    each([](auto& stage, auto /*index*/) { snap_stage(stage); });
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

  /// A chain hands its block on in pieces. It calls this before and after them, for the meters that
  /// report on a whole block.
  STEREOFIELD_INLINE void mark_block([[maybe_unused]] BlockEdge edge) noexcept {
    each([&]<class Candidate>([[maybe_unused]] Candidate& stage, auto /*index*/)
             STEREOFIELD_INLINE_LAMBDA {
               if constexpr (NestedChain<Candidate>) {
                 as_chain(stage).stages_.mark_block(edge);
               } else if constexpr (ReportsOnBlocks<Candidate>) {
                 stage.mark_block(edge);
               }
             });
  }

  /// Runs all but the output's meters, from `in` to `out`, which may be the same memory. With
  /// `IsMono`, the two channels of `in` are the same.
  template <bool IsMono>
  STEREOFIELD_INLINE void run(Planar<const T> in, Planar<T> out) noexcept {
    each<0, output_meters>(
        [&]<class Candidate>(Candidate& stage, auto index) STEREOFIELD_INLINE_LAMBDA {
          if constexpr (MeterStage<Candidate>) {
            run_meters_of(stage, in);
          } else {
            if constexpr (IsMono && decltype(index)::value == first_processor &&
                          TakesMonoBlock<Candidate, T>) {
              stage.process_mono(std::span<const T>(in.left, in.frames), out);
            } else {
              run_processor(stage, in, out);
            }
            in = out;
          }
        });
    copy_unless_in_place(in, out);
  }

  STEREOFIELD_INLINE void run_output_meters([[maybe_unused]] Planar<const T> audio) noexcept {
    each<output_meters>([&](auto& stage, auto /*index*/)
                            STEREOFIELD_INLINE_LAMBDA { run_meters_of(stage, audio); });
  }

  /// Runs only the meters, those of nested chains too.
  void run_meters([[maybe_unused]] Planar<const T> audio) noexcept {
    each([&](auto& stage, auto /*index*/) { run_meters_of(stage, audio); });
  }

private:
  template <class Candidate>
  STEREOFIELD_INLINE void run_meters_of([[maybe_unused]] Candidate& stage,
                                        [[maybe_unused]] Planar<const T> audio) noexcept {
    if constexpr (NestedChain<Candidate>) {
      as_chain(stage).run_as_meter(audio);
    } else if constexpr (MeterStage<Candidate>) {
      stage.process(audio);
    }
  }

  /// Calls `visit(stage, index)`, with the index as a constant.
  template <std::size_t First = 0, std::size_t End = sizeof...(Stages)>
  STEREOFIELD_INLINE void each(const auto& visit) {
    [&]<std::size_t... Index>(std::index_sequence<Index...>) STEREOFIELD_INLINE_LAMBDA {
      (visit(std::get<First + Index>(stages), std::integral_constant<std::size_t, First + Index>{}),
       ...);
    }(std::make_index_sequence<End - First>{});
  }

  /// It saturates, so that a tail of `SIZE_MAX` stays endless.
  std::size_t sum(const auto& count) const noexcept {
    std::size_t total = 0;
    std::apply(
        [&](auto&... stage) {
          ((total += minimum<std::size_t>(count(stage), SIZE_MAX - total)), ...);
        },
        stages);
    return total;
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
