#pragma once

#include <concepts>
#include <cstddef>
#include <cstring>

#include "../block/buffer.hpp"
#include "../block/frames.hpp"
#include "../motion/ramp.hpp"
#include "../motion/time.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The ramps that end the sounds of stolen voices. The old sound's last output falls to zero in a
/// straight line, so that there is no step, and the voice is free for the new sound at once.
template <std::floating_point T>
class StealRamps {
public:
  enum Channel : std::size_t { left, right, left_bass, right_bass, send, channels };

  /// Call `clear` after it.
  void prepare(double rate) {
    longest_ = nearest_frames(10, rate);
    sums_.resize(channels * longest_);
  }

  /// The frames of a ramp for bass.
  [[nodiscard]] std::size_t longest() const noexcept { return longest_; }
  [[nodiscard]] STEREOFIELD_INLINE bool is_heard() const noexcept { return position_ < end_; }

  void clear() noexcept { position_ = end_ = 0; }

  /// Adds a ramp from a last output, over the next frames. A bad output counts as silence.
  void add(std::size_t channel, T last, std::size_t frames) noexcept {
    if (!is_within(last, static_cast<T>(loudest_sample)) || equal(last, 0)) {
      return;
    }
    extend(frames);
    const T step = -last / static_cast<T>(frames + 1);
    for (std::size_t done = 0; done < frames; done += longest_pass<T>) {
      const ChannelStream<T> sum{sum_of(channel) + done};
      map(minimum(frames - done, longest_pass<T>), Add{}, sum, sum,
          Line<T>{0, step, static_cast<T>(frames - done)});
    }
  }

  /// Adds the next frames to the buses, of which some may be null.
  void mix(std::size_t frames, const Array<T*, channels>& buses) noexcept {
    const std::size_t count = minimum(frames, end_ - position_);
    for (std::size_t channel = 0; channel < channels; ++channel) {
      if (const ChannelStream<T> bus{buses[channel]}; bus.samples != nullptr) {
        map(count, Add{}, bus, bus, ChannelStream<T>{sum_of(channel) + position_});
      }
    }
    position_ += count;
  }

private:
  struct Add {
    static constexpr bool baseline_only = true;

    template <class P>
    STEREOFIELD_INLINE P operator()(const P& a, const P& b) const noexcept {
      return a + b;
    }
  };

  [[nodiscard]] T* sum_of(std::size_t channel) noexcept {
    return sums_.data() + channel * longest_;
  }

  /// Moves what is left of earlier ramps to the front, and pads it with zeros to this length.
  void extend(std::size_t frames) noexcept {
    const std::size_t rest = end_ - position_;
    end_ = maximum(rest, frames);
    for (std::size_t channel = 0; channel < channels; ++channel) {
      if (position_ > 0) {
        std::memmove(sum_of(channel), sum_of(channel) + position_, rest * sizeof(T));
      }
      set_to_zero(sum_of(channel) + rest, end_ - rest);
    }
    position_ = 0;
  }

  std::size_t longest_ = 0;
  Buffer<T> sums_;
  std::size_t position_ = 0;
  std::size_t end_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
