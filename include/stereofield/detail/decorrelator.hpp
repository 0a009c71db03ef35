#pragma once

#include <array>
#include <concepts>
#include <cstddef>

#include "buffer.hpp"
#include "filters.hpp"
#include "math.hpp"
#include "range.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Gives a signal with the input's spectrum above 200 Hz and none of its waveform: a high-pass, a
/// delay, then four Schroeder allpasses. The delay removes the allpasses' direct path.
template <std::floating_point T>
class Decorrelator {
public:
  explicit Decorrelator(double sample_rate)
      : tuning_(butterworth<T>(200, sample_rate)), lines_(lay_out(sample_rate)),
        memory_(lines_.back().end) {}

  void reset() noexcept {
    high_pass_ = {};
    memory_.clear();
  }

  STEREOFIELD_INLINE Scalar<T> step(const Scalar<T>& in) noexcept {
    constexpr auto feedback = static_cast<T>(0.5);
    T& oldest = next_cell(lines_[0]);
    Scalar<T> signal = oldest;
    oldest = high_pass_.step(in, tuning_).value();
    for (std::size_t stage = 1; stage < lines_.size(); ++stage) {
      T& cell = next_cell(lines_[stage]);
      const Scalar<T> delayed = cell;
      const Scalar<T> fed = signal + delayed * feedback;
      signal = delayed - fed * feedback;
      cell = is_within(fed.value(), negligible<T>) ? 0 : fed.value();
    }
    return signal;
  }

private:
  /// A ring within `memory_`.
  struct Line {
    std::size_t begin;
    std::size_t end;
    std::size_t position;
  };

  /// The delay, then the allpasses. Picked by a search for equal left and right levels in every
  /// octave and third of an octave, from 32 kHz to 192 kHz, with a short tail.
  static constexpr std::array lengths_ms{6.3, 0.9, 1.1, 1.4, 1.5};
  using Lines = std::array<Line, lengths_ms.size()>;

  static Lines lay_out(double sample_rate) noexcept {
    Lines lines{};
    std::size_t begin = 0;
    for (std::size_t n = 0; n < lines.size(); ++n) {
      const std::size_t end = begin + maximum(nearest_frames(lengths_ms[n], sample_rate), 1);
      lines[n] = {begin, end, begin};
      begin = end;
    }
    return lines;
  }

  STEREOFIELD_INLINE T& next_cell(Line& line) noexcept {
    line.position = line.position + 1 == line.end ? line.begin : line.position + 1;
    return memory_.data()[line.position];
  }

  SvfTuning<Scalar<T>> tuning_;
  LinkwitzRileyHighPass<T> high_pass_;
  Lines lines_;
  Buffer<T> memory_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
