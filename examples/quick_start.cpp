#include <iostream>
#include <vector>

#include <stereofield/stereofield.hpp>

int main() {
  const std::vector<float> voice(4800, 0.5F);
  std::vector<float> left(voice.size());
  std::vector<float> right(voice.size());
  const stereofield::Planar out{left, right};

  stereofield::Panner<float> panner;
  panner.set_glide_ms(20); // later changes of pan move without a click
  panner.set_pan(0.5F);
  panner.process_mono(voice, out);

  stereofield::CorrelationMeter<float> meter;
  meter.process(out);
  std::cout << meter.balance_db() << " dB to the right\n"; // 7.65551
}
