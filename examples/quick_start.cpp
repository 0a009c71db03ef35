#include <iostream>
#include <stereofield/panner.hpp>

int main() {
  stereofield::Panner<float> panner;
  panner.set_pan(0.5F); // -1 is left, and 1 is right
  const auto [left, right] = panner.process_mono(1.0F);
  std::cout << left << ' ' << right << '\n'; // 0.382683 0.92388
}
