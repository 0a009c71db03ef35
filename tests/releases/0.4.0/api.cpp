// Uses every public name that release 0.4.0 added, as a user's program would.

#include <stereofield/fwd.hpp>

// This needs only the declarations.
bool is_declared(stereofield::VoiceMixer<float>* mixer, stereofield::LevelMeter<double>* meter,
                 stereofield::Levels<float>* levels, stereofield::Level<float>* level,
                 stereofield::Position<float>* position, stereofield::Falloff<float>* falloff,
                 stereofield::PanAndGain<float>* place);

#include <array>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <span>
#include <string>
#include <type_traits>

#include <stereofield/level_meter.hpp>
#include <stereofield/position.hpp>
#include <stereofield/stereofield.hpp>
#include <stereofield/voice_mixer.hpp>

STEREOFIELD_EXTERN(stereofield::LevelMeter<float>);
STEREOFIELD_INSTANTIATE(stereofield::LevelMeter<float>);

namespace {
namespace sf = stereofield;

static_assert(STEREOFIELD_VERSION >= 400);
static_assert(sf::VoiceSource<std::span<float> (*)(std::size_t, std::span<float>), float> &&
              sf::VoiceSource<std::span<std::int16_t> (*)(std::size_t, std::span<float>), float>);
static_assert(std::is_trivially_copyable_v<sf::Levels<float>> &&
              std::is_nothrow_move_constructible_v<sf::VoiceMixer<float>>);

/// A user's stage, with the calls that a chain did not take before.
template <class T>
struct Echo {
  std::size_t most_frames = 0;
  int latency_frames = 0;
  int tail_frames = 9;

  void prepare(double /*rate*/, std::size_t frames) { most_frames = frames; }
  static void process(sf::Planar<T> /*audio*/) {}
  static void process_mono(std::span<const T> in, sf::Planar<T> out) {
    sf::StereoMatrix<T>::invert_right().process(sf::Planar{in, in}, out);
  }
  static int max_tail_frames() { return 11; }
};

template <class T>
struct Counter {
  static constexpr bool is_meter = true;
  std::size_t frames = 0;

  void process(sf::Planar<const T> audio) { frames += audio.frames; }
};

template <class T>
class Program {
public:
  void run() {
    voices();
    places();
    levels();
    chain();
    pointers();
  }

private:
  static constexpr std::size_t frames = 3000;
  static constexpr double rounding = sizeof(T) == 4 ? 2e-6 : 1e-11;
  static constexpr const char* exact = "=";

  template <class Tolerance, class... Values>
  static void print(const std::string& what, Tolerance tolerance, Values... found) {
    std::cout << what << (sizeof(T) == 4 ? ".float " : ".double ") << tolerance;
    ((std::cout << ' ' << found), ...) << '\n';
  }

  static void print_range(const std::string& what, const auto& range) {
    print("range." + what, exact, range.low, range.high, range.initial);
  }

  void print_audio(const std::string& what) const {
    print(what, rounding, left_[100], right_[100], left_.back(), right_.back());
  }

  /// The next noise, in steps of 2^-15.
  sf::Planar<T> noise() {
    for (std::size_t i = 0; i < frames; ++i) {
      state_ = state_ * 1'664'525U + 1'013'904'223U;
      pcm_[i] = static_cast<std::int16_t>(state_ >> 16U);
      mono_[i] = static_cast<T>(pcm_[i]) / 32'768;
      left_[i] = mono_[i] / 2;
      right_[i] = static_cast<T>(static_cast<std::int8_t>(state_ >> 8U)) / 256;
    }
    return {left_, right_};
  }

  /// Plays `samples` from their start on every voice.
  static auto from_start(const auto& samples) {
    return [&samples, done = std::array<std::size_t, 3>{}](std::size_t voice,
                                                           std::span<T> room) mutable {
      done.at(voice) += room.size();
      return std::span(samples).subspan(done.at(voice) - room.size(), room.size());
    };
  }

  void voices() {
    using Mixer = sf::VoiceMixer<T>;
    Mixer mixer(3);
    mixer.set_glide_ms(5);
    const bool prepared = mixer.prepare(44'100);
    mixer.set_pan(0, static_cast<T>(-0.5));
    mixer.set_gain(0, static_cast<T>(0.5));
    mixer.set_send(0, static_cast<T>(0.25));
    mixer.start(0);
    mixer.start(2, 10);
    print("voices.settings", exact, prepared, mixer.size(), Mixer::max_size, mixer.glide_ms(),
          mixer.pan(0), mixer.gain(0), mixer.send(0), mixer.is_playing(1), mixer.is_gliding(),
          mixer.level(0), mixer.latency_frames(), mixer.tail_frames(), mixer.max_tail_frames());

    std::array<T, frames> send{};
    const std::size_t done = mixer.mix(noise(), send, from_start(mono_));
    print_audio("voices.mix");
    print("voices.send", rounding, done, send.back(), mixer.level(2));

    mixer.set_pan(0, 1);
    mixer.stop(2, 20);
    mixer.mix(noise(), from_start(pcm_));
    print_audio("voices.pcm");

    mixer.reset();
    mixer.set_headphones(1);
    mixer.start(0);
    mixer.mix(noise(), from_start(mono_));
    print_audio("voices.headphones");
    mixer.stop(0);
    mixer.snap();
    print("voices.stopped", exact, mixer.headphones(), mixer.is_playing(0), mixer.is_playing(2));

    print_range("voice_pan", Mixer::pan_range);
    print_range("voice_gain", Mixer::gain_range);
    print_range("voice_send", Mixer::send_range);
    print_range("headphones", Mixer::headphones_range);
    print_range("voice_glide", Mixer::glide_ms_range);
    print_range("fade", Mixer::fade_ms_range);
  }

  static void places() {
    const sf::PanAndGain<T> distant =
        sf::pan_and_gain(sf::Position<T>{.right = 3, .ahead = 4, .up = 12},
                         sf::Falloff<T>{.radius = 2, .rolloff = 3});
    const auto [pan, gain] = sf::pan_and_gain<T>({static_cast<T>(-0.5), 0, 0});
    print("places", rounding, distant.pan, distant.gain, pan, gain);
    print("decibels", rounding, sf::db_from_gain(static_cast<T>(-0.5)), sf::db_from_gain(10),
          sf::gain_from_db(-20));
  }

  void levels() {
    sf::LevelMeter<T> meter;
    const bool prepared = meter.prepare(44'100);
    meter.set_window_ms(100);
    meter.set_fall_db_per_second(0);
    meter.set_averaging(sf::Averaging::since_reset);
    meter.process(sf::Frame<T>{0, 0});
    const std::size_t done = meter.process(noise());
    const auto [left, right, mid, side] = meter.levels();
    const sf::Level<T> level = meter.levels().left;
    print("levels", 1e-4, prepared, done, meter.window_ms(), meter.fall_db_per_second(),
          meter.averaging() == sf::Averaging::since_reset, level.rms_db, left.peak_db, right.rms_db,
          mid.peak_db, side.rms_db);
    meter.reset();
    print_range("level_window", sf::LevelMeter<T>::window_ms_range);
    print_range("fall", sf::LevelMeter<T>::fall_db_per_second_range);

    sf::PositionMeter<T> positions;
    positions.process(noise());
    print("inverted_power", 1e-4, positions.inverted_power_share());
  }

  void chain() {
    using Chain = sf::Chain<T, Echo<T>, sf::MonoChecker<T>, Counter<T>>;
    Chain stages;
    stages.prepare(48'000);
    stages.process_mono(mono_, noise());
    print_audio("chain.mono");
    print("chain.stages", exact, Chain::max_stage_frames, stages.template get<0>().most_frames,
          stages.tail_frames(), stages.max_tail_frames(), stages.template get<2>().frames,
          stages.template get<1>().report().has_phase_issues);
    print("max_tails", exact, sf::HaasWidener<T>{}.max_tail_frames(),
          sf::PhaseWidener<T>{}.max_tail_frames(), sf::StereoWidth<T>{}.max_tail_frames());
  }

  void pointers() {
    sf::Panner<T> panner;
    panner.set_pan(static_cast<T>(0.25));
    noise();
    panner.process_mono(mono_.data(), left_.data(), right_.data(), frames);
    panner.process(left_.data(), right_.data(), static_cast<int>(frames));
    sf::MidSide<T>{}.encode(left_.data(), right_.data(), frames);
    sf::StereoMatrix<T>::swap().process(left_.data(), right_.data(), frames);
    sf::MidSide<T>{}.decode(left_.data(), right_.data(), frames);
    print_audio("pointers");
    print("pointers.meter", 1e-5,
          sf::CorrelationMeter<T>{}.process(left_.data(), right_.data(), frames));
  }

  std::uint32_t state_ = 1;
  std::array<T, frames> left_{};
  std::array<T, frames> right_{};
  std::array<T, frames> mono_{};
  std::array<std::int16_t, frames> pcm_{};
};

} // namespace

int main() {
  std::cout.precision(17);
  Program<float>{}.run();
  Program<double>{}.run();
}
