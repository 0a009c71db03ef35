#include "effects.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <stereofield/stereofield.hpp>

#include "audio/reader.hpp"
#include "audio/writer.hpp"
#include "messages.hpp"

namespace cli {
namespace {
namespace sf = stereofield;

/// Passes each block through `effect`, in place. One output channel is the left one.
void transform(Reader& reader, const EffectOptions& options,
               const std::function<void(Block)>& effect, int channels = 2) {
  Writer writer(options.out, options.format, reader, channels);
  for (Block block = reader.read(); block.frames > 0; block = reader.read()) {
    effect(block);
    for (std::size_t i = 0; channels == 1 && i < block.frames; ++i) {
      block.samples[i] = block.samples[2 * i];
    }
    writer.write({block.samples, block.frames * static_cast<std::size_t>(channels)});
  }
  writer.commit();
}

sf::Breakpoints load_curve(const std::string& path, Limits limits) {
  const auto file = File::open_input(path);
  // One byte past the limit is enough for the parser to refuse it.
  const std::string bytes = file->read(sf::max_breakpoint_file_bytes + 1);
  sf::ParsedBreakpoints parsed = sf::parse_breakpoints(bytes);
  if (!parsed.ok()) {
    throw FileError(file->name(), parsed.error);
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
void automate(Reader& reader, const EffectOptions& options, Limits limits, Processor& processor) {
  Automation automation(options, limits, reader);
  transform(reader, options, [&](Block block) { automation.process(processor, block); });
}

} // namespace

void run_pan(const EffectOptions& options) {
  Reader reader(options.in);
  sf::Panner<double> panner{options.law.value_or(sf::PanLaw::constant_power)};
  panner.set_unity(options.unity.value_or(sf::Unity::edge));
  panner.set_pan(options.setting.value_or(0));
  // Mono input arrives on both channels, where this mode equals process_mono.
  panner.set_stereo_mode(reader.is_mono() ? sf::StereoMode::per_channel : options.mode);
  if ((options.law || options.unity) && panner.stereo_mode() != sf::StereoMode::per_channel) {
    warn(reader.name(),
         "is stereo, so --law and --unity have no effect without --mode per_channel");
  }
  automate(reader, options, pan_limits, panner);
}

void run_width(const EffectOptions& options) {
  Reader reader(options.in);
  sf::StereoWidth<double> width;
  width.set_width(options.setting.value_or(1));
  width.set_compensated(options.compensate);
  auto bass = prepared(sf::BassMono<double>{}, reader);
  bass.set_cutoff_hz(options.bass_mono_hz.value_or(bass.cutoff_hz()));
  Automation automation(options, width_limits, reader);
  transform(reader, options, [&](Block block) {
    automation.process(width, block);
    if (options.bass_mono_hz) {
      bass.process(block);
    }
  });
}

void run_rotate(const EffectOptions& options) {
  Reader reader(options.in);
  sf::StereoRotator<double> rotator;
  rotator.set_degrees(options.setting.value_or(0));
  automate(reader, options, degree_limits, rotator);
}

void run_haas(const EffectOptions& options) {
  Reader reader(options.in);
  auto haas = prepared(sf::HaasWidener<double>{}, reader);
  haas.set_delay_ms(options.setting.value_or(haas.delay_ms()));
  haas.set_wet_gain(options.wet);
  haas.set_side(options.side);
  transform(reader, options, [&](Block block) { haas.process(block); });
}

void run_widen(const EffectOptions& options) {
  Reader reader(options.in);
  auto widener = prepared(sf::MonoSafeWidener<double>{}, reader);
  widener.set_amount(options.setting.value_or(widener.amount()));
  transform(reader, options, [&](Block block) { widener.process(block); });
}

void run_encode(const EffectOptions& options) {
  Reader reader(options.in);
  transform(reader, options, [](Block block) { sf::MidSide<double>{}.encode(block); });
}

void run_decode(const EffectOptions& options) {
  Reader reader(options.in);
  if (reader.is_mono()) {
    throw FileError(reader.name(), "has 1 channel; decode needs a mid and a side");
  }
  transform(reader, options, [](Block block) { sf::MidSide<double>{}.decode(block); });
}

void run_mono(const EffectOptions& options) {
  Reader reader(options.in);
  transform(reader, options, [](Block block) { sf::MidSide<double>{}.encode(block); }, 1);
}

} // namespace cli
