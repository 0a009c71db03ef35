#include <cstddef>
#include <string>

#include <stereofield/stereofield.hpp>

#include "layouts.hpp"

namespace bench {
namespace {

/// At rest, and with `move` before each block.
template <std::floating_point T, class Filter, class Move>
void add_filter(const std::string& what, Filter filter, Move move) {
  add_layouts<T>(what, filter, process);
  if constexpr (std::same_as<T, float>) {
    filter.set_glide_ms(50);
    add_levels(what + "_glide", filter, [move](auto& f, auto in, auto out, auto) {
      move(f);
      f.process(in, out);
    });
  }
}

template <std::floating_point T>
void add_filters() {
  add_layouts<T>("widener", sf::MonoSafeWidener<T>{}, process);
  add_layouts<T>("phase_widener", sf::PhaseWidener<T>{}, process);

  const auto move_cutoff = [](auto& f) { f.set_cutoff_hz(800 - f.cutoff_hz()); };
  sf::BassMono<T> bass;
  bass.set_cutoff_hz(320);
  add_filter<T>("bass_mono", bass, move_cutoff);
  bass.set_keep_mid(true);
  add_layouts<T>("bass_keep_mid", bass, process);
  sf::Crossfeed<T> crossfeed;
  crossfeed.set_cutoff_hz(320);
  add_filter<T>("crossfeed", crossfeed, move_cutoff);

  sf::MultibandWidth<T> bands;
  bands.set_width(1, static_cast<T>(1.5));
  add_filter<T>("multiband", bands,
                [](auto& f) { f.set_crossover_hz(1, 2000 - f.crossover_hz(1)); });
  bands.set_keep_mid(true);
  add_layouts<T>("multiband_keep_mid", bands, process);
}

const Cases cases([] {
  add_filters<float>();
  add_filters<double>();
});

} // namespace
} // namespace bench
