#pragma once

// What "no click" means: on a 100 Hz tone with moves of 20 ms, no step between samples is above
// twice the tone's own at its louder end.

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "audio.hpp"

namespace test {

template <std::floating_point T>
Exact largest_step(const Audio<T>& audio, std::size_t first, std::size_t end) {
  WorstError step;
  for (std::size_t i = first; i < end; ++i) {
    step.add(audio[i], audio[i - 1]);
  }
  return step.value();
}

/// The peak from frame `first` on, behind four poles at about 300 Hz. A thump shows in it.
template <std::floating_point T>
Exact bass_peak(const std::vector<T>& samples, std::size_t first, double rate = 48'000) {
  std::array<double, 4> poles{};
  WorstError peak;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    double low = samples[i];
    for (double& pole : poles) {
      low = pole += 1920 / rate * (low - pole);
    }
    peak.add(i < first ? 0 : low, 0);
  }
  return peak.value();
}

/// The most frames for which a tone of this period stays below a level, beyond one period.
template <std::floating_point T>
std::size_t longest_dip(const std::vector<T>& samples, std::size_t period, Exact level) {
  std::size_t longest = period;
  std::size_t quiet = 0;
  for (const T sample : samples) {
    quiet = std::abs(sample) < level ? quiet + 1 : 0;
    longest = std::max(longest, quiet);
  }
  return longest - period;
}

/// The largest step over the tone's own, when `change` comes at each of several phases, and `next`
/// in the middle of its move. The processor has its times set.
template <std::floating_point T, class Processor, class Change, class Next>
Exact worst_click(const Processor& processor, const Change& change, const Next& next) {
  constexpr std::size_t settle = 4800;
  const Audio<T> tone = sine<T>(3 * settle, 100, 0.5, -0.2);
  const auto own_step = [&](Processor still) {
    still.reset();
    return largest_step(processed(still, tone), 2 * settle, tone.size());
  };
  Exact worst = 0;
  for (std::size_t start = settle; start < settle + 240; start += 60) {
    Processor moving = processor;
    Audio<T> out = tone;
    Exact own = own_step(moving);
    const auto run = [&](std::size_t first, std::size_t count) {
      moving.process(sf::Planar{&out.left[first], &out.right[first], count});
    };
    run(0, start);
    change(moving);
    own = std::max(own, own_step(moving));
    run(start, 400);
    next(moving);
    own = std::max(own, own_step(moving));
    run(start + 400, out.size() - start - 400);
    worst = std::max(worst, largest_step(out, settle - 1, out.size()) / own);
  }
  return worst;
}

/// `set(processor, on)` both ways, each also reversed in mid-fade.
template <std::floating_point T, class Processor, class Set>
Exact worst_switch_click(Processor processor, const Set& set) {
  Exact worst = 0;
  for (const bool on : {false, true}) {
    set(processor, !on);
    for (const bool later : {on, !on}) {
      worst = std::max(worst, worst_click<T>(
                                  processor, [&](Processor& p) { set(p, on); },
                                  [&](Processor& p) { set(p, later); }));
    }
  }
  return worst;
}

template <class Processor>
Processor gliding(Processor processor) {
  processor.set_glide_ms(20);
  return processor;
}

} // namespace test
