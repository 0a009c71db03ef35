#include "effects.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <stereofield/stereofield.hpp>

#include "messages.hpp"
#include "transform.hpp"

namespace cli {
namespace {
namespace sf = stereofield;

sf::Breakpoints load_curve(const std::string& path, Limits limits) {
  const auto file = File::open_input(path);
  // One byte past the limit is enough for the parser to refuse it.
  const std::string bytes = file->read(sf::max_breakpoint_file_bytes + 1);
  std::vector<std::string> warnings;
  sf::ParsedBreakpoints parsed = sf::parse_breakpoints(bytes, warnings);
  if (!parsed.ok()) {
    throw FileError(file->name(), parsed.error);
  }
  for (const std::string& warning : warnings) {
    warn(file->name(), warning);
  }
  const auto outside =
      std::ranges::count_if(parsed.curve.points(), [&](const sf::Breakpoint& point) {
        return point.value < limits.low || point.value > limits.high;
      });
  if (outside > 0) {
    warn(file->name(), "has " + counted(outside, "value") + " outside the range " +
                           fixed(limits.low, 0) + " to " + fixed(limits.high, 0) +
                           "; the curve is clamped there");
  }
  return std::move(parsed.curve);
}

/// Runs a processor on the block that the reader has just read, along --breakpoints if that was
/// given.
class Automation {
public:
  Automation(const EffectOptions& options, Limits limits, const Reader& reader) : reader_(&reader) {
    if (options.breakpoints) {
      curve_ = load_curve(*options.breakpoints, limits);
    }
  }

  template <class Processor>
  void process(Processor& processor, Block block) {
    if (!curve_) {
      processor.process(block);
      return;
    }
    values_.resize(block.frames);
    curve_->render(values_, reader_->frames_read() - static_cast<std::int64_t>(block.frames),
                   reader_->format().sample_rate);
    processor.process(block, block, values_);
  }

private:
  const Reader* reader_;
  std::optional<sf::Breakpoints> curve_;
  std::vector<double> values_;
};

template <class Processor>
void automate(Reader& reader, const EffectOptions& options, Limits limits, Processor& processor,
              bool can_cancel) {
  Automation automation(options, limits, reader);
  transform(reader, options,
            {[&](Block block) { automation.process(processor, block); }, 0, can_cancel});
}

template <class Processor>
Transform transform_by(Processor processor, bool can_cancel = true) {
  return {[processor](Block block) mutable { processor.process(block); },
          processor.latency_frames(), can_cancel};
}

template <std::size_t Bands = 2>
std::function<void(Block)> multiband(const EffectOptions& options, const Reader& reader) {
  if constexpr (Bands < 6) {
    if (options.band_widths.size() > Bands) {
      return multiband<Bands + 1>(options, reader);
    }
  }
  auto bands = prepared(sf::MultibandWidth<double, Bands>{}, reader);
  for (std::size_t n = 0; n < Bands; ++n) {
    bands.set_width(n, options.band_widths.at(n));
    bands.set_crossover_hz(n, n < options.crossovers_hz.size() ? options.crossovers_hz[n]
                                                               : bands.crossover_hz(n));
  }
  bands.set_keep_mid(options.keep_mid);
  return transform_by(bands).effect;
}

template <class AnyPanner>
AnyPanner with_law(const EffectOptions& options) {
  AnyPanner panner = options.depth_db ? AnyPanner{sf::PanDepth{*options.depth_db}}
                                      : AnyPanner{options.law.value_or(sf::PanLaw::constant_power)};
  panner.set_unity(options.unity.value_or(sf::Unity::edge));
  return panner;
}

} // namespace

void run_pan(const EffectOptions& options) {
  Reader reader(options.in);
  if (options.left_pan || options.right_pan) {
    auto dual = with_law<sf::DualPanner<double>>(options);
    dual.set_left_pan(options.left_pan.value_or(dual.left_pan()));
    dual.set_right_pan(options.right_pan.value_or(dual.right_pan()));
    transform(reader, options, transform_by(dual));
    return;
  }
  auto panner = with_law<sf::Panner<double>>(options);
  panner.set_pan(options.setting.value_or(0));
  // Mono input arrives on both channels, where this mode equals process_mono.
  panner.set_stereo_mode(reader.is_mono() ? sf::StereoMode::per_channel : options.mode);
  if ((options.law || options.depth_db || options.unity) &&
      panner.stereo_mode() != sf::StereoMode::per_channel) {
    warn(reader.name(),
         "is stereo, so --law, --depth-db and --unity have no effect without --mode per_channel");
  }
  automate(reader, options, pan_limits, panner, panner.stereo_mode() == sf::StereoMode::web_audio);
}

void run_width(const EffectOptions& options) {
  Reader reader(options.in);
  sf::StereoWidth<double> width;
  width.set_width(options.setting.value_or(1));
  width.set_compensated(options.compensate);
  auto bass = prepared(sf::BassMono<double>{}, reader);
  bass.set_cutoff_hz(options.bass_mono_hz.value_or(bass.cutoff_hz()));
  bass.set_keep_mid(options.keep_mid);
  Automation automation(options, width_limits, reader);
  const auto bands = options.band_widths.empty() ? nullptr : multiband(options, reader);
  const auto effect = [&](Block block) {
    automation.process(width, block);
    if (bands) {
      bands(block);
    }
    if (options.bass_mono_hz) {
      bass.process(block);
    }
  };
  transform(reader, options, {effect, 0, true});
}

void run_rotate(const EffectOptions& options) {
  Reader reader(options.in);
  sf::StereoRotator<double> rotator;
  rotator.set_degrees(options.setting.value_or(0));
  automate(reader, options, degree_limits, rotator, false);
}

void run_haas(const EffectOptions& options) {
  Reader reader(options.in);
  auto haas = prepared(sf::HaasWidener<double>{}, reader);
  haas.set_delay_ms(options.setting.value_or(haas.delay_ms()));
  haas.set_wet_gain(options.wet);
  haas.set_side(options.side);
  Transform how = transform_by(haas, false);
  how.delay_frames = haas.delay_ms() * reader.format().sample_rate / 1000;
  transform(reader, options, how);
}

void run_widen(const EffectOptions& options) {
  Reader reader(options.in);
  const auto widen_with = [&](auto widener) {
    widener.set_amount(options.setting.value_or(widener.amount()));
    transform(reader, options, transform_by(prepared(widener, reader), false));
  };
  options.phase ? widen_with(sf::PhaseWidener<double>{})
                : widen_with(sf::MonoSafeWidener<double>{});
}

void run_crossfeed(const EffectOptions& options) {
  Reader reader(options.in);
  auto crossfeed = prepared(sf::Crossfeed<double>{}, reader);
  crossfeed.set_cutoff_hz(options.cutoff_hz.value_or(crossfeed.cutoff_hz()));
  crossfeed.set_feed_db(options.setting.value_or(crossfeed.feed_db()));
  crossfeed.set_keep_mid(options.keep_mid);
  transform(reader, options, transform_by(crossfeed));
}

void run_center(const EffectOptions& options) {
  Reader reader(options.in);
  auto extractor = prepared(sf::CenterExtractor<double>{}, reader);
  extractor.set_pan(options.setting.value_or(0));
  extractor.set_width(options.center_width.value_or(extractor.width()));
  extractor.set_strength(options.strength.value_or(extractor.strength()));
  extractor.set_low_hz(options.low_hz);
  const double boost = sf::gain_from_db(options.boost_db.value_or(0));
  extractor.set_center_gain(options.remove ? 0 : boost);
  extractor.set_rest_gain(options.remove || options.boost_db ? 1 : 0);
  Transform how = transform_by(extractor);
  how.gains = {boost, boost};
  transform(reader, options, how);
}

void run_encode(const EffectOptions& options) {
  Reader reader(options.in);
  transform(reader, options, {[](Block block) { sf::MidSide<double>{}.encode(block); }});
}

void run_decode(const EffectOptions& options) {
  Reader reader(options.in);
  if (reader.is_mono()) {
    throw FileError(reader.name(), "has 1 channel; decode needs a mid and a side");
  }
  transform(reader, options, {[](Block block) { sf::MidSide<double>{}.decode(block); }});
}

void run_mono(const EffectOptions& options) {
  Reader reader(options.in);
  transform(reader, options,
            {[](Block block) { sf::MidSide<double>{}.encode(block); }, 0, true, 1});
}

} // namespace cli
