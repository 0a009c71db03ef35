#pragma once

// Makes every real-time call of the library once, for the checks that only need them to happen:
// strict warnings, cross builds, allocation counts and threads.

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include <stereofield/stereofield.hpp>

namespace portability {
namespace sf = stereofield;

template <std::floating_point T>
class EveryCall {
public:
  /// Returns a sum of results, so that no call is optimized away.
  T run(T value) {
    for (std::size_t i = 0; i < frames; ++i) {
      left_[i] = value * static_cast<T>(i % 7);
      right_[i] = value * static_cast<T>(i % 5);
      values_[i] = value / static_cast<T>(i + 1);
    }
    pan(value);
    shape(value);
    filter(value);
    align(value);
    separate(value);
    display(value);
    mix_voices(value);
    return meter(value) + left_[1] + pairs_[1];
  }

private:
  static constexpr std::size_t frames = 100;

  sf::Planar<T> planar() { return {left_, right_}; }
  sf::Interleaved<T> interleaved() { return sf::Interleaved{pairs_}; }

  template <class Processor>
  void stereo_calls(Processor& processor) {
    left_[0] = processor.process(sf::Frame<T>{left_[2], right_[2]}).left;
    processor.process(planar(), interleaved());
    processor.process(interleaved(), planar());
    processor.process(planar());
    processor.process(left_.data(), right_.data(), frames);
  }

  /// At rest, then in a glide.
  template <class Processor, class Set>
  void life_cycle(Processor& processor, const Set& set, T value) {
    processor.reset();
    processor.set_glide_ms(processor.glide_ms() + 1);
    set(value);
    stereo_calls(processor);
    set(value / 2);
    stereo_calls(processor);
    processor.snap();
    left_[0] = static_cast<T>(processor.latency_frames() + processor.tail_frames() +
                              processor.max_tail_frames() + (processor.is_gliding() ? 1 : 0));
  }

  void pan(T value) {
    panner_.set_crossfade_ms(panner_.crossfade_ms() + 1);
    panner_.set_law(sf::PanLaw::sine_4_5db);
    panner_.set_unity(sf::Unity::center);
    panner_.set_stereo_mode(sf::StereoMode::web_audio);
    life_cycle(panner_, [&](T x) { panner_.set_pan(x); }, value);
    left_[0] = panner_.process_mono(value).left + sf::pan_gains(panner_.law(), value).right;
    curve_.render(values_, 0, 48'000);
    panner_.process_mono(left_, planar());
    panner_.process_mono(left_, interleaved(), values_);
    panner_.mix_mono(left_, interleaved());
    panner_.mix_mono(left_, planar(), values_);
    panner_.process(planar(), values_);
    panner_.set_gain(sf::gain_from_db(value));
    panner_.mix(planar(), interleaved().subview(1));
    panner_.mix_mono(pcm_, planar());

    panner_.set_law(sf::PanDepth{panner_.center_db() + 1});
    panner_.mix_mono(pcm_, planar(), {.pan = values_, .gain = values_});
    panner_.process(planar(), {.gain = values_});
    sf::DualPanner<T> dual{sf::PanDepth{-2.5}};
    dual.set_gain(sf::pan_gains(sf::PanDepth{-1}, value).left);
    dual.mix(planar(), interleaved(), {.left_pan = values_, .gain = values_});
    std::array<sf::Frame<T>, 3> some_frames{};
    dual.process(sf::Interleaved{some_frames});
  }

  void shape(T value) {
    width_.set_crossfade_ms(width_.crossfade_ms() + 1);
    width_.set_compensated(true);
    life_cycle(width_, [&](T x) { width_.set_width(x); }, value);
    width_.process(planar(), planar(), values_);
    life_cycle(rotator_, [&](T x) { rotator_.set_radians(x + (rotator_.radians)()); }, value);
    rotator_.process(planar(), planar(), values_);
    life_cycle(
        haas_,
        [&](T x) {
          haas_.set_delay_ms(x);
          haas_.set_wet_gain(x);
          haas_.set_side(haas_.side() == sf::HaasSide::left ? sf::HaasSide::right
                                                            : sf::HaasSide::left);
        },
        value);
    life_cycle(widener_, [&](T x) { widener_.set_amount(x); }, value);
    life_cycle(bass_, [&](T x) { bass_.set_cutoff_hz(400 * x); }, value);

    const sf::StereoMatrix<T> matrix =
        panner_.matrix().then(width_.matrix()).then(rotator_.matrix());
    stereo_calls(matrix);
    const sf::MidSide<T> codec{sf::MidSideScale::orthonormal};
    left_[0] = codec.decode(codec.encode(sf::Frame<T>{value, 1})).left;
    codec.encode(planar());
    codec.decode(planar());

    const sf::Frame<T> gains = sf::pan_gains<sf::PanLaw::sine_4_5db>(value);
    left_[0] =
        sf::from_mid_side(sf::to_mid_side(sf::rotated(sf::with_width(gains, value), 9))).left;
  }

  void filter(T value) {
    life_cycle(
        dual_,
        [&](T x) {
          dual_.set_position_and_width(x, 1);
          dual_.set_law(panner_.law());
        },
        value);
    life_cycle(
        mixer_,
        [&](T x) { mixer_.set_matrix(dual_.matrix().then(sf::StereoMatrix<T>::gains(x, 1))); },
        value);
    life_cycle(phase_, [&](T x) { phase_.set_amount(x); }, value);
    life_cycle(
        multiband_,
        [&](T x) {
          multiband_.set_width(0, x);
          multiband_.set_keep_mid(!multiband_.keep_mid());
          multiband_.set_crossover_hz(1, 900 * x);
        },
        value);
    life_cycle(
        crossfeed_,
        [&](T x) {
          crossfeed_.set_feed_db(9 * x);
          crossfeed_.set_keep_mid(!crossfeed_.keep_mid());
          crossfeed_.set_enabled(x > 0);
        },
        value);
  }

  void align(T value) {
    life_cycle(
        aligner_,
        [&](T x) {
          aligner_.set_offset_frames(static_cast<double>(x));
          aligner_.set_inverted(!aligner_.inverted());
        },
        value);
    finder_.reset();
    finder_.set_window_ms(finder_.window_ms() + 1);
    // Noise, so that the search runs to its end.
    std::uint64_t state = 1;
    for (std::size_t i = 0; i < 20'000; ++i) {
      state = (state * 1'664'525U + 1'013'904'223U) & 0xFFFF'FFFFU;
      finder_.process(sf::Frame<T>{static_cast<T>(state >> 16U), static_cast<T>(state >> 16U)});
    }
    finder_.process(interleaved());
    left_[0] = static_cast<T>(finder_.offset().value_or(sf::ChannelOffset{}).confidence);
  }

  void separate(T value) {
    auto& extractor = chain_.template get<0>();
    life_cycle(
        chain_,
        [&](T x) {
          chain_.set_mix(x);
          chain_.set_enabled(!chain_.enabled());
          extractor.set_pan(x);
        },
        value);
    chain_.set_enabled(true);
    // This is more than a hop, so that the transforms run.
    for (int block = 0; block < 12; ++block) {
      chain_.process(sf::Interleaved{pcm_});
    }
    extractor.split(planar(), values_, planar());
    widener_.process_mono(left_, planar());
    chain_.process_mono(values_.data(), left_.data(), right_.data(), frames);
    bass_.process(sf::Interleaved{pcm_});
    panner_.mix_mono(words_, planar());
    bass_.process(sf::Interleaved{words_});
    const sf::PositionMeter<T>& positions = chain_.template get<1>();
    left_[0] =
        positions.map().power(0, 0) + positions.inverted_share() + positions.inverted_power_share();
  }

  void mix_voices(T value) {
    voices_.reset();
    voices_.set_glide_ms(voices_.glide_ms() + 1);
    const auto [pan, gain] = sf::pan_and_gain(sf::Position<T>{.right = value, .ahead = 1});
    for (std::size_t voice = 0; voice < voices_.size(); ++voice) {
      voices_.start(voice, 1);
      voices_.set_pan(voice, pan + voices_.pan(voice));
      voices_.set_gain(voice, gain * voices_.gain(voice));
      voices_.set_send(voice, value + voices_.send(voice));
    }
    voices_.stop(1, 0);
    voices_.mix(interleaved(), [](std::size_t /*voice*/, std::span<T> room) { return room; });
    voices_.set_headphones(1 - voices_.headphones());
    voices_.mix(planar(), values_, [&](std::size_t voice, std::span<T> /*room*/) {
      return std::span(pcm_).first(15 * voice);
    });
    voices_.mix(planar(), [&](std::size_t voice, std::span<T> /*room*/) {
      return sf::Borrowed{std::span(pcm_).first(15 * voice)};
    });
    std::array<sf::detail::OtherWord, 10> other_words{};
    voices_.mix(sf::Interleaved{other_words}, [&](std::size_t /*voice*/, std::span<T> /*room*/) {
      return std::span(other_words);
    });
    panner_.process_mono(other_words, planar());
    voices_.snap();
    left_[0] = voices_.level(8) + (voices_.is_playing(1) || voices_.is_gliding() ? T{1} : T{0}) +
               static_cast<T>(voices_.latency_frames() + voices_.tail_frames() +
                              voices_.max_tail_frames());
  }

  void display(T value) {
    std::array<sf::ScopePoint<T>, 9> points{};
    scope_.process(sf::Frame<T>{value, 0});
    scope_.process(planar());
    snapshot_.publish(bands_.bands());
    left_[0] = static_cast<T>(scope_.read(points) + scope_.dropped() + snapshot_.read().size());
  }

  T meter(T value) {
    const sf::Frame<T> frame{value, -value};
    meter_.reset();
    meter_.set_remove_dc(!meter_.remove_dc());
    meter_.set_window_ms(meter_.window_ms() + 1);
    meter_.set_averaging(sf::Averaging::since_reset);
    T sum = meter_.process(frame) + meter_.process(planar()) + meter_.process(interleaved());
    sum += meter_.balance_db() + meter_.position() + meter_.mono_loss_db() +
           (meter_.signal() == sf::Signal::both ? 1 : 0);

    checker_.reset();
    checker_.set_threshold(value);
    checker_.set_window_ms(1);
    sum += checker_.process(frame).warning + checker_.process(planar(), values_).warning;

    bands_.reset();
    bands_.set_window_ms(bands_.window_ms() + 1);
    bands_.process(frame);
    bands_.process(interleaved());
    sum += bands_.bands().back().level_db;

    levels_.set_fall_db_per_second(levels_.fall_db_per_second() + 1);
    levels_.process(frame);
    levels_.process(left_.data(), right_.data(), frames);
    sum += levels_.levels().side.peak_db + sf::db_from_gain(1 + value) + checker_.report().warning;

    const auto count = [&](const sf::Segment& segment) { sum += static_cast<T>(segment.frames); };
    log_.set_min_duration_ms(0);
    log_.process(frame, count);
    log_.process(planar(), count);
    log_.finish(count);
    return sum + static_cast<T>(curve_.value_at(1)) + static_cast<T>(sf::simd_name().size());
  }

  std::array<T, frames> left_{};
  std::array<T, frames> right_{};
  std::array<T, frames> values_{};
  std::array<T, 2 * frames> pairs_{};
  std::array<std::int16_t, 2 * frames> pcm_{};
  std::array<std::int32_t, 2 * frames> words_{};
  sf::Chain<T, sf::CenterExtractor<T>, sf::PositionMeter<T>> chain_;
  sf::Breakpoints curve_ = sf::parse_breakpoints("0:-1\n0.001:1").curve;
  sf::Panner<T> panner_;
  sf::StereoWidth<T> width_;
  sf::StereoRotator<T> rotator_;
  sf::HaasWidener<T> haas_;
  sf::MonoSafeWidener<T> widener_;
  sf::BassMono<T> bass_;
  sf::DualPanner<T> dual_;
  sf::MatrixMixer<T> mixer_;
  sf::PhaseWidener<T> phase_;
  sf::MultibandWidth<T> multiband_;
  sf::Crossfeed<T> crossfeed_;
  sf::ChannelAligner<T> aligner_;
  sf::DelayFinder<T> finder_;
  sf::Goniometer<T> scope_;
  sf::Snapshot<sf::Bands<T>> snapshot_;
  sf::CorrelationMeter<T> meter_;
  sf::MonoChecker<T> checker_;
  sf::BandMeter<T> bands_;
  sf::LevelMeter<T> levels_;
  sf::PhaseLog<T> log_;
  sf::VoiceMixer<T> voices_{9};
};

} // namespace portability
