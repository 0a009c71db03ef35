// Objects as hosts keep them: across a reload of the code, through a base reference, and after a
// move.

#include <array>
#include <cstring>

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

#ifdef __linux__
// The linker puts the program's code between these two.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" char __executable_start, etext;
#endif

namespace test {
namespace {

#ifdef __linux__
/// Leaves addresses of code on the stack, as earlier calls do. A temporary's padding picks them up.
[[gnu::noinline, gnu::no_sanitize_address]] void litter_stack() {
  std::array<volatile std::uintptr_t, 1024> words;
  for (volatile std::uintptr_t& word : words) {
    word = reinterpret_cast<std::uintptr_t>(&litter_stack);
  }
}

/// The temporaries of `use` then lie where the litter is.
template <class Object>
[[gnu::noinline]] void use_in_new_frame(const auto& use, Object& object) {
  use(object);
}

/// The object is static, so its own padding starts as zeros.
template <class Object>
bool points_to_code(const auto& use) {
  static Object object;
  litter_stack();
  use_in_new_frame(use, object);
  for (std::size_t at = 0; at + sizeof(char*) <= sizeof object; at += alignof(char*)) {
    std::uintptr_t address = 0;
    std::memcpy(&address, reinterpret_cast<const char*>(&object) + at, sizeof address);
    if (sf::detail::address_of(&__executable_start) <= address &&
        address < sf::detail::address_of(&etext)) {
      return true;
    }
  }
  return false;
}

TEST_CASE("no object holds a pointer to code, with any option set or any crossfade running") {
  const auto fading = [](const auto& set) {
    return [=](auto& processor) {
      processor.set_glide_ms(20);
      processor.snap();
      set(processor);
    };
  };
  const auto law = fading([](auto& panner) { panner.set_law(sf::PanLaw::linear); });
  const auto keep_mid = fading([](auto& filter) { filter.set_keep_mid(true); });
  const auto remove_dc = [](auto& meter) { meter.set_remove_dc(true); };
  CHECK_FALSE(points_to_code<sf::Panner<float>>([&](auto& panner) {
    panner.set_crossfade_ms(20);
    law(panner);
  }));
  CHECK_FALSE(points_to_code<sf::DualPanner<float>>(law));
  CHECK_FALSE(points_to_code<sf::BassMono<float>>(keep_mid));
  CHECK_FALSE(points_to_code<sf::Crossfeed<float>>(keep_mid));
  CHECK_FALSE(points_to_code<sf::MultibandWidth<float>>(keep_mid));
  CHECK_FALSE(
      points_to_code<sf::HaasWidener<float>>(fading([](auto& haas) { haas.set_delay_ms(9); })));
  CHECK_FALSE(points_to_code<sf::ChannelAligner<float>>(
      fading([](auto& aligner) { aligner.set_inverted(true); })));
  CHECK_FALSE(points_to_code<sf::CorrelationMeter<float>>(remove_dc));
  CHECK_FALSE(points_to_code<sf::MonoChecker<float>>(remove_dc));
  CHECK_FALSE(points_to_code<sf::PhaseLog<float>>(remove_dc));

  using Pointer = Exact (*)(Exact);
  CHECK(points_to_code<Pointer>([](Pointer& pointer) { pointer = decibels; }));
}
#endif

template <class Self>
sf::Processor<float, Self>& base_of(sf::Processor<float, Self>& processor) {
  return processor;
}

/// Takes one copy through its life cycle directly, and another through its base.
template <class Class>
void check_through_base(Class direct, const auto& change) {
  Class object = direct;
  auto& base = base_of(object);
  direct.set_glide_ms(20);
  base.set_glide_ms(20);
  REQUIRE(direct.prepare(192'000));
  REQUIRE(base.prepare(192'000));
  REQUIRE(!base.prepare(0));
  direct.snap();
  base.snap();
  change(direct);
  change(object);
  CHECK(base.is_gliding());
  CHECK(base.latency_frames() == direct.latency_frames());
  CHECK(base.max_tail_frames() == direct.max_tail_frames());
  CHECK(base.tail_frames() == direct.tail_frames());
  CHECK(base.tail_frames() > 0);
  direct.snap();
  base.snap();
  CHECK_FALSE(object.is_gliding());
  CHECK(same_bits(processed(base, noise<float>(20'000)), processed(direct, noise<float>(20'000))));
}

TEST_CASE("every call gives the class's own answer through a reference to Processor") {
  const auto widen = [](auto& widener) { widener.set_amount(1); };
  check_through_base(sf::HaasWidener<float>{}, [](auto& haas) { haas.set_delay_ms(30); });
  check_through_base(sf::ChannelAligner<float>{},
                     [](auto& aligner) { aligner.set_offset_frames(5000); });
  check_through_base(sf::PhaseWidener<float>{}, widen);
  check_through_base(sf::MonoSafeWidener<float>{}, widen);
  check_through_base(sf::BassMono<float>{}, [](auto& bass) { bass.set_cutoff_hz(300); });
  check_through_base(sf::MultibandWidth<float>{}, [](auto& bands) { bands.set_width(0, 0); });
  check_through_base(sf::CenterExtractor<float>{}, [](auto& center) { center.set_pan(1); });
  check_through_base(sf::Chain<float, sf::PhaseWidener<float>>{},
                     [&](auto& chain) { widen(chain.template get<0>()); });
}

TEST_CASE("prepare revives every class that owns memory after a move") {
  using All =
      sf::Chain<float, sf::HaasWidener<float>, sf::MonoSafeWidener<float>,
                sf::Chain<float, sf::PhaseWidener<float>>, sf::ChannelAligner<float>,
                sf::CenterExtractor<float>, sf::PositionMeter<float>, sf::DelayFinder<float>>;
  All chain;
  All other = std::move(chain);
  REQUIRE(chain.prepare(48'000)); // NOLINT(bugprone-use-after-move)
  std::vector<float> pairs = noise<float>(20'000).left;
  std::vector<float> expected = pairs;
  chain.process(sf::Interleaved{pairs});
  other.process(sf::Interleaved{expected});
  CHECK(same_bits(pairs, expected));
}

/// A delay that says nothing about the length of its passes.
class PlainDelay : public sf::Processor<float, PlainDelay> {
  friend sf::detail::Passes<float, PlainDelay>;

  static void each_motion(const auto& /*visit*/) noexcept {}
  void in_motion(const auto& pass) noexcept { at_rest(pass); }
  void at_rest(const auto& pass) noexcept {
    past_.record(pass);
    sf::detail::map(pass.frames, sf::detail::Copy{}, pass.out, past_.delayed(past_.length()));
    past_.advance(pass.frames);
  }

  sf::detail::StereoDelay<float> past_{10};
};

TEST_CASE("a class stays inside its delay line by default") {
  const Audio<float> in = noise<float>(100'000);
  CHECK(same_bits(processed(PlainDelay{}, in + Audio<float>(10)), Audio<float>(10) + in));
}

} // namespace
} // namespace test
