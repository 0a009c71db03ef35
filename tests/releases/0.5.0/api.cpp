// Uses every public name that release 0.5.0 added, and each default that it changed, as a user's
// program would.

#include <array>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <span>
#include <string>
#include <vector>

#include <stereofield/stereofield.hpp>

namespace {
namespace sf = stereofield;

static_assert(STEREOFIELD_VERSION >= 500);
static_assert(sf::PcmSample<std::int32_t> && sf::MonoPcm<std::vector<std::int32_t>> &&
              sf::StereoOutput<sf::Interleaved<std::int32_t>, float> &&
              sf::StereoInput<sf::Interleaved<const std::int32_t>, double>);

template <class T>
class Program {
public:
  void run() {
    words();
    switches();
    chain();
    voices();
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

  /// The next noise, in steps of 2^-23. The words hold it left-justified.
  sf::Planar<T> noise() {
    for (std::int32_t& word : words_) {
      state_ = state_ * 1'664'525U + 1'013'904'223U;
      word = static_cast<std::int32_t>(state_ & 0xFFFF'FF00U) / 512 * 256;
    }
    sf::StereoMatrix<T>::identity().process(sf::Interleaved{words_}, sf::Planar{left_, right_});
    return {left_, right_};
  }

  void words() {
    noise();
    print("words.read", exact, words_[200], words_[201], left_[100], right_[100]);
    sf::StereoMatrix<T>::swap().process(sf::Interleaved{words_});
    print("words.swapped", exact, words_[200], words_[201]);
    sf::StereoMatrix<T>::gains(1000, -1000).process(sf::Interleaved{words_.data(), 1});
    print("words.saturated", exact, words_[0], words_[1]);

    sf::Panner<T> panner;
    panner.set_pan(static_cast<T>(0.25));
    panner.process_mono(words_, sf::Planar{left_, right_});
    print_audio("words.mono");
    const std::vector<T> pans(frames, static_cast<T>(-0.5));
    panner.mix_mono(std::span<const std::int32_t>(words_), sf::Planar{left_, right_}, pans);
    print_audio("words.mixed");
    print("words.meter", 1e-5, sf::CorrelationMeter<T>{}.process(sf::Interleaved{words_}));
  }

  void switches() {
    sf::Panner<T> panner;
    panner.set_glide_ms(10);
    panner.set_pan(static_cast<T>(0.5));
    panner.snap();
    panner.set_stereo_mode(sf::StereoMode::web_audio);
    print("switches.panner", exact, panner.crossfade_ms(), panner.is_gliding());
    panner.process(noise());
    print_audio("switches.mode");

    sf::Chain<T, sf::StereoWidth<T>> stages;
    auto& width = stages.template get<0>();
    width.set_crossfade_ms(5);
    stages.set_glide_ms(30);
    width.set_width(2);
    stages.snap();
    width.set_compensated(true);
    print("switches.width", exact, width.glide_ms(), width.crossfade_ms());
    stages.process(noise());
    print_audio("switches.compensated");
  }

  void chain() {
    sf::Chain<T, sf::BassMono<T>> bass;
    bass.set_mix(static_cast<T>(0.5));
    bass.process(noise());
    print_audio("chain.half_wet", 5 * rounding);

    sf::Chain<T, sf::MonoChecker<T>, sf::Panner<T>> metered;
    noise();
    metered.process_mono(left_, sf::Planar{left_, right_});
    print_audio("chain.mono_behind_meter");
  }

  void voices() {
    sf::VoiceMixer<T> mixer(1);
    mixer.set_glide_ms(20);
    mixer.set_gain(0, static_cast<T>(0.5));
    mixer.start(0, 10);
    print("voices.level", rounding, mixer.level(0));
  }

  std::uint32_t state_ = 1;
  std::array<T, frames> left_{};
  std::array<T, frames> right_{};
  std::array<std::int32_t, 2 * frames> words_{};
};

} // namespace

int main() {
  std::cout.precision(17);
  Program<float>{}.run();
  Program<double>{}.run();

  std::vector<std::string> warnings;
  const sf::ParsedBreakpoints parsed = sf::parse_breakpoints("about 0,0.1\n1,0.5\n2,1", warnings);
  std::cout << "breakpoints.titles = " << parsed.curve.points().size() << ' ' << warnings.size()
            << ' ' << warnings.at(0).substr(0, 7) << '\n';
}
