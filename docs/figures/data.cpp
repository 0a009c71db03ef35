// Prints what the figures show, from the library itself: one series a line, its name and then its
// values.

#include <cmath>
#include <iostream>
#include <numbers>
#include <span>
#include <string>
#include <vector>

#include <stereofield/stereofield.hpp>

namespace {
namespace sf = stereofield;

void print(const std::string& name, const std::vector<double>& values) {
  std::cout << name;
  for (const double value : values) {
    std::cout << ' ' << value;
  }
  std::cout << '\n';
}

/// The gains through a glide from hard left to hard right.
void print_sweep(sf::PanLaw law, const std::string& name) {
  sf::Panner<double> panner{law};
  panner.set_glide_ms(20);
  panner.set_pan(-1);
  panner.process_mono(0);
  panner.set_pan(1);
  std::vector<double> left(960, 1);
  std::vector<double> right(left.size());
  panner.process_mono(left, sf::Planar{left, right});
  print(name + ".left", left);
  print(name + ".right", right);
}

/// The response to a click in the center, or with a `right_gain` of -1 in the side.
template <class Processor>
void print_click(Processor processor, const std::string& name, double right_gain = 1) {
  std::vector<double> left(16'384);
  left[0] = 1;
  std::vector<double> right(left.size());
  right[0] = right_gain;
  processor.process(sf::Planar{left, right});
  print(name + ".left", left);
  print(name + ".right", right);
}

/// What each ear gets of a click on headphones.
void print_head(int azimuth_degrees) {
  sf::VoiceMixer<double> mixer(1);
  mixer.set_headphones(1);
  mixer.set_pan(0, std::sin(azimuth_degrees * std::numbers::pi / 180));
  mixer.start(0);
  const std::vector<double> click{1};
  std::vector<double> left(256);
  std::vector<double> right(left.size());
  mixer.mix(sf::Planar{left, right},
            [&](std::size_t /*voice*/, std::span<double> /*scratch*/) { return std::span(click); });
  print("head_" + std::to_string(azimuth_degrees) + ".left", left);
  print("head_" + std::to_string(azimuth_degrees) + ".right", right);
}

} // namespace

int main() {
  std::cout.precision(17);
  print_sweep(sf::PanLaw::linear, "linear");
  print_sweep(sf::PanLaw::constant_power, "constant_power");
  print_sweep(sf::PanLaw::constant_power_4_5db, "constant_power_4_5db");
  print_sweep(sf::PanLaw::sine_4_5db, "sine_4_5db");
  print_sweep(sf::PanLaw::sine_6db, "sine_6db");
  print_sweep(sf::PanLaw::square_root_3db, "square_root_3db");
  print_sweep(sf::PanLaw::square_root_4_5db, "square_root_4_5db");
  print_sweep(sf::PanLaw::balanced, "balanced");

  print_click(sf::HaasWidener<double>{}, "haas");
  sf::MonoSafeWidener<double> widener;
  sf::PhaseWidener<double> phase;
  print_click(widener, "widener_default");
  print_click(phase, "phase_default");
  widener.set_amount(1);
  phase.set_amount(1);
  print_click(widener, "widener");
  print_click(phase, "phase");

  sf::MultibandWidth<double> bands;
  bands.set_width(0, 0);
  bands.set_width(2, 1.6);
  bands.set_width(3, 0.7);
  print_click(bands, "bands_mid");
  print_click(bands, "bands_side", -1);

  for (int degrees = 5; degrees < 180; degrees += 5) {
    print_head(degrees);
  }
}
