// Plays the host: runs blocks while an editor's thread moves the controls and reads the displays.

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <iostream>
#include <thread>
#include <vector>

#include "stereo_strip.hpp"

namespace {

constexpr int block = 256;

/// A constant on the left shows every change of gain.
class Host {
public:
  explicit Host(StereoStrip& strip) : strip_(&strip) {}

  void play() {
    buffer_.clear();
    juce::FloatVectorOperations::fill(buffer_.getWritePointer(0), 1, block);
    strip_->process(buffer_);
    for (int i = 0; i < block; ++i) {
      largest_step = std::max(largest_step, std::abs(buffer_.getSample(0, i) - left_gain));
      left_gain = buffer_.getSample(0, i);
    }
  }

  float left_gain = 1;
  float largest_step = 0;

private:
  StereoStrip* strip_;
  juce::AudioBuffer<float> buffer_{2, block};
};

/// What an editor would draw.
struct Display {
  stereofield::Bands<float> bands;
  stereofield::ScopePoint<float> newest{};
};

/// Moves the controls, then watches until the trace has settled, or for ten seconds.
Display edit(StereoStrip& strip) {
  Display display;
  std::vector<stereofield::ScopePoint<float>> points(8192);
  for (int tick = 1; tick <= 5000; ++tick) {
    const auto move = static_cast<float>(std::min(tick, 10));
    strip.width = 1 - move / 10;
    strip.pan = move / 20;
    juce::Thread::sleep(2);

    display.bands = strip.bands();
    if (const std::size_t count = strip.read_points(points); count > 0) {
      const float previous_x = display.newest.x;
      display.newest = points[count - 1];
      if (tick > 20 && display.newest.x > 0.17F && display.newest.x == previous_x) {
        break;
      }
    }
  }
  return display;
}

} // namespace

int main() {
  StereoStrip strip;
  const double early_tail = strip.tail_seconds();
  strip.prepare(48'000);
  Host host(strip);
  host.play();

  Display display;
  std::atomic<bool> done = false;
  std::thread editor([&] {
    display = edit(strip);
    done = true;
  });
  while (!done) {
    host.play();
  }
  editor.join();
  for (int tail = 0; tail < 200; ++tail) {
    host.play();
  }
  strip.reset();

  std::cout << "left gain " << host.left_gain << ", largest step " << host.largest_step
            << ", correlation " << strip.correlation << "; the editor saw " << display.bands.size()
            << " bands, and a point at " << display.newest.x << ", " << display.newest.y << '\n';
  const bool sounds_right = host.left_gain == 0.25F && host.largest_step < 0.002F &&
                            strip.correlation > 0.99F && early_tail == 0 &&
                            strip.tail_seconds() == 0;
  const bool looks_right =
      display.bands.size() == 10 && std::abs(display.newest.y / display.newest.x - 3) < 1e-5F;
  return sounds_right && looks_right ? EXIT_SUCCESS : EXIT_FAILURE;
}
