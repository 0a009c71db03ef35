// The user's side.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "rows.hpp"

namespace bench::calls {
namespace {

using Pair = std::array<float, 2>;
using Four = std::array<float, 4>;

template <class T = float, bool Adds = false, class GainsOf, class Mix>
Runner ramped(bool moves, GainsOf gains_of, Mix mix) {
  return runner<T>(
      moves, Ramped<T, GainsOf, Mix, Adds>{gains_of, mix},
      [](auto& loop, T knob, const Block<T>& block) { loop.template run<false>(knob, block); });
}

/// A loop without state, in which `Formula` takes the block and a frame's index.
template <class Formula>
[[gnu::noinline]] void run_plain(const Block<float>& buffers) {
  const Block<float> block = buffers;
  write<false>(block.out_left, block.out_right, 0, block.frames,
               [&](int i) { return Formula{}(block, i); });
}

template <class Formula>
Runner plain(Formula /*formula*/) {
  return runner(false, 0, [](int, float, const Block<float>& block) { run_plain<Formula>(block); });
}

constexpr auto sine = []<class T>(T x) { return std::sin(x * std::numbers::pi_v<T> / 2); };
constexpr auto sine_4_5db = [](auto x) { return sine(x) * std::sqrt(sine(x)); };
constexpr auto balanced = [](float x) { return std::min(2 * x, 1.0F); };

template <class T>
std::array<T, 2> gains_by(const auto& curve, T pan, T gain = 1) {
  return {gain * curve((1 - pan) / 2), gain * curve((1 + pan) / 2)};
}

constexpr auto on_mono = [](auto /*in*/, auto mono, auto gains) {
  return std::array{mono * gains[0], mono * gains[1]};
};
constexpr auto by_matrix = [](Pair in, float, Four m) {
  return Pair{in[0] * m[0] + in[1] * m[1], in[0] * m[2] + in[1] * m[3]};
};

Pair with_mid_and_side(Pair in, float mid_gain, float side_gain) {
  const float mid = (in[0] + in[1]) * mid_gain;
  const float side = (in[0] - in[1]) * side_gain;
  return {mid + side, mid - side};
}

Runner pan(bool moves, auto curve) {
  return ramped(moves, [=](float knob) { return gains_by(curve, knob); }, on_mono);
}

Runner stereo_pan(auto curve) {
  return ramped(
      true, [=](float knob) { return gains_by(curve, knob, 1 / curve(0.5F)); },
      [](Pair in, float, Pair gains) { return Pair{in[0] * gains[0], in[1] * gains[1]}; });
}

template <class T>
Runner voice(bool moves, auto curve) {
  return ramped<T, true>(moves, [=](T knob) { return gains_by(curve, knob, knob); }, on_mono);
}

Runner width(bool moves, bool compensated) {
  const auto gains_of = [=](float knob) {
    const float gain = compensated ? std::sqrt(0.5F / (1 + (1 + knob) * (1 + knob))) : 0.5F;
    return Pair{gain, gain * (1 + knob)};
  };
  return ramped(moves, gains_of, [](Pair in, float, Pair gains) {
    return with_mid_and_side(in, gains[0], gains[1]);
  });
}

/// The width, the balance and the dry/wet mix are folded into one matrix.
Runner strip(bool moves, float mix) {
  const auto gains_of = [=](float knob) {
    const auto [own, other] = with_mid_and_side({1, 0}, 0.5F, (1 + knob) / 2);
    const auto [left, right] = gains_by(balanced, knob, mix);
    return Four{left * own + 1 - mix, left * other, right * other, right * own + 1 - mix};
  };
  return ramped(moves, gains_of, by_matrix);
}

/// Three biquads, whose coefficients follow the cutoff every 32 frames.
struct Biquads {
  float hz = 120;
  float gain = 0;
  Pair poles{};
  std::array<Pair, 3> states{};

  float filter(Pair& state, float in, const std::array<float, 3>& zeros) const {
    const float out = zeros[0] * in + state[0];
    state = {zeros[1] * in - poles[0] * out + state[1], zeros[2] * in - poles[1] * out};
    return out;
  }

  [[gnu::noinline]] static void run(Biquads& kept, float knob, const Block<float>& block) {
    Biquads f = kept;
    for (int first = 0; first < block.frames; first += 32) {
      if (f.gain == 0 || std::abs(400 * knob - f.hz) > 0.01F) {
        f.hz += (400 * knob - f.hz) / 30;
        const float g = std::tan(std::numbers::pi_v<float> * f.hz / 48'000);
        const float damping = std::numbers::sqrt2_v<float> * g;
        f.gain = 1 / (1 + damping + g * g);
        f.poles = {2 * (g * g - 1) * f.gain, (1 - damping + g * g) * f.gain};
      }
      const std::array high_pass{f.gain, -2 * f.gain, f.gain};
      const std::array allpass{f.poles[1], f.poles[0], 1.0F};
      for (int i = first; i < std::min(first + 32, block.frames); ++i) {
        const auto [left, right] = read<false>(block, i);
        const float mid = f.filter(f.states[0], (left + right) / 2, allpass);
        const float once = f.filter(f.states[1], (left - right) / 2, high_pass);
        const float side = f.filter(f.states[2], once, high_pass);
        block.out_left[i] = mid + side;
        block.out_right[i] = mid - side;
      }
    }
    kept = f;
  }
};

/// One segment of a curve, with no search for it.
[[gnu::noinline]] void render_line(const std::array<double, 3>& line, float /*knob*/,
                                   const Block<float>& block) {
  const auto [first_frame, start, step] = line;
  for (int i = 0; i < block.frames; ++i) {
    block.out_left[i] = static_cast<float>(start + (first_frame + i) * step);
  }
}

Pair panned(float sample, float pan) {
  return on_mono(0, sample, polynomial_gains(pan));
}

} // namespace

Rows loop_rows() {
  const auto web_audio = [](float pan) { return Four{sine(1 - pan), 0, sine(pan), 1}; };
  const auto rotate = [](Pair in, float, Pair arc) {
    return Pair{in[0] * arc[0] - in[1] * arc[1], in[0] * arc[1] + in[1] * arc[0]};
  };
  const auto pan_values = [](const Block<float>& block, int i) {
    return panned(block.in_left[i], block.mono[i]);
  };
  const auto width_values = [](const Block<float>& block, int i) {
    return with_mid_and_side(read<false>(block, i), 0.5F, block.mono[i] / 2);
  };
  const auto pan_frame = [](int, float sample, float, float control) {
    return panned(sample, std::clamp(control, -1.0F, 1.0F));
  };
  const auto smoothed_frame = [](float& pan, float sample, float, float control) {
    return panned(sample, pan += (std::clamp(control, -1.0F, 1.0F) - pan) * (1.0F / 96));
  };
  const auto width_frame = [](int, float left, float right, float control) {
    return with_mid_and_side({left, right}, 0.5F, std::clamp(1 + control, 0.0F, 2.0F) / 2);
  };
  return {
      {"pan", pan(false, sine)},
      {"pan_moves", pan(true, sine)},
      {"sine_4_5db_moves", pan(true, sine_4_5db)},
      {"sine_6db_moves", pan(true, [](float x) { return sine(x) * sine(x); })},
      {"square_root_moves", pan(true, [](float x) { return std::sqrt(x); })},
      {"juce_moves", stereo_pan(balanced)},
      {"center_unity_moves", stereo_pan(sine)},
      {"web_audio_moves", ramped(true, web_audio, by_matrix)},
      {"voice", voice<float>(false, sine)},
      {"voice_moves", voice<float>(true, sine)},
      {"double_voice_moves", voice<double>(true, sine)},
      {"double_sine_4_5db_moves", voice<double>(true, sine_4_5db)},
      {"width", width(false, false)},
      {"width_moves", width(true, false)},
      {"compensated_width_moves", width(true, true)},
      {"rotation_moves", ramped(
                             true, [](float x) { return Pair{sine(1 - x), sine(x)}; }, rotate)},
      {"strip", strip(false, 1)},
      {"strip_moves", strip(true, 1)},
      {"half_wet_strip", strip(false, 0.5F)},
      {"bass_mono", runner(false, Biquads{}, Biquads::run)},
      {"bass_mono_moves", runner(true, Biquads{}, Biquads::run)},
      {"pan_values", plain(pan_values)},
      {"width_values", plain(width_values)},
      {"curve", runner(false, std::array{1000.0, -1.0, 1.0 / 48'000}, render_line)},
      {"pan_frames", by_frames(0, pan_frame)},
      {"smoothed_pan_frames", by_frames(0.0F, smoothed_frame)},
      {"width_frames", by_frames(0, width_frame)},
  };
}

} // namespace bench::calls
