#include "probe.hpp"

#include <cstdint>
#include <cstring>

#include <stereofield/stereofield.hpp>

#ifndef STEREOFIELD_PROBE
#define STEREOFIELD_PROBE subject
#endif

namespace portability {
namespace {
namespace sf = stereofield;

template <class T>
sf::Planar<T> part(T* audio, std::size_t first, std::size_t count) {
  return {audio + first, audio + frames + first, count < frames - first ? count : frames - first};
}

template <class T>
void put(T* audio, std::size_t i, sf::Frame<T> frame) {
  audio[i] = frame.left;
  audio[frames + i] = frame.right;
}

/// Calls `change` with a count, every 1000 frames. `block` divides that.
template <class T, class Processor, class Change>
void run(Processor& processor, T* audio, std::size_t block, const Change& change) {
  for (std::size_t i = 0; i < frames; i += block == 0 ? 1 : block) {
    if (i % 1000 == 0) {
      change(i / 1000);
    }
    if (block == 0) {
      put(audio, i, processor.process(sf::Frame<T>{audio[i], audio[frames + i]}));
    } else {
      processor.process(part(audio, i, block));
    }
  }
}

/// From 0 to 1 in sixteenths, which no flag can round differently.
template <class T>
T wander(std::size_t count) {
  return static_cast<T>(count * 7 % 17) / 16;
}

template <class Processor>
Processor gliding(double ms) {
  Processor processor;
  processor.set_glide_ms(ms);
  processor.prepare(44'100);
  return processor;
}

template <class T>
void move_mono_safe_widener(T* audio, std::size_t block) {
  auto widener = gliding<sf::MonoSafeWidener<T>>(9);
  run(widener, audio, block, [&](std::size_t n) { widener.set_amount(wander<T>(n)); });
}

template <class T>
void move_haas(T* audio, std::size_t block) {
  auto haas = gliding<sf::HaasWidener<T>>(31);
  run(haas, audio, block, [&](std::size_t n) {
    haas.set_wet_gain(wander<T>(n / 3 + 1));
    haas.set_delay_ms(20 * wander<T>(n / 2));
    haas.set_side(n % 5 == 0 ? sf::HaasSide::left : sf::HaasSide::right);
  });
}

template <class T>
void move_width(T* audio, std::size_t block) {
  auto width = gliding<sf::StereoWidth<T>>(13);
  run(width, audio, block, [&](std::size_t n) {
    width.set_width(2 * wander<T>(n));
    width.set_compensated(n % 2 == 0);
  });

  // The same memory is now interleaved frames, with a curve from a file as the width.
  const sf::Interleaved<T> pairs{audio, 1001};
  T widths[1001]; // NOLINT(*-avoid-c-arrays): this file keeps clear of shared library code
  sf::parse_breakpoints("0:0.1\n0,013:1,9\n0,02:0,7").curve.render(widths, 0, 44'100);
  width.process(pairs, widths);
}

template <class T>
void move_bass_mono(T* audio, std::size_t block) {
  auto bass = gliding<sf::BassMono<T>>(7);
  run(bass, audio, block, [&](std::size_t n) {
    bass.set_cutoff_hz(400 * wander<T>(n));
    bass.set_keep_mid(n % 7 == 3);
  });
}

template <class T>
void move_rotator(T* audio, std::size_t block) {
  auto rotator = gliding<sf::StereoRotator<T>>(17);
  run(rotator, audio, block, [&](std::size_t n) { rotator.set_degrees(360 * wander<T>(n) - 180); });
}

template <class T>
void move_panner(T* audio, std::size_t block) {
  auto panner = gliding<sf::Panner<T>>(11);
  run(panner, audio, block, [&](std::size_t n) {
    panner.set_law(static_cast<sf::PanLaw>(n % 9));
    panner.set_unity(n % 4 == 0 ? sf::Unity::center : sf::Unity::edge);
    panner.set_stereo_mode(n < 20 ? sf::StereoMode::per_channel
                                  : static_cast<sf::StereoMode>(n % 2));
    panner.set_pan(wander<T>(n) - static_cast<T>(0.5));
  });
}

template <class T>
void move_voice(T* audio, std::size_t block) {
  // The glides run from slow straight lines to the steepest turn, where its last terms count.
  auto panner = gliding<sf::Panner<T>>(0);
  panner.set_stereo_mode(sf::StereoMode::per_channel);
  run(panner, audio, block, [&](std::size_t n) {
    panner.set_glide_ms(n % 3 == 0 ? 5.9 : n % 3 == 1 ? 9 : 2000);
    panner.set_pan(n % 3 == 0 ? (n % 2 == 0 ? 1 : -1) : 2 * wander<T>(n) - 1);
    panner.set_gain(sf::gain_from_db(-6 * wander<T>(n / 2)));
  });
}

/// Both panners at several depths, with a curve for the gain and at times for a pan.
template <class T>
void move_strip(T* audio, std::size_t block) {
  const sf::Breakpoints curve{{0, 0}, {0.125, 1}, {0.125, 0.25}, {0.375, 0.25}, {0.875, 1}};
  auto panner = gliding<sf::Panner<T>>(7);
  auto dual = gliding<sf::DualPanner<T>>(13);
  panner.set_stereo_mode(sf::StereoMode::per_channel);
  const std::size_t step = block == 0 ? 1 : block;
  for (std::size_t i = 0; i < frames; i += step) {
    const std::size_t n = i / 1000;
    panner.set_law(sf::PanDepth{-6 * wander<double>(n / 2)});
    dual.set_law(sf::PanDepth{-6 * wander<double>(n / 3)});
    dual.set_unity(n % 4 == 0 ? sf::Unity::center : sf::Unity::edge);
    dual.set_right_pan(wander<T>(n));
    if (i % 1000 == 0) {
      panner.set_pan(1 - 2 * wander<T>(n));
    }
    T memory[1000]; // NOLINT(*-avoid-c-arrays)
    const std::span<T> values(memory, step);
    curve.render(values, static_cast<std::int64_t>(i), 44'100);
    panner.process(part(audio, i, step),
                   {.pan = values.first(n % 3 == 0 ? step : 0), .gain = values});
    dual.process(part(audio, i, step), {.left_pan = values, .gain = values.first(n % 2 * step)});
  }
}

template <class T>
void move_aligner(T* audio, std::size_t block) {
  auto aligner = gliding<sf::ChannelAligner<T>>(29);
  run(aligner, audio, block, [&](std::size_t n) {
    aligner.set_offset_frames(100 * wander<double>(n / 2) - 50);
    aligner.set_inverted(n % 7 == 0);
  });
}

template <class T>
void move_phase_widener(T* audio, std::size_t block) {
  auto widener = gliding<sf::PhaseWidener<T>>(9);
  run(widener, audio, block, [&](std::size_t n) { widener.set_amount(wander<T>(n)); });
}

template <class T>
void move_multiband(T* audio, std::size_t block) {
  auto bands = gliding<sf::MultibandWidth<T, 3>>(7);
  run(bands, audio, block, [&](std::size_t n) {
    bands.set_width(n % 3, 2 * wander<T>(n));
    bands.set_crossover_hz(n % 4, 300 + 16'000 * wander<T>(n));
    bands.set_keep_mid(n % 5 < 2);
  });
}

template <class T>
void move_crossfeed(T* audio, std::size_t block) {
  auto crossfeed = gliding<sf::Crossfeed<T>>(13);
  run(crossfeed, audio, block, [&](std::size_t n) {
    crossfeed.set_cutoff_hz(2000 * wander<T>(n));
    crossfeed.set_feed_db(15 * wander<T>(n / 2));
    crossfeed.set_keep_mid(n % 5 < 2);
    crossfeed.set_enabled(n % 11 != 3);
  });
}

template <class T>
void move_dual_panner(T* audio, std::size_t block) {
  auto dual = gliding<sf::DualPanner<T>>(17);
  run(dual, audio, block, [&](std::size_t n) {
    dual.set_position_and_width(wander<T>(n) / 4, wander<T>(n + 5) / 2);
    dual.set_law(static_cast<sf::PanLaw>(n < 10 ? 1 : n / 2 % 9));
  });
}

template <class T>
void move_matrix_mixer(T* audio, std::size_t block) {
  auto mixer = gliding<sf::MatrixMixer<T>>(11);
  run(mixer, audio, block, [&](std::size_t n) {
    mixer.set_matrix(sf::StereoMatrix<T>::mid_side_gains(wander<T>(n), 1));
  });
}

template <class T>
void move_center_extractor(T* audio, std::size_t block) {
  auto extractor = gliding<sf::CenterExtractor<T>>(19);
  run(extractor, audio, block, [&](std::size_t n) {
    extractor.set_pan(wander<T>(n / 4) - static_cast<T>(0.5));
    extractor.set_width(wander<T>(n / 3));
    extractor.set_low_hz(500 * wander<T>(n / 5));
    extractor.set_rest_gain(wander<T>(n / 2));
  });
}

template <class T>
void move_chain(T* audio, std::size_t block) {
  auto stages = gliding<sf::Chain<T, sf::PhaseWidener<T>, sf::HaasWidener<T>>>(13);
  run(stages, audio, block, [&](std::size_t n) {
    stages.set_mix(wander<T>(n + 1));
    stages.set_enabled(n % 4 != 2);
  });
}

template <class T>
void fixed_mixes(T* audio, std::size_t /*block*/) {
  const sf::Planar<T> whole = part(audio, 0, frames);
  sf::MidSide<T>{sf::MidSideScale::orthonormal}.encode(whole);
  sf::StereoMatrix<T>::mid_side_gains(1, static_cast<T>(0.75)).process(whole);
  sf::StereoMatrix<T>{0, -1, static_cast<T>(0.75), 3}.process(whole);
}

/// Rounds to 16 bits, with some clipping, and adds one channel of that to the other two. Then it
/// goes through 32 bits.
template <class T>
void through_pcm(T* audio, std::size_t block) {
  const std::size_t step = block == 0 ? 1 : block;
  const sf::StereoMatrix<T> louder = sf::StereoMatrix<T>::gains(2, 1);
  sf::Panner<T> panner;
  panner.set_pan(1);
  for (std::size_t i = 0; i < frames; i += step) {
    std::int16_t pairs[2000]; // NOLINT(*-avoid-c-arrays)
    std::int16_t mono[1000];  // NOLINT(*-avoid-c-arrays)
    const sf::Planar<T> some = part(audio, i, step);
    louder.process(some, sf::Interleaved{pairs});
    louder.process(sf::Interleaved{pairs}, some);
    for (std::size_t n = 0; n < some.frames; ++n) {
      mono[n] = pairs[2 * n];
    }
    panner.mix_mono(mono, some);
    // Where both `int` and `long` have 32 bits, blocks of 25 take the other.
    std::int32_t words[2000];           // NOLINT(*-avoid-c-arrays)
    sf::detail::OtherWord others[2000]; // NOLINT(*-avoid-c-arrays)
    if (block == 25) {
      louder.process(some, sf::Interleaved{others});
      louder.process(sf::Interleaved{others}, some);
    } else {
      louder.process(some, sf::Interleaved{words});
      louder.process(sf::Interleaved{words}, some);
    }
  }
}

/// Each channel feeds five voices. Blocks of 25 go to an interleaved bus, and the rest to a planar
/// one.
template <class T>
void move_voices(T* audio, std::size_t block) {
  const std::size_t step = block == 0 ? 1 : block;
  sf::VoiceMixer<T> mixer(10);
  mixer.set_glide_ms(13);
  mixer.prepare(44'100);
  for (std::size_t i = 0; i < frames; i += step) {
    for (std::size_t voice = 0, n = i / 1000; i % 1000 == 0 && voice < mixer.size(); ++voice) {
      const auto place = sf::pan_and_gain<T>({4 * wander<T>(n + voice) - 2, 1});
      mixer.set_pan(voice, place.pan);
      mixer.set_gain(voice, place.gain / 8);
      mixer.set_send(voice, wander<T>(n));
      mixer.set_headphones(n / 3 % 3 == 0 ? 0 : wander<T>(n));
      if ((n + voice) % 4 == 0) {
        mixer.is_playing(voice) && n % 3 > 0 ? mixer.stop(voice, 7)
                                             : mixer.start(voice, wander<double>(n));
      }
    }
    T bus[3000]; // NOLINT(*-avoid-c-arrays)
    const sf::Planar<T> some = part(audio, i, step);
    std::memset(bus, 0, 3 * some.frames * sizeof(T));
    std::size_t taken[10]{}; // NOLINT(*-avoid-c-arrays)
    const auto source = [&](std::size_t voice, std::span<T> room) {
      taken[voice] += room.size();
      return std::span<const T>(
          (voice % 2 == 0 ? some.left : some.right) + taken[voice] - room.size(), room.size());
    };
    const std::span<T> send(bus + 2 * some.frames, some.frames);
    const sf::StereoMatrix<T> copy;
    if (block == 25) {
      mixer.mix(sf::Interleaved{bus, some.frames}, send, source);
      copy.process(sf::Interleaved{bus, some.frames}, some);
    } else {
      mixer.mix(sf::Planar{bus, bus + some.frames, some.frames}, send, source);
      copy.process(sf::Planar{bus, bus + some.frames, some.frames}, some);
    }
    for (std::size_t n = 0; n < some.frames; ++n) {
      some.left[n] += send[n];
    }
  }
}

template <class T>
void neutral(T* audio, std::size_t block, T ignored) {
  sf::StereoWidth<T> width;
  run(width, audio, block, [&](std::size_t) { width.set_width(ignored); });
  sf::StereoRotator<T> rotator;
  run(rotator, audio, block, [&](std::size_t) { rotator.set_radians(ignored); });
  sf::Panner<T> panner;
  run(panner, audio, block, [&](std::size_t n) {
    panner.set_pan(ignored);
    panner.set_stereo_mode(static_cast<sf::StereoMode>(n % 2));
  });
  sf::HaasWidener<T> haas;
  haas.set_wet_gain(0);
  run(haas, audio, block, [&](std::size_t) { haas.set_wet_gain(ignored); });
  sf::MonoSafeWidener<T> widener;
  widener.set_amount(0);
  run(widener, audio, block, [&](std::size_t) { widener.prepare(static_cast<double>(ignored)); });
}

template <class T>
void pan(T* audio, std::size_t block, T position) {
  for (int law = 0; law < 9; ++law) {
    sf::Panner<T> panner{static_cast<sf::PanLaw>(law)};
    panner.set_pan(position);
    const std::size_t first = static_cast<std::size_t>(law) * (frames / 9 + 1);
    const sf::Planar<T> out = part(audio, first, frames / 9 + 1);
    for (std::size_t i = 0; block == 0 && i < out.frames; ++i) {
      put(audio, first + i, panner.process_mono(out.left[i]));
    }
    panner.process_mono({out.left, block == 0 ? 0 : out.frames}, out);
  }
}

template <class T>
void pan_by_values(T* audio) {
  sf::Panner<T>{}.process_mono({audio, frames}, part(audio, 0, frames), {audio + frames, frames});
}

/// Calls `feed` with each block, or each frame.
template <class T, class Feed>
void feed_all(const T* audio, std::size_t block, const Feed& feed) {
  for (std::size_t i = 0; i < frames; i += block == 0 ? 1 : block) {
    block == 0 ? feed(sf::Frame<T>{audio[i], audio[frames + i]}) : feed(part(audio, i, block));
  }
}

template <class T>
void measure(const T* audio, std::size_t block, T* readings) {
  sf::CorrelationMeter<T> meter;
  sf::MonoChecker<T> checker;
  sf::BandMeter<T> bands;
  sf::LevelMeter<T> levels;
  levels.set_window_ms(50);
  feed_all(audio, block, [&](auto input) {
    readings[0] = meter.process(input);
    readings[1] = checker.process(input).correlation;
    bands.process(input);
    levels.process(input);
  });
  readings[3] = levels.levels().side.rms_db;
  readings[2] = bands.bands()[5].correlation;
}

template <class T>
void locate(const T* audio, std::size_t block, std::size_t column, T* readings) {
  sf::PositionMeter<T> meter;
  meter.set_averaging(sf::Averaging::since_reset);
  feed_all(audio, block, [&](auto input) { meter.process(input); });
  const sf::PositionMap<T> map = meter.map();
  readings[0] = readings[1] = 0;
  for (std::size_t band = 0; band < sf::PositionMap<T>::bands; ++band) {
    for (std::size_t n = 0; n < sf::PositionMap<T>::columns; ++n) {
      readings[0] += map.power(band, n);
    }
    readings[1] += map.power(band, column);
  }
  readings[2] = meter.inverted_share();
}

template <class T>
void filter_low(T* audio) {
  sf::BassMono<T> bass;
  bass.set_cutoff_hz(20);
  bass.prepare(192'000);
  bass.process(part(audio, 0, frames));
}

/// The audio starts with a 0, which the compiler cannot know.
template <class T>
void try_edges(T* audio) {
  const T zero = audio[0];
  T* const results = audio + frames;
  results[0] = sf::db_from_gain(zero) < 0 ? sf::gain_from_db(sf::db_from_gain(zero)) : 1;
  for (const T right : {zero, zero + 3}) {
    results[0] += sf::pan_and_gain<T>({right, zero, zero}, {.radius = zero}).gain +
                  sf::pan_and_gain<T>({right, zero, zero}).pan;
  }
  for (int law = 0; law < 9; ++law) {
    auto panner = gliding<sf::Panner<T>>(10);
    panner.set_law(static_cast<sf::PanLaw>(law));
    panner.set_gain(16);
    std::int32_t words[2 * 501]; // NOLINT(*-avoid-c-arrays)
    std::int16_t pairs[2 * 501]; // NOLINT(*-avoid-c-arrays)
    for (const T side : {T{-1}, T{1}, T{-1}}) {
      panner.set_pan(side);
      panner.process_mono({audio, 1}, sf::Interleaved{words});
      panner.process_mono({audio + 1, 3}, sf::Interleaved{words});
      panner.process_mono({audio, frames}, sf::Interleaved{words});
      panner.process_mono({audio, frames}, sf::Interleaved{pairs});
    }
    results[1] += static_cast<T>(words[0]) + static_cast<T>(pairs[0]);
  }
}

const char* simd() {
  return sf::simd_name().data(); // NOLINT(bugprone-suspicious-stringview-data-usage)
}

template <class T>
constexpr Calls<T> calls{
    {move_mono_safe_widener<T>, move_haas<T>, move_width<T>, move_bass_mono<T>, move_rotator<T>,
     move_panner<T>, move_voice<T>, move_aligner<T>, move_phase_widener<T>, move_multiband<T>,
     move_crossfeed<T>, move_dual_panner<T>, move_matrix_mixer<T>, move_center_extractor<T>,
     move_chain<T>, fixed_mixes<T>, through_pcm<T>, move_voices<T>, move_strip<T>},
    neutral<T>,
    pan<T>,
    pan_by_values<T>,
    measure<T>,
    locate<T>,
    filter_low<T>,
    try_edges<T>};

} // namespace

constinit const Probe STEREOFIELD_PROBE{simd, calls<float>, calls<double>};

} // namespace portability
