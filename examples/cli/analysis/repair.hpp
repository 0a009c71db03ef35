#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <stereofield/channel_aligner.hpp>
#include <stereofield/matrix.hpp>

#include "audio/reader.hpp"
#include "powers.hpp"

namespace cli {

/// One channel to both.
constexpr stereofield::StereoMatrix<double> take(Side side) {
  return side == left_side ? stereofield::StereoMatrix<double>{1, 0, 1, 0}
                           : stereofield::StereoMatrix<double>{0, 1, 0, 1};
}

/// A fault that `route` can undo.
struct Repair {
  std::optional<Side> dead{};
  bool inverted = false;
  double offset_frames = 0;

  [[nodiscard]] bool empty() const { return !dead && !inverted && offset_frames == 0; }

  [[nodiscard]] stereofield::StereoMatrix<double> matrix() const {
    using Matrix = stereofield::StereoMatrix<double>;
    return dead ? take(other(*dead)) : inverted ? Matrix::invert_right() : Matrix{};
  }
};

/// Undoes an offset, and then mixes the channels. All routers have the same latency, so one that
/// changes nothing gives the input in step with another's output.
class Router {
public:
  static constexpr double longest_offset_ms = 100;

  Router(int sample_rate, double offset_frames, const stereofield::StereoMatrix<double>& matrix)
      : matrix_(matrix) {
    aligner_.prepare(sample_rate, longest_offset_ms);
    aligner_.set_offset_frames(offset_frames);
  }
  explicit Router(int sample_rate, const Repair& repair = {})
      : Router(sample_rate, repair.offset_frames, repair.matrix()) {}

  /// This is less than was asked for if that was beyond the longest offset.
  [[nodiscard]] double offset_frames() const { return aligner_.offset_frames(); }
  [[nodiscard]] std::size_t latency_frames() const { return aligner_.latency_frames(); }

  /// The result is valid until the next call.
  Block operator()(Block in) {
    samples_.resize(2 * in.frames);
    const Block out{samples_};
    aligner_.process(in, out);
    matrix_.process(out);
    return out;
  }

private:
  stereofield::ChannelAligner<double> aligner_;
  stereofield::StereoMatrix<double> matrix_;
  std::vector<double> samples_;
};

} // namespace cli
