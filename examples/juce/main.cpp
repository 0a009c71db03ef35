// Plays the host: runs blocks while another thread moves the controls, and checks for clicks.

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <thread>

#include "stereo_strip.hpp"

int main() {
  constexpr int block = 256;
  StereoStrip strip;
  juce::AudioBuffer<float> buffer(2, block);
  float previous = 1;
  float largest_step = 0;

  // A constant on the left shows every change of gain.
  const auto play = [&] {
    buffer.clear();
    juce::FloatVectorOperations::fill(buffer.getWritePointer(0), 1, block);
    strip.process(buffer);
    for (int i = 0; i < block; ++i) {
      largest_step = std::max(largest_step, std::abs(buffer.getSample(0, i) - previous));
      previous = buffer.getSample(0, i);
    }
  };

  strip.prepare(48'000);
  play();
  std::atomic<bool> done = false;
  std::thread editor([&] {
    for (int move = 1; move <= 10; ++move) {
      strip.width = 1 - static_cast<float>(move) / 10;
      strip.pan = static_cast<float>(move) / 20;
      juce::Thread::sleep(2);
    }
    done = true;
  });
  while (!done) {
    play();
  }
  editor.join();
  for (int tail = 0; tail < 200; ++tail) {
    play();
  }
  strip.reset();

  std::cout << "left gain " << previous << ", largest step " << largest_step << ", correlation "
            << strip.correlation << '\n';
  return previous == 0.25F && largest_step < 0.002F && strip.correlation > 0.99F ? EXIT_SUCCESS
                                                                                 : EXIT_FAILURE;
}
