// Three ways to write the DAW's mixer by hand, built with -O3.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "ramped.hpp"
#include "tracks.hpp"

namespace bench {
namespace {

using Pair = std::array<double, 2>;

constexpr double eighth_turn = std::numbers::pi / 4;

/// A curve that remembers its segment.
struct Curve {
  Points points;
  std::size_t next = 1;

  /// Returns the value at a frame, and its step for each frame after that.
  Pair line_at(std::int64_t frame) {
    const double seconds = static_cast<double>(frame) / track_rate;
    next = points[next - 1][0] > seconds ? 1 : next;
    while (points[next][0] <= seconds) {
      ++next;
    }
    const auto [start, from] = points[next - 1];
    const double slope = (points[next][1] - from) / (points[next][0] - start);
    return {from + slope * (seconds - start), slope / track_rate};
  }

  [[nodiscard]] int frames_left(std::int64_t frame) const {
    return static_cast<int>(points[next][0] * track_rate - static_cast<double>(frame)) + 1;
  }
};

Pair library_sines(double pan) {
  return {std::cos((pan + 1) * eighth_turn), std::sin((pan + 1) * eighth_turn)};
}

/// The Taylor series around the center, to the precision of `double`.
Pair polynomial_sines(double pan) {
  const double angle = pan * eighth_turn;
  double even = 0;
  double odd = 0;
  static constexpr std::array terms = [] {
    std::array<double, 16> each{std::numbers::sqrt2 / 2};
    for (std::size_t n = 1; n < each.size(); ++n) {
      each.at(n) = each.at(n - 1) / static_cast<double>(n) * (n % 2 == 0 ? -1 : 1);
    }
    return each;
  }();
  for (std::size_t n = terms.size(); n > 0; n -= 2) {
    even = n == terms.size() ? terms[n - 2] : even * (angle * angle) + terms[n - 2];
    odd = n == terms.size() ? terms[n - 1] : odd * (angle * angle) + terms[n - 1];
  }
  return {even - odd * angle, even + odd * angle};
}

/// `Sines` gives the constant-power gains. Without `EveryFrame`, the law is worked out only at the
/// ends of each stretch, and the two gains are ramped.
template <Pair (*Sines)(double), bool EveryFrame>
struct Track {
  Track(Points pan_points, Points volume_points)
      : pan{std::move(pan_points)}, volume{std::move(volume_points)} {}

  void mix(const double* samples, std::int64_t first_frame, const Buffers<double>& b) {
    const auto frames = static_cast<int>(b.frames);
    for (int done = 0, count = 0; done < frames; done += count) {
      const std::int64_t frame = first_frame + done;
      const auto gains_at = [pans = pan.line_at(frame), volumes = volume.line_at(frame),
                             share = sine_share](int i) {
        const double position = pans[0] + pans[1] * i;
        const double gain = volumes[0] + volumes[1] * i;
        const Pair x{0.5 - position / 2, 0.5 + position / 2};
        const Pair sines = Sines(position);
        return Pair{gain * (x[0] + share * (sines[0] - x[0])),
                    gain * (x[1] + share * (sines[1] - x[1]))};
      };
      count = std::min({frames - done, pan.frames_left(frame), volume.frames_left(frame)});
      const Pair first = EveryFrame ? Pair{} : gains_at(0);
      const Pair last = EveryFrame ? Pair{} : gains_at(count);
      const Pair step{(last[0] - first[0]) / count, (last[1] - first[1]) / count};
      write<false, true>(
          b.out_left + done, b.out_right + done, 0, count, [&, from = samples + done](int i) {
            const Pair gains =
                EveryFrame ? gains_at(i) : Pair{first[0] + step[0] * i, first[1] + step[1] * i};
            return Pair{from[i] * gains[0], from[i] * gains[1]};
          });
    }
  }

  Curve pan;
  Curve volume;
  double sine_share = (std::pow(10, track_center_db / 20) - 0.5) / (std::sqrt(0.5) - 0.5);
};

const Cases cases([] {
  add_tracks<Track<library_sines, true>>("tracks_by_sines");
  add_tracks<Track<polynomial_sines, true>>("tracks_by_polynomial");
  add_tracks<Track<library_sines, false>>("tracks_by_ramps");
});

} // namespace
} // namespace bench
