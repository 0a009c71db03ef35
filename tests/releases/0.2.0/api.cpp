// Uses every public name that release 0.2.0 added, as a user's program would.

#include <array>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <stereofield/channel_aligner.hpp>
#include <stereofield/crossfeed.hpp>
#include <stereofield/delay_finder.hpp>
#include <stereofield/dual_panner.hpp>
#include <stereofield/goniometer.hpp>
#include <stereofield/matrix_mixer.hpp>
#include <stereofield/multiband_width.hpp>
#include <stereofield/phase_widener.hpp>
#include <stereofield/snapshot.hpp>
#include <stereofield/stereofield.hpp>

namespace {
namespace sf = stereofield;

static_assert(STEREOFIELD_VERSION >= 200);
static_assert(std::is_same_v<sf::MultibandWidth<float>, sf::MultibandWidth<float, 4>>);
static_assert(std::is_trivially_copyable_v<sf::DualPanner<float>> &&
              std::is_trivially_copyable_v<sf::MatrixMixer<float>> &&
              std::is_trivially_copyable_v<sf::Crossfeed<float>> &&
              std::is_nothrow_default_constructible_v<sf::MultibandWidth<float>> &&
              std::is_nothrow_move_assignable_v<sf::DelayFinder<float>>);
static_assert(noexcept(std::declval<sf::Crossfeed<float>&>().prepare(1)) &&
              noexcept(std::declval<sf::MultibandWidth<float>&>().prepare(1)) &&
              noexcept(std::declval<const sf::DelayFinder<float>&>().offset()));

template <class T>
class Program {
public:
  void run() {
    mix();
    switches();
    filter();
    align();
    meter();
    display();
  }

private:
  static constexpr std::size_t frames = 1500;
  static constexpr double rounding = sizeof(T) == 4 ? 2e-6 : 1e-11;
  static constexpr const char* exact = "=";

  template <class Tolerance, class... Values>
  static void print(const std::string& what, Tolerance tolerance, Values... found) {
    std::cout << what << (sizeof(T) == 4 ? ".float " : ".double ") << tolerance;
    ((std::cout << ' ' << found), ...) << '\n';
  }

  /// The next noise, in steps of 2^-15.
  sf::Planar<T> noise() {
    const auto next = [&] {
      state_ = state_ * 1'664'525U + 1'013'904'223U;
      return static_cast<T>(static_cast<int>(state_ >> 17U) - 0x4000) / 0x8000;
    };
    for (std::size_t i = 0; i < frames; ++i) {
      left_[i] = next();
      right_[i] = next() + left_[i];
    }
    return {left_, right_};
  }

  void show(const std::string& what) {
    print(what, rounding, left_[0], right_[0], left_[99], right_[333], left_[700],
          right_[frames - 1]);
  }

  /// At rest, gliding, retargeted in mid-glide, and after a reset in every layout.
  template <class Processor, class Set>
  Processor life_cycle(Processor processor, const std::string& what, const Set& set) {
    processor.set_glide_ms(40);
    print(what + ".prepare", exact, processor.prepare(0), processor.prepare(44'100),
          processor.glide_ms());
    for (const int step : {3, 1, 4}) {
      set(processor, static_cast<T>(step) / 4);
      processor.process(noise());
      show(what + ".step" + std::to_string(step));
    }
    processor.reset();
    std::vector<T> pairs(2 * frames);
    const std::size_t done = processor.process(noise(), sf::Interleaved{pairs});
    processor.process(sf::Interleaved<const T>{pairs}, sf::Planar{left_, right_});
    show(what + ".layouts");
    const auto [left, right] = processor.process(sf::Frame{T{1}, T{0}});
    print(what + ".frame", rounding, left, right, done);
    return processor;
  }

  void mix() {
    auto dual = life_cycle(sf::DualPanner<T>{sf::PanLaw::sine_6db}, "dual", [](auto& p, T x) {
      p.set_position_and_width(x / 2, x / 4);
      p.set_law(x < 1 ? sf::PanLaw::constant_power : sf::PanLaw::linear);
    });
    dual.set_left_pan(-2);
    dual.set_right_pan(0);
    print("dual.settings", exact, dual.left_pan(), dual.right_pan(), static_cast<int>(dual.law()),
          dual.matrix().lr, sf::DualPanner<T>{}.right_pan());
    const auto mixer = life_cycle(sf::MatrixMixer<T>{}, "mixer", [](auto& p, T x) {
      p.set_matrix(
          sf::StereoMatrix<T>::gains(x, 1).then(sf::StereoMatrix<T>::mid_side_gains(1, x)));
    });
    print("mixer.settings", exact, mixer.matrix() == sf::StereoMatrix<T>::identity());
    const auto phase =
        life_cycle(sf::PhaseWidener<T>{}, "phase", [](auto& p, T x) { p.set_amount(x); });
    print("phase.settings", exact, phase.amount(), phase.latency_frames());
  }

  void switches() {
    const auto panner = life_cycle(sf::Panner<T>{}, "panner", [](auto& p, T x) {
      p.set_crossfade_ms(50);
      p.set_pan(x / 2);
      p.set_stereo_mode(x < 1 ? sf::StereoMode::per_channel : sf::StereoMode::web_audio);
      p.set_unity(x > 0.5 ? sf::Unity::edge : sf::Unity::center);
    });
    const auto width = life_cycle(sf::StereoWidth<T>{}, "width", [](auto& p, T x) {
      p.set_crossfade_ms(50);
      p.set_width(2 * x);
      p.set_compensated(x > 0.5);
    });
    print("crossfade", exact, panner.crossfade_ms(), width.crossfade_ms());
  }

  void filter() {
    const auto bass = life_cycle(sf::BassMono<T>{}, "bass", [](auto& p, T x) {
      p.set_keep_mid(x < 1);
      p.set_enabled(x > 0.5);
    });
    const auto crossfeed = life_cycle(sf::Crossfeed<T>{}, "crossfeed", [](auto& p, T x) {
      p.set_cutoff_hz(1600 * x);
      p.set_feed_db(12 * x);
      p.set_keep_mid(x < 1);
      p.set_enabled(true);
    });
    const auto bands = life_cycle(sf::MultibandWidth<T, 3>{}, "bands", [](auto& p, T x) {
      p.set_width(1, 2 * x);
      p.set_crossover_hz(0, 800 * x);
      p.set_enabled(true);
    });
    print("filter.settings", exact, bass.keep_mid(), bass.enabled(), crossfeed.cutoff_hz(),
          crossfeed.feed_db(), crossfeed.keep_mid(), crossfeed.enabled(), bands.width(1),
          bands.crossover_hz(1), bands.enabled());
  }

  void align() {
    auto aligner = life_cycle(sf::ChannelAligner<T>{}, "aligner", [](auto& p, T x) {
      p.set_offset_frames(static_cast<double>(x) * 10);
      p.set_inverted(x > 0.5);
    });
    print("aligner.settings", exact, aligner.prepare(48'000, 10), aligner.offset_frames(),
          aligner.inverted(), aligner.latency_frames());

    sf::DelayFinder<T> finder;
    finder.set_window_ms(2000);
    finder.set_averaging(sf::Averaging::since_reset);
    print("finder.settings", exact, finder.prepare(0), finder.prepare(48'000, 20),
          finder.window_ms(), finder.averaging() == sf::Averaging::since_reset,
          finder.offset().has_value());
    std::size_t done = 0;
    for (int block = 0; block < 32; ++block) {
      aligner.process(noise());
      done += finder.process(sf::Planar{left_, right_});
    }
    finder.process(sf::Frame{T{0}, T{1}});
    const std::optional<sf::ChannelOffset> offset = finder.offset();
    const auto [late, inverted, confidence] = offset.value_or(sf::ChannelOffset{0, false, 0});
    finder.reset();
    print("finder.offset", 0.02, late, inverted, confidence, done, finder.offset().has_value());
  }

  void meter() {
    sf::CorrelationMeter<T> correlation;
    sf::MonoChecker<T> checker;
    sf::PhaseLog<T> log;
    correlation.set_remove_dc(true);
    checker.set_remove_dc(true);
    log.set_remove_dc(true);
    T checked = 0;
    for (int block = 0; block < 32; ++block) {
      const sf::Planar<T> audio = noise();
      for (T& sample : left_) {
        sample += 4;
      }
      correlation.process(audio);
      checker.process(audio);
      checked = checker.process(sf::Frame{T{4}, T{0}}).correlation;
    }
    print("remove_dc", 0.01, correlation.correlation(), checked, correlation.remove_dc(),
          checker.remove_dc(), log.remove_dc());
  }

  void display() {
    sf::Goniometer<T> scope;
    const bool prepared = scope.prepare(8000);
    scope.process(sf::Frame{T{1}, T{0}});
    const std::size_t done = scope.process(noise());
    std::array<sf::ScopePoint<T>, 2> points{};
    const std::size_t count = scope.read(points);
    const auto [x, y] = points[0];
    print("scope", rounding, prepared, done, count, x, y, scope.capacity(), scope.dropped());
    scope.reset();

    sf::Snapshot<sf::Frame<T>> snapshot;
    snapshot.publish({1, 2});
    print("snapshot", exact, snapshot.read().right, scope.dropped());
    // A temporary lives as long as the call that it is passed to.
    print("temporary", exact,
          sf::CorrelationMeter<T>{}.process(
              sf::Planar<const T>{std::vector<T>(4, 1), std::vector<T>(4, -1)}));
  }

  std::uint32_t state_ = 1;
  std::array<T, frames> left_{};
  std::array<T, frames> right_{};
};

} // namespace

int main() {
  std::cout.precision(17);
  Program<float>{}.run();
  Program<double>{}.run();
}
