#include <iostream>
#include <vector>

#include <stereofield/stereofield.hpp>

int main() {
  const std::vector<float> voice(4800, 0.5F);
  std::vector<float> left(voice.size());
  std::vector<float> right(voice.size());

  stereofield::Panner<float> panner;
  panner.prepare(96'000);  // your sample rate
  panner.set_glide_ms(20); // later changes of pan and gain move without a click
  panner.set_pan(0.5F);
  panner.process_mono(voice, stereofield::Planar{left, right});

  std::cout << left.back() << " left, " << right.back() << " right\n"; // 0.191342, 0.46194
}
