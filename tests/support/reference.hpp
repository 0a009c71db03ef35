#pragma once

// The formulas of the manual, written plainly in long double, and other programs' recorded outputs.

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include <stereofield/pan_law.hpp>

#include "audio.hpp"

namespace test::reference {

using ExactFrame = sf::Frame<Exact>;

inline constexpr std::array classic_laws{sf::PanLaw::linear, sf::PanLaw::constant_power,
                                         sf::PanLaw::constant_power_4_5db,
                                         sf::PanLaw::constant_power_6db};
inline constexpr std::array all_laws{sf::PanLaw::linear,
                                     sf::PanLaw::constant_power,
                                     sf::PanLaw::constant_power_4_5db,
                                     sf::PanLaw::constant_power_6db,
                                     sf::PanLaw::sine_4_5db,
                                     sf::PanLaw::sine_6db,
                                     sf::PanLaw::square_root_3db,
                                     sf::PanLaw::square_root_4_5db,
                                     sf::PanLaw::balanced};

inline Exact curve(sf::PanLaw law, Exact x) {
  const Exact sine = std::sin(pi * x / 2);
  switch (law) {
  case sf::PanLaw::constant_power: return sine;
  case sf::PanLaw::constant_power_4_5db: return (x + sine) / 2;
  case sf::PanLaw::sine_4_5db: return std::pow(sine, 1.5L);
  case sf::PanLaw::sine_6db: return sine * sine;
  case sf::PanLaw::square_root_3db: return std::sqrt(x);
  case sf::PanLaw::square_root_4_5db: return std::pow(x, 0.75L);
  case sf::PanLaw::balanced: return std::min(1.0L, 2 * x);
  default: return x;
  }
}

inline ExactFrame gains(sf::PanLaw law, Exact pan) {
  return {curve(law, (1 - pan) / 2), curve(law, (1 + pan) / 2)};
}

template <std::floating_point T>
ExactFrame width(sf::Frame<T> in, Exact amount, bool compensated = false) {
  const Exact gain = compensated ? std::sqrt(2 / (1 + amount * amount)) : 1;
  const Exact mid = (Exact{in.left} + in.right) / 2;
  const Exact side = (Exact{in.left} - in.right) / 2;
  return {gain * (mid + amount * side), gain * (mid - amount * side)};
}

template <std::floating_point T>
ExactFrame rotate(sf::Frame<T> in, Exact degrees) {
  const Exact angle = degrees * pi / 180;
  return {in.left * std::cos(angle) - in.right * std::sin(angle),
          in.left * std::sin(angle) + in.right * std::cos(angle)};
}

/// A glide's value on frame `k`, counted from 1.
inline Exact glide(Exact start, Exact target, std::size_t k, std::size_t frames) {
  return k >= frames
             ? target
             : start + (target - start) * static_cast<Exact>(k) / static_cast<Exact>(frames);
}

struct Meter {
  Exact decay;
  Exact ll = 0;
  Exact rr = 0;
  Exact lr = 0;

  template <std::floating_point T>
  Exact process(sf::Frame<T> in) {
    ll = Exact{in.left} * in.left + decay * ll;
    rr = Exact{in.right} * in.right + decay * rr;
    lr = Exact{in.left} * in.right + decay * lr;
    const Exact root = std::sqrt(ll * rr);
    return root > 1e-10L ? std::clamp(lr / root, -1.0L, 1.0L) : 0;
  }
};

struct Row {
  std::string key;
  std::vector<double> numbers;
};

/// The rows of a file in tests/data, without its header.
inline std::vector<Row> rows(const std::string& name) {
  std::ifstream file(STEREOFIELD_TEST_DATA "/" + name);
  std::vector<Row> result;
  std::string line;
  std::getline(file, line);
  while (std::getline(file, line)) {
    std::istringstream cells(line);
    Row& row = result.emplace_back();
    std::getline(cells, row.key, ',');
    for (std::string cell; std::getline(cells, cell, ',');) {
      row.numbers.push_back(std::stod(cell));
    }
  }
  return result;
}

} // namespace test::reference
