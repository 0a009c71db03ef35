#include "subject.hpp"

#include <type_traits>
#include <utility>

#include "compiled.hpp"
#include "reference.hpp"

namespace test {
namespace {

template <std::floating_point T>
struct Dice {
  Random random;
  bool hostile;

  T operator()(double low, double high) { return random_setting<T>(random, low, high, hostile); }
  bool one_in(std::size_t count) { return random.below(count) == 0; }
};

template <class T>
void shuffle_law(auto& panner, Dice<T>& dice) {
  dice.one_in(4)
      ? panner.set_law(sf::PanDepth{static_cast<double>(dice(-6, 0))})
      : panner.set_law(reference::all_laws[dice.random.below(reference::all_laws.size())]);
  panner.set_unity(dice.one_in(3) ? sf::Unity::center : sf::Unity::edge);
}

template <class T>
void shuffle(sf::Panner<T>& panner, Dice<T>& dice) {
  panner.set_crossfade_ms(dice.one_in(2) ? 0 : static_cast<double>(dice(0, 12)));
  // Half of the moves are small, as a game's are, and take the quick glide's straight lines.
  const bool creeps = dice.one_in(2);
  panner.set_pan(creeps ? panner.pan() + dice(-0.002, 0.002) : dice(-1, 1));
  if (dice.one_in(2)) {
    panner.set_gain(creeps ? panner.gain() + dice(-0.001, 0.001) : dice(0, 2));
  }
  if (dice.one_in(2)) {
    panner.set_law(sf::PanLaw::constant_power);
    panner.set_unity(sf::Unity::edge);
  } else {
    shuffle_law(panner, dice);
    panner.set_stereo_mode(static_cast<sf::StereoMode>(dice.random.below(3)));
  }
}

template <class T>
void shuffle(sf::StereoWidth<T>& width, Dice<T>& dice) {
  width.set_crossfade_ms(dice.one_in(2) ? 0 : static_cast<double>(dice(0, 12)));
  width.set_width(dice(0, 2));
  width.set_compensated(dice.one_in(3));
}

template <class T>
void shuffle(sf::StereoRotator<T>& rotator, Dice<T>& dice) {
  dice.one_in(3) ? rotator.set_radians(dice(-20, 20)) : rotator.set_degrees(dice(-180, 180));
}

template <class T>
void shuffle(sf::HaasWidener<T>& haas, Dice<T>& dice) {
  haas.set_delay_ms(dice(0, dice.one_in(2) ? 1 : 30));
  if (dice.one_in(2)) {
    haas.set_wet_gain(dice(0, 1));
  }
  if (dice.one_in(2)) {
    haas.set_side(dice.one_in(2) ? sf::HaasSide::left : sf::HaasSide::right);
  }
}

template <class T>
void shuffle(sf::MonoSafeWidener<T>& widener, Dice<T>& dice) {
  widener.set_amount(dice(0, 1));
}

template <class T>
void shuffle(sf::ChannelAligner<T>& aligner, Dice<T>& dice) {
  aligner.set_offset_frames(static_cast<double>(dice(-300, 300)));
  aligner.set_inverted(dice.one_in(3));
}

template <class T>
void shuffle(sf::PhaseWidener<T>& widener, Dice<T>& dice) {
  widener.set_amount(dice(0, 1));
}

template <class T>
void shuffle(sf::BassMono<T>& bass, Dice<T>& dice) {
  bass.set_enabled(!dice.one_in(5));
  bass.set_keep_mid(dice.one_in(3));
  if (!dice.one_in(4)) {
    bass.set_cutoff_hz(dice(20, 500));
  }
}

template <class T>
void shuffle(sf::Crossfeed<T>& crossfeed, Dice<T>& dice) {
  crossfeed.set_enabled(!dice.one_in(5));
  crossfeed.set_keep_mid(dice.one_in(3));
  dice.one_in(2) ? crossfeed.set_cutoff_hz(dice(300, 2000)) : crossfeed.set_feed_db(dice(1, 15));
}

template <std::floating_point T>
using FourBands = sf::MultibandWidth<T>;

template <class T>
void shuffle(FourBands<T>& bands, Dice<T>& dice) {
  bands.set_enabled(!dice.one_in(5));
  bands.set_keep_mid(dice.one_in(3));
  bands.set_width(dice.random.below(5), dice(0, 2));
  if (dice.one_in(2)) {
    bands.set_crossover_hz(dice.random.below(4), dice(20, 20'000));
  }
}

template <class T>
void shuffle(sf::DualPanner<T>& panner, Dice<T>& dice) {
  dice.one_in(2) ? panner.set_left_pan(dice(-1, 1))
                 : panner.set_position_and_width(dice(-1, 1), dice(-1, 1));
  if (dice.one_in(2)) {
    shuffle_law(panner, dice);
    panner.set_gain(dice(0, 2));
  }
}

template <class T>
void shuffle(sf::MatrixMixer<T>& mixer, Dice<T>& dice) {
  mixer.set_matrix(dice.one_in(3)
                       ? sf::StereoMatrix<T>::swap()
                       : sf::StereoMatrix<T>{dice(-1, 1), dice(-1, 1), dice(-1, 1), dice(-1, 1)});
}

template <class T>
void shuffle(sf::MidSide<T>& codec, Dice<T>& dice) {
  codec.set_scale(dice.one_in(2) ? sf::MidSideScale::half : sf::MidSideScale::orthonormal);
}

template <class T>
void shuffle(sf::StereoMatrix<T>& matrix, Dice<T>& dice) {
  dice.hostile = false;
  matrix = dice.one_in(3) ? matrix.swap().then(matrix.invert_left())
                          : sf::StereoMatrix<T>{dice(-1, 1), dice(-1, 1), dice(-1, 1), dice(-1, 1)};
}

template <class T>
void shuffle(sf::CenterExtractor<T>& extractor, Dice<T>& dice) {
  extractor.set_pan(dice(-1, 1));
  extractor.set_center_gain(dice(0, 2));
  extractor.set_rest_gain(dice(0, 2));
  if (dice.one_in(2)) {
    extractor.set_width(dice(0, 1));
    extractor.set_strength(dice(0, 32));
    extractor.set_low_hz(dice(0, 1000));
  }
}

/// One stage has latency, one has feedback, one is a meter and one is a chain.
template <std::floating_point T>
using Imager =
    sf::Chain<T, sf::PhaseWidener<T>, sf::CorrelationMeter<T>, sf::Chain<T, sf::BassMono<T>>>;

template <class T>
void shuffle(Imager<T>& chain, Dice<T>& dice) {
  shuffle(chain.template get<0>(), dice);
  shuffle(chain.template get<2>().template get<0>(), dice);
  const auto any_mix = [&] { return dice.one_in(4) ? 0 : dice.one_in(2) ? 1 : dice(0, 1); };
  chain.template get<2>().set_mix(any_mix());
  chain.template get<2>().set_enabled(!dice.one_in(4));
  chain.set_mix(any_mix());
  chain.set_enabled(!dice.one_in(3));
}

/// Where a subject's per-frame values go, if it takes any.
enum class Target { main_setting, gain, all };

enum class Call { process, process_with_values, process_mono, mix_mono, mix, encode, decode };

template <std::floating_point T, class Processor, Call Which, Target To>
class Adapter final : public Subject<T> {
  static constexpr bool mono = Which == Call::process_mono || Which == Call::mix_mono;
  static constexpr bool adds = Which == Call::mix_mono || Which == Call::mix;
  static constexpr bool takes_values = To != Target::main_setting ||
                                       Which == Call::process_with_values ||
                                       std::is_same_v<Processor, sf::Panner<T>>;
  static constexpr bool has_state = sf::detail::HasState<Processor>;
  /// In `double` only a few subjects take the time to compile the 16-bit calls.
  static constexpr bool has_pcm = std::is_same_v<T, float> || Which == Call::mix_mono ||
                                  std::is_same_v<Processor, sf::BassMono<T>>;

public:
  explicit Adapter(const char* name) : traits_{name, mono, adds, takes_values, has_pcm} {}

  [[nodiscard]] const Traits& traits() const override { return traits_; }
  [[nodiscard]] std::unique_ptr<Subject<T>> copy() const override {
    return std::make_unique<Adapter>(*this);
  }
  [[nodiscard]] std::unique_ptr<Subject<T>> move() override {
    return std::make_unique<Adapter>(std::move(*this));
  }

  void set(Random random, bool hostile) override {
    Dice<T> dice{random, hostile};
    shuffle(processor_, dice);
  }

  void set_glide_ms([[maybe_unused]] double ms) override {
    if constexpr (has_state) {
      processor_.set_glide_ms(ms);
    }
  }

  bool prepare([[maybe_unused]] double sample_rate) override {
    if constexpr (has_state) {
      return processor_.prepare(sample_rate);
    } else {
      return sf::detail::is_valid_sample_rate(sample_rate);
    }
  }

  void reset() override {
    if constexpr (has_state) {
      processor_.reset();
    }
  }

  void snap() override {
    if constexpr (has_state) {
      processor_.snap();
    }
  }

  [[nodiscard]] bool is_gliding() const override {
    if constexpr (has_state) {
      return processor_.is_gliding();
    } else {
      return false;
    }
  }

  [[nodiscard]] std::size_t latency_frames() const override {
    if constexpr (has_state) {
      return processor_.latency_frames();
    } else {
      return 0;
    }
  }

  [[nodiscard]] std::size_t tail_frames() const override {
    if constexpr (has_state) {
      return processor_.tail_frames();
    } else {
      return 0;
    }
  }

  [[nodiscard]] std::size_t max_tail_frames() const override {
    if constexpr (has_state) {
      return processor_.max_tail_frames();
    } else {
      return 0;
    }
  }

  sf::Frame<T> frame(sf::Frame<T> in) override {
    if constexpr (mono) {
      return processor_.process_mono(in.left);
    } else if constexpr (Which == Call::encode) {
      const auto [mid, side] = processor_.encode(in);
      return {mid, side};
    } else if constexpr (Which == Call::decode) {
      return processor_.decode({in.left, in.right});
    } else {
      return processor_.process(in);
    }
  }

  std::size_t block(AnyView<const T> in, AnyView<T> out,
                    std::optional<std::span<const T>> values) override {
    return std::visit(
        [&](auto from, auto to) {
          if constexpr (takes_values) {
            if (values) {
              return values->empty() && To != Target::main_setting
                         ? 0
                         : call(from, to, argument_for(*values));
            }
          }
          return call(from, to);
        },
        in, out);
  }

  std::size_t pcm_block([[maybe_unused]] sf::Interleaved<const std::int16_t> in,
                        [[maybe_unused]] sf::Interleaved<std::int16_t> out) override {
    if constexpr (has_pcm) {
      return call(in, out);
    } else {
      return 0;
    }
  }

private:
  static auto argument_for(std::span<const T> values) {
    if constexpr (To == Target::main_setting) {
      return values;
    } else if constexpr (std::is_same_v<Processor, sf::DualPanner<T>>) {
      return sf::DualPanValues<T>{.left_pan = values, .gain = values};
    } else {
      return sf::PanValues<T>{To == Target::all ? values : std::span<const T>{}, values};
    }
  }

  static std::span<const T> channel_of(sf::Planar<const T> in) { return {in.left, in.frames}; }
  static std::span<const std::int16_t> channel_of(sf::Interleaved<const std::int16_t> in) {
    return {in.samples, in.frames};
  }

  template <class In, class Out, class... Values>
  std::size_t call(In in, Out out, Values... values) {
    if constexpr (mono && std::is_same_v<In, sf::Interleaved<const T>>) {
      return 0;
    } else if constexpr (Which == Call::process_mono) {
      return processor_.process_mono(channel_of(in), out, values...);
    } else if constexpr (Which == Call::mix_mono) {
      return processor_.mix_mono(channel_of(in), out, values...);
    } else if constexpr (Which == Call::mix) {
      return processor_.mix(in, out, values...);
    } else if constexpr (Which == Call::encode) {
      return processor_.encode(in, out);
    } else if constexpr (Which == Call::decode) {
      return processor_.decode(in, out);
    } else {
      return processor_.process(in, out, values...);
    }
  }

  Traits traits_;
  Processor processor_;
};

template <std::floating_point T, template <std::floating_point> class Processor,
          Call Which = Call::process, Target To = Target::main_setting>
void add(std::vector<std::unique_ptr<Subject<T>>>& subjects, const char* name) {
  subjects.push_back(std::make_unique<Adapter<T, Processor<T>, Which, To>>(name));
}

} // namespace

template <std::floating_point T>
std::vector<std::unique_ptr<Subject<T>>> all_subjects() {
  std::vector<std::unique_ptr<Subject<T>>> subjects;
  add<T, sf::Panner, Call::process_with_values>(subjects, "Panner");
  add<T, sf::Panner, Call::process_mono>(subjects, "Panner::process_mono");
  add<T, sf::Panner, Call::mix_mono>(subjects, "Panner::mix_mono");
  add<T, sf::Panner, Call::mix>(subjects, "Panner::mix");
  add<T, sf::Panner, Call::process, Target::gain>(subjects, "Panner with gains");
  add<T, sf::Panner, Call::process_mono, Target::all>(subjects, "Panner with pans and gains");
  add<T, sf::HaasWidener, Call::process_mono>(subjects, "HaasWidener::process_mono");
  add<T, sf::MonoSafeWidener, Call::process_mono>(subjects, "MonoSafeWidener::process_mono");
  add<T, sf::PhaseWidener, Call::process_mono>(subjects, "PhaseWidener::process_mono");
  add<T, sf::CenterExtractor>(subjects, "CenterExtractor");
  add<T, Imager>(subjects, "Chain");
  add<T, Imager, Call::process_mono>(subjects, "Chain::process_mono");
  add<T, sf::StereoWidth, Call::process_with_values>(subjects, "StereoWidth");
  add<T, sf::StereoRotator, Call::process_with_values>(subjects, "StereoRotator");
  add<T, sf::HaasWidener>(subjects, "HaasWidener");
  add<T, sf::MonoSafeWidener>(subjects, "MonoSafeWidener");
  add<T, sf::BassMono>(subjects, "BassMono");
  add<T, sf::PhaseWidener>(subjects, "PhaseWidener");
  add<T, sf::ChannelAligner>(subjects, "ChannelAligner");
  add<T, sf::Crossfeed>(subjects, "Crossfeed");
  add<T, FourBands>(subjects, "MultibandWidth");
  add<T, sf::DualPanner>(subjects, "DualPanner");
  add<T, sf::DualPanner, Call::mix, Target::all>(subjects, "DualPanner::mix");
  add<T, sf::MatrixMixer>(subjects, "MatrixMixer");
  add<T, sf::StereoMatrix>(subjects, "StereoMatrix");
  add<T, sf::MidSide, Call::encode>(subjects, "MidSide::encode");
  add<T, sf::MidSide, Call::decode>(subjects, "MidSide::decode");
  return subjects;
}

// Built once for each type, so that the two compile side by side.
template std::vector<std::unique_ptr<Subject<STEREOFIELD_TEST_SAMPLE>>> all_subjects();

} // namespace test
