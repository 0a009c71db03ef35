#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"

namespace test {
namespace {

/// Whether the tail stays while `shorten` takes effect, and is shorter after that.
template <class Processor, class Shorten>
bool keeps_tail_while_fading(Processor start, const Shorten& shorten) {
  Processor processor = gliding(std::move(start));
  processor.snap();
  const std::size_t before = processor.tail_frames();
  shorten(processor);
  const bool kept = processor.tail_frames() == before;
  processed(processor, Audio<float>(1000));
  return kept && processor.tail_frames() < before;
}

TEST_CASE("a tail counts what is still fading out") {
  using Haas = sf::HaasWidener<float>;
  const auto disable = [](auto& p) { p.set_enabled(false); };
  const auto narrow = [](auto& p) { p.set_amount(0); };
  CHECK(keeps_tail_while_fading(sf::Chain<float, Haas>{}, disable));
  CHECK(keeps_tail_while_fading(sf::Chain<float, Haas>{}, [](auto& p) { p.set_mix(0); }));
  CHECK(keeps_tail_while_fading(Haas{}, [](auto& p) { p.set_wet_gain(0); }));
  CHECK(keeps_tail_while_fading(Haas{}, [](auto& p) { p.set_delay_ms(1); }));
  CHECK(keeps_tail_while_fading(sf::PhaseWidener<float>{}, narrow));
  CHECK(keeps_tail_while_fading(sf::MonoSafeWidener<float>{}, narrow));
  CHECK(keeps_tail_while_fading(sf::BassMono<float>{}, disable));
  CHECK(keeps_tail_while_fading(sf::Crossfeed<float>{}, [](auto& p) { p.set_cutoff_hz(2000); }));
  CHECK(keeps_tail_while_fading(sf::MultibandWidth<float>{}, disable));
  CHECK(
      keeps_tail_while_fading(sf::MultibandWidth<float>{}, [](auto& p) { p.set_keep_mid(true); }));
  CHECK(keeps_tail_while_fading(sf::CenterExtractor<float>{}, [](auto& p) { p.set_rest_gain(1); }));
  sf::ChannelAligner<float> aligner;
  aligner.set_offset_frames(100);
  CHECK(keeps_tail_while_fading(aligner, [](auto& p) { p.set_offset_frames(0); }));
}

} // namespace
} // namespace test
