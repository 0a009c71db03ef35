#pragma once

#include <concepts>
#include <cstddef>

#include "../frame.hpp"
#include "../views.hpp"
#include "glide.hpp"
#include "range.hpp"
#include "streams.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The life cycle and calls of a processor with one gliding setting and feedback. Each frame needs
/// the one before, so blocks run frame by frame.
///
/// A `Filter` is built from a sample rate. It has `range`, `reset()` and `step(frame,
/// setting)`.
template <std::floating_point T, class Filter>
class Recursive {
public:
  /// False, with nothing changed, unless the rate is from 1 kHz to 1536 kHz.
  bool prepare(double sample_rate) {
    if (!is_valid_sample_rate(sample_rate)) {
      return false;
    }
    filter_ = Filter(sample_rate);
    glide_.prepare(sample_rate);
    return true;
  }

  void reset() noexcept {
    filter_.reset();
    glide_.reset();
  }

  /// 0 (default) to 10000. A glide under way keeps its pace.
  void set_glide_ms(double ms) noexcept { glide_.set_time_ms(ms); }
  [[nodiscard]] double glide_ms() const noexcept { return glide_.time_ms(); }

  STEREOFIELD_INLINE Frame<T> process(Frame<T> frame) noexcept {
    return filter_.step(frame, glide_.next());
  }

  /// Returns the frames done: the shorter view's.
  template <StereoInput<T> In, StereoOutput<T> Out>
  std::size_t process(In in, Out out) noexcept {
    const std::size_t frames = minimum(in.frames, out.frames);
    for (std::size_t i = 0; i < frames; ++i) {
      writer(out).store(i, to_stereo(process(frame_at(reader(in), i))));
    }
    return frames;
  }

  template <StereoOutput<T> InOut>
  std::size_t process(InOut in_out) noexcept {
    return process(in_out, in_out);
  }

protected:
  Recursive() = default;

  [[nodiscard]] T setting() const noexcept { return glide_.target(); }
  void set_setting(T value) noexcept { glide_.set(Filter::range.accept(value, setting())); }

private:
  Glide<T> glide_{Filter::range.initial};
  Filter filter_{default_sample_rate};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
