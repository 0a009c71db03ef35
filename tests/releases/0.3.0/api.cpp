// Uses every public name that release 0.3.0 added, as a user's program would.

#include <stereofield/fwd.hpp>

// This needs only the declarations.
bool is_declared(stereofield::Chain<float, stereofield::Panner<float>>* chain,
                 stereofield::PositionMap<double>* map, stereofield::Range<float>* range);

#include <array>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <span>
#include <string>
#include <type_traits>
#include <utility>

#include <stereofield/center_extractor.hpp>
#include <stereofield/chain.hpp>
#include <stereofield/decibels.hpp>
#include <stereofield/position_meter.hpp>
#include <stereofield/processor.hpp>
#include <stereofield/range.hpp>
#include <stereofield/stereofield.hpp>

STEREOFIELD_EXTERN(stereofield::MultibandWidth<float, 3>);
STEREOFIELD_INSTANTIATE(stereofield::MultibandWidth<float, 3>);
STEREOFIELD_INSTANTIATE(stereofield::Chain<double, stereofield::StereoWidth<double>>);

namespace {
namespace sf = stereofield;

static_assert(STEREOFIELD_VERSION >= 300);
static_assert(sf::PcmSample<const std::int16_t> && sf::InterleavedSample<std::int16_t> &&
              sf::MonoPcm<std::array<std::int16_t, 2>> && !sf::MonoPcm<std::array<float, 2>> &&
              sf::StereoOutput<sf::Interleaved<std::int16_t>, float> &&
              sf::StereoInput<sf::Interleaved<const std::int16_t>, double>);
static_assert(std::is_trivially_copyable_v<sf::Panner<float>> &&
              std::is_trivially_copyable_v<sf::PositionMap<float>> &&
              std::is_nothrow_move_constructible_v<sf::Chain<float, sf::PhaseWidener<float>>>);
static_assert(noexcept(std::declval<sf::Panner<float>&>().prepare(1)) &&
              noexcept(std::declval<sf::BandMeter<float>&>().prepare(1)) &&
              !noexcept(std::declval<sf::CenterExtractor<float>&>().prepare(1)));

/// A user's stage, with every optional call.
template <class T>
struct Trim {
  T gain = 1;
  double glide_ms = 0;
  int snaps = 0;

  static bool prepare(double rate) { return rate < 100'000; }
  static void reset() {}
  void process(sf::Planar<T> audio) const { sf::StereoMatrix<T>::gains(gain, gain).process(audio); }
  [[nodiscard]] static int latency_frames() { return 0; }
  [[nodiscard]] static int tail_frames() { return 7; }
  void set_glide_ms(double ms) { glide_ms = ms; }
  void snap() { ++snaps; }
  [[nodiscard]] static bool is_gliding() { return false; }
};

template <class T>
class Program {
public:
  void run() {
    views();
    voices();
    bases();
    ranges();
    chain();
    center();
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

  void print_audio(const std::string& what, double tolerance = rounding) const {
    print(what, tolerance, left_[100], right_[100], left_.back(), right_.back());
  }

  /// The next noise, in steps of 2^-15.
  sf::Planar<T> noise() {
    const auto next = [&] {
      state_ = state_ * 1'664'525U + 1'013'904'223U;
      return static_cast<std::int16_t>(static_cast<int>(state_ >> 18U) - 0x2000);
    };
    for (std::size_t i = 0; i < frames; ++i) {
      pcm_[i] = next();
      left_[i] = static_cast<T>(pcm_[i]) / 0x8000;
      right_[i] = static_cast<T>(next()) / 0x8000 + left_[i];
      pans_[i] = static_cast<T>(i) / 4096;
    }
    return {left_, right_};
  }

  void views() {
    const std::array<T*, 2> channels{left_.data(), right_.data()};
    noise();
    const sf::Planar<T> hosts{channels.data(), 200};
    hosts.subview(100, 1).clear();
    const sf::Interleaved<std::int16_t> pairs{pcm_};
    pairs.subview(1499).clear();
    sf::StereoMatrix<T>::swap().process(pairs);
    print("views", exact, hosts.subview(150).frames, left_[100], pcm_[0], pcm_.back(),
          sf::Planar<T>{static_cast<T* const*>(nullptr), 9}.frames);
    print("decibels", rounding, sf::gain_from_db(T{-6}), sf::gain_from_db(20));
  }

  void voices() {
    sf::Panner<T> panner;
    panner.set_glide_ms(20);
    panner.set_gain(0);
    panner.snap();
    panner.set_gain(2);
    const bool gliding = panner.is_gliding();
    const sf::Planar<T> bus = noise();
    panner.mix(bus, bus);
    panner.mix_mono(pcm_, bus);
    panner.mix_mono({pcm_.data(), 200}, bus, {pans_.data(), 150});
    panner.mix(bus, bus, pans_);
    print_audio("mix", 4 * rounding);
    panner.process_mono(pcm_, bus, pans_);
    panner.process(bus, pans_);
    print_audio("pans", 4 * rounding);
    print("gain", exact, panner.gain(), gliding, panner.is_gliding(), panner.process_mono({}, bus),
          panner.latency_frames(), panner.tail_frames());

    sf::MultibandWidth<T, 3> bands;
    bands.set_keep_mid(true);
    bands.set_width(2, 2);
    bands.process(noise());
    print_audio("keep_mid");
  }

  template <class Self>
  void by_processor(const std::string& what, sf::Processor<T, Self>& processor) {
    processor.set_glide_ms(5);
    processor.reset();
    processor.snap();
    const std::size_t done = processor.process(noise());
    const sf::Frame<T> frame = processor.process(sf::Frame<T>{1, 0});
    print(what, rounding, done, frame.left, processor.glide_ms(), processor.is_gliding(),
          sf::Processor<T, Self>::glide_ms_range.high);
  }

  template <class Self>
  void by_automatable(const std::string& what, sf::Automatable<T, Self>& processor) {
    processor.process(noise(), pans_);
    print_audio(what);
  }

  template <class Base>
  void by_takes_mono(const std::string& what, sf::TakesMono<T, Base>& processor) {
    const sf::Planar<T> out = noise();
    processor.process_mono(left_, out);
    processor.process_mono({pcm_.data(), 101}, out);
    print(what, rounding, right_[100], right_.back(), processor.process_mono(1).right);
  }

  void bases() {
    sf::StereoWidth<T> width;
    sf::StereoRotator<T> rotator;
    sf::HaasWidener<T> haas;
    sf::PhaseWidener<T> phase;
    sf::MonoSafeWidener<T> safe;
    by_processor("base.width", width);
    by_processor("base.phase", phase);
    by_automatable("values.width", width);
    by_automatable("values.rotator", rotator);
    by_takes_mono("mono.haas", haas);
    by_takes_mono("mono.phase", phase);
    by_takes_mono("mono.safe", safe);
    print("tails", exact, haas.tail_frames(), phase.tail_frames(), phase.latency_frames());
  }

  template <class Real>
  static void print_range(const std::string& what, const sf::Range<Real>& range) {
    print("range." + what, exact, range.low, range.high, range.initial);
  }

  static void ranges() {
    print_range("pan", sf::Panner<T>::pan_range);
    print_range("gain", sf::Panner<T>::gain_range);
    print_range("crossfade", sf::Panner<T>::crossfade_ms_range);
    print_range("left_pan", sf::DualPanner<T>::left_pan_range);
    print_range("right_pan", sf::DualPanner<T>::right_pan_range);
    print_range("width", sf::StereoWidth<T>::width_range);
    print_range("compensation", sf::StereoWidth<T>::crossfade_ms_range);
    print_range("degrees", sf::StereoRotator<T>::degrees_range);
    print_range("radians", sf::StereoRotator<T>::radians_range);
    print_range("delay", sf::HaasWidener<T>::delay_ms_range);
    print_range("wet", sf::HaasWidener<T>::wet_gain_range);
    print_range("safe", sf::MonoSafeWidener<T>::amount_range);
    print_range("phase", sf::PhaseWidener<T>::amount_range);
    print_range("bass", sf::BassMono<T>::cutoff_hz_range);
    print_range("crossfeed", sf::Crossfeed<T>::cutoff_hz_range);
    print_range("feed", sf::Crossfeed<T>::feed_db_range);
    print_range("band", sf::MultibandWidth<T>::width_range);
    print_range("crossover", sf::MultibandWidth<T>::crossover_hz_range);
    print_range("offset", sf::ChannelAligner<T>::offset_frames_range);
    print_range("mix", sf::Chain<T>::mix_range);
    print_range("center.pan", sf::CenterExtractor<T>::pan_range);
    print_range("center.width", sf::CenterExtractor<T>::width_range);
    print_range("center.strength", sf::CenterExtractor<T>::strength_range);
    print_range("center.low", sf::CenterExtractor<T>::low_hz_range);
    print_range("center.gain", sf::CenterExtractor<T>::center_gain_range);
    print_range("center.rest", sf::CenterExtractor<T>::rest_gain_range);
    print_range("meter", sf::CorrelationMeter<T>::window_ms_range);
    print_range("threshold", sf::MonoChecker<T>::threshold_range);
    print_range("bands", sf::BandMeter<T>::window_ms_range);
    print_range("positions", sf::PositionMeter<T>::window_ms_range);
    print_range("finder", sf::DelayFinder<T>::window_ms_range);
    print_range("log", sf::PhaseLog<T>::min_duration_ms_range);
  }

  void chain() {
    using Inner = sf::Chain<T, sf::PhaseWidener<T>>;
    sf::Chain<T, Trim<T>, Inner, sf::CorrelationMeter<T>> stages{Trim<T>{2}, {}, {}};
    const bool refused = !stages.prepare(192'000);
    const bool prepared = stages.prepare(44'100);
    stages.set_glide_ms(3);
    stages.template get<Inner>().template get<0>().set_amount(1);
    stages.process(noise());
    print_audio("chain.wet");
    print("chain.meter", 1e-4, std::as_const(stages).template get<2>().correlation());
    stages.set_mix(static_cast<T>(0.25));
    stages.process(noise());
    print_audio("chain.mix");
    stages.set_enabled(false);
    const bool gliding = stages.is_gliding();
    stages.snap();
    stages.process(noise());
    print_audio("chain.bypass", 0);
    const auto& trim = std::as_const(stages).template get<Trim<T>>();
    print("chain", exact, refused, prepared, gliding, stages.enabled(), stages.mix(), trim.snaps,
          trim.glide_ms, stages.latency_frames(), stages.tail_frames());
  }

  void center() {
    sf::CenterExtractor<T> extractor;
    extractor.set_pan(static_cast<T>(0.25));
    extractor.set_width(1);
    extractor.set_strength(2);
    extractor.set_low_hz(100);
    extractor.set_center_gain(2);
    extractor.set_rest_gain(1);
    extractor.process(noise());
    print_audio("center", 10 * rounding);
    const sf::Planar<T> audio = noise();
    const std::size_t done = extractor.split(audio, pans_, audio);
    print("split", 10 * rounding, done, pans_.back(), left_.back());
    print("center.settings", exact, extractor.pan(), extractor.width(), extractor.strength(),
          extractor.low_hz(), extractor.center_gain(), extractor.rest_gain(),
          extractor.latency_frames(), extractor.tail_frames());

    sf::PositionMeter<T> meter;
    const bool prepared = meter.prepare(44'100);
    meter.set_window_ms(100);
    meter.set_averaging(sf::Averaging::since_reset);
    meter.process(sf::Frame<T>{0, 0});
    meter.process(noise());
    using Map = sf::PositionMap<T>;
    const Map map = meter.map();
    print("positions", 1e-4, prepared, meter.window_ms(), meter.hop_frames(), Map::bands,
          Map::columns, Map::center_hz(17), Map::angle_degrees(18), map.power(28, 42) * 100,
          meter.inverted_share(), meter.averaging() == sf::Averaging::since_reset);
    meter.reset();
  }

  std::uint32_t state_ = 1;
  std::array<T, frames> left_{};
  std::array<T, frames> right_{};
  std::array<T, frames> pans_{};
  std::array<std::int16_t, frames> pcm_{};
};

} // namespace

int main() {
  std::cout.precision(17);
  Program<float>{}.run();
  Program<double>{}.run();
}
