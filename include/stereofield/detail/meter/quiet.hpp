#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../block/streams.hpp"
#include "power_sums.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Counts the frames since each channel last had sound, exactly for any block split. Sound is a
/// sample above -140 dBFS, or where DC is removed, any change.
template <std::floating_point T>
class QuietFrames {
public:
  [[nodiscard]] std::uint64_t left() const noexcept { return counts_[0]; }
  [[nodiscard]] std::uint64_t right() const noexcept { return counts_[1]; }

  /// Skips the search if the block is all zero, which `sums` shows, or if its last frame is
  /// audible.
  template <class In>
  STEREOFIELD_INLINE void add(const In& in, std::size_t frames, const PowerSums<Wide<T>>& sums,
                              bool without_dc) noexcept {
    const Frame<T> last = frame_at(in, frames - 1);
    if (!without_dc && is_valid_frame(last) &&
        minimum(magnitude(last.left), magnitude(last.right)) > faintest) [[likely]] {
      counts_ = {};
    } else {
      search(in.from(0), frames, {without_dc || sums.ll > 0, without_dc || sums.rr > 0},
             without_dc);
    }
  }

private:
  static constexpr auto faintest = static_cast<T>(1e-7L);

  template <class In>
  STEREOFIELD_NOINLINE void search(In in, std::size_t frames, Array<bool, 2> may_sound,
                                   bool without_dc) noexcept {
    for (std::size_t channel = 0; channel < 2; ++channel) {
      const auto sample = [&](std::size_t i) {
        const Frame<T> frame = frame_at(in, i);
        return !is_valid_frame(frame) ? 0 : channel == 0 ? frame.left : frame.right;
      };
      const auto sounds = [&](std::size_t i) {
        return without_dc ? !equal(sample(i), i > 0 ? sample(i - 1) : latest_[channel])
                          : magnitude(sample(i)) > faintest;
      };
      std::size_t end = may_sound[channel] ? frames : 0;
      while (end > 0 && !sounds(end - 1)) {
        --end;
      }
      counts_[channel] = end > 0 ? frames - end : counts_[channel] + frames;
      latest_[channel] = sample(frames - 1);
    }
  }

  Array<std::uint64_t, 2> counts_{};
  Array<T, 2> latest_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
