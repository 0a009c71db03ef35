#include <iostream>
#include <vector>

#include <stereofield/stereofield.hpp>

int main() {
  const std::vector<float> voice(4800, 0.5F);
  std::vector<float> left(voice.size());
  std::vector<float> right(voice.size());

  stereofield::Panner<float> panner;
  panner.prepare(48'000);   // your sample rate
  panner.set_glide_ms(100); // changes take this long, so they do not click
  panner.process_mono(voice, stereofield::Planar{left, right});
  panner.set_pan(1); // the next block moves from the center to hard right
  panner.process_mono(voice, stereofield::Planar{left, right});

  std::cout << left[2399] << " left halfway, " << left.back() << " at the end\n"; // 0.191342, 0
}
