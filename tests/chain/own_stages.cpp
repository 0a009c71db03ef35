// Chains with the stages that a plug-in's author writes.

#include <array>
#include <utility>

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"

namespace test {
namespace {

struct Saturator {
  float drive = 1;
  float bias = 0;

  void process(sf::Planar<float> audio) const {
    for (float* channel : {audio.left, audio.right}) {
      std::transform(channel, channel + audio.frames, channel,
                     [&](float sample) { return std::tanh(drive * sample + bias); });
    }
  }
};

/// None of its calls is const, and its `prepare` takes a block size.
// NOLINTBEGIN(readability-make-member-function-const)
struct LookAhead {
  static constexpr std::size_t delay = 48;
  std::array<sf::Frame<float>, delay> past{};
  std::size_t at = 0;
  std::size_t longest = 0;
  int promised = 0;
  bool gliding = false;

  void prepare(double /*sample_rate*/, int most_frames) { promised = most_frames; }
  void reset() { past = {}; }
  std::size_t latency_frames() { return past.size(); }
  std::size_t tail_frames() { return past.size() + 1; }
  std::size_t max_tail_frames() { return past.size() + 2; }
  bool is_gliding() { return gliding; }
  void process(sf::Planar<float> audio) {
    longest = std::max(longest, audio.frames);
    for (std::size_t i = 0; i < audio.frames; ++i, at = (at + 1) % delay) {
      std::swap(past[at].left, audio.left[i]);
      std::swap(past[at].right, audio.right[i]);
    }
  }
};
// NOLINTEND(readability-make-member-function-const)

struct Recorder {
  static constexpr bool is_meter = true;
  Audio<float> heard;

  void reset() { heard = Audio<float>(); }
  void process(sf::Planar<const float> audio) {
    for (std::size_t i = 0; i < audio.frames; ++i) {
      heard.push({audio.left[i], audio.right[i]});
    }
  }
};

template <class Chain>
Audio<float> after_bypass(Chain chain, const Audio<float>& in) {
  chain.set_glide_ms(20);
  chain.set_enabled(false);
  processed(chain, in);
  chain.set_enabled(true);
  return processed(chain, in);
}

TEST_CASE("leaving the bypass is no louder than either side, and fades a bias in") {
  using Driven = sf::Chain<float, Saturator, LookAhead>;
  const Audio<float> loud = after_bypass(Driven{{4, 0}, {}}, sine<float>(4800, 440, 0.9, 0.9));
  CHECK(worst_difference(loud, Audio<float>(loud.size())) <= 1);

  const Audio<float> biased = after_bypass(Driven{{1, 0.2F}, {}}, Audio<float>(4800));
  CHECK(largest_step(biased, 1, biased.size()) <= 0.2L / 960);
  // The fade of the input and the latency come first, and then the crossfade.
  CHECK(biased.left[959 + 47] == 0);
  CHECK(biased.left[959 + 48] > 0);
  CHECK(biased.left[1919 + 46] < biased.left.back());
  CHECK(biased.left[1919 + 47] == std::tanh(0.2F));
}

TEST_CASE("a neutral chain is its delayed input, however the bypass and the mix are toggled") {
  sf::Chain<float, LookAhead, sf::Chain<float, sf::PhaseWidener<float>>, sf::StereoWidth<float>>
      chain;
  auto& inner = chain.get<1>();
  inner.get<0>().set_amount(0);
  const Audio<float> in = noise<float>(400'000);
  Audio<float> out = in + Audio<float>(chain.latency_frames());
  Random random(1);
  for (std::size_t at = 0; at < out.size();) {
    switch (random.below(8)) {
    case 0: chain.set_glide_ms(random.below(2) == 0 ? 0 : random.between(0, 5)); break;
    case 1: chain.set_mix(static_cast<float>(random.below(3)) / 2); break;
    case 2: chain.snap(); break;
    case 3: inner.set_enabled(!inner.enabled()); break;
    case 4: inner.set_mix(random.between<float>(0, 1)); break;
    default: chain.set_enabled(random.below(3) > 0);
    }
    at += chain.process(out.view().subview(at, random.below(random.below(2) == 0 ? 3 : 400)));
  }
  CHECK(same_values(out, Audio<float>(chain.latency_frames()) + in));
}

TEST_CASE("a stage's calls count without const, and its prepare may take a block size") {
  struct WithNumbers : Saturator {
    int latency_frames = 3;
    int tail_frames = 5;
  };
  sf::Chain<float, LookAhead, WithNumbers> chain;
  REQUIRE(chain.prepare(48'000));
  CHECK(std::as_const(chain).latency_frames() == 48 + 3);
  CHECK(chain.tail_frames() == 49 + 5);
  CHECK(chain.max_tail_frames() == 50 + 5);
  chain.get<0>().gliding = true;
  CHECK(chain.is_gliding());
  processed(chain, Audio<float>(9999));
  CHECK(std::cmp_equal(chain.get<0>().promised, chain.max_stage_frames));
  CHECK(chain.get<0>().longest == chain.max_stage_frames);
}

TEST_CASE("the last meters read what a chain puts out, and every meter runs in the bypass") {
  sf::Chain<float, Recorder, LookAhead, Saturator, Recorder, sf::MonoChecker<float>> chain;
  const bool interleaved = GENERATE(false, true);
  const Audio<float> in = related_noise<float>(2500, -1);
  chain.set_glide_ms(5);
  Audio<float> out;
  for (int step = 0; step < 6; ++step) {
    chain.set_mix(step < 4 ? 0.3F : 1);
    chain.set_enabled(step % 2 == 0);
    Audio<float> block = in;
    std::vector<float> pairs(2 * in.size());
    if (interleaved) {
      chain.process(in.view(), sf::Interleaved{pairs});
      sf::StereoMatrix<float>{}.process(sf::Interleaved{pairs}, block.view());
    } else {
      chain.process(block.view());
    }
    out = out + block;
  }
  CHECK(same_bits(chain.get<3>().heard, out));
  CHECK(chain.get<0>().heard.size() == out.size());
  CHECK(chain.get<4>().report().has_phase_issues);
  CHECK(chain.get<4>().report().warning > 0.99F);
  chain.reset();
  CHECK_FALSE(chain.get<4>().report().has_phase_issues);
}

TEST_CASE("prepare keeps a stage's maximum delay if that is above the default") {
  sf::Chain<float, sf::ChannelAligner<float>, sf::DelayFinder<float>, sf::ChannelAligner<float>>
      chain;
  chain.get<0>().prepare(48'000, 100);
  chain.get<1>().prepare(48'000, 60);
  chain.get<2>().prepare(48'000, 1);
  REQUIRE(chain.prepare(96'000));
  chain.get<0>().set_offset_frames(9600);
  CHECK(chain.get<0>().offset_frames() == 9600);
  CHECK(chain.get<1>().max_delay_ms() == 60);
  CHECK(chain.get<2>().max_delay_ms() == 30);
}

TEST_CASE("mono goes to a first stage that takes it, and else to both of its channels") {
  const Audio<float> in = related_noise<float>(999, 1);
  sf::Panner<float> panner{sf::PanLaw::sine_6db};
  panner.set_pan(0.5F);
  Audio<float> expected = in;
  sf::Panner<float>(panner).process_mono(in.left, expected.view());

  Audio<float> out(in.size());
  using Panned = sf::Chain<float, sf::Panner<float>>;
  sf::Chain<float, Panned, sf::StereoWidth<float>> nested{Panned{panner}, {}};
  CHECK(nested.process_mono(in.left, out.view()) == in.size());
  CHECK(same_bits(out, expected));
  CHECK(nested.process_mono(in.left[0]) == expected[0]);

  sf::Chain<float, sf::StereoWidth<float>, sf::Panner<float>> later{{}, panner};
  later.process_mono(in.left, out.view());
  CHECK(same_bits(out, processed(panner, in)));
  nested.set_enabled(false);
  nested.process_mono(in.left, out.view());
  CHECK(same_bits(out, in));
}

TEST_CASE(
    "a gain after a filter raises what is left at the end of the tail by no more than itself") {
  sf::Chain<float, sf::BassMono<float>, sf::Panner<float>> chain;
  chain.get<1>().set_gain(16);
  processed(chain, Audio<float>(second / 4, 1, -1));
  const Audio<float> silence(2 * chain.tail_frames());
  CHECK(worst_difference(processed(chain, silence), silence, chain.tail_frames()) <= 16e-5L);
}

TEST_CASE("an endless tail stays endless") {
  struct Freeze {
    static std::size_t tail_frames() { return SIZE_MAX; }
    static void process(sf::Planar<float> /*audio*/) {}
  };
  const sf::Chain<float, Freeze, sf::Chain<float, sf::HaasWidener<float>, Freeze>> chain;
  CHECK(chain.tail_frames() == SIZE_MAX);
  CHECK(chain.max_tail_frames() == SIZE_MAX);
}

} // namespace
} // namespace test
