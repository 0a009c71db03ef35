#pragma once

// `VoiceMixer` as the manual describes it, one frame and one voice at a time, in `long double`.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "audio.hpp"

namespace test::reference {

class VoiceMixer {
public:
  /// `amount` is that of the headphones at first.
  VoiceMixer(std::size_t count, Exact amount) : voices_(count), headphones_{amount, amount} {}

  void set_glide_ms(double ms) { glide_steps_ = steps_in(ms); }
  void set_pan(std::size_t n, Exact value) { voices_[n].pan.want(value, glide_steps_); }
  void set_gain(std::size_t n, Exact value) { voices_[n].gain.want(value, glide_steps_); }
  void set_send(std::size_t n, Exact value) { voices_[n].send.want(value, glide_steps_); }
  void set_headphones(Exact value) {
    const bool plays = std::ranges::any_of(voices_, &Voice::playing);
    headphones_.want(value, std::max(glide_steps_, plays ? steps_in(20) : 1));
    headphones_.begin();
  }
  [[nodiscard]] bool is_playing(std::size_t n) const { return voices_[n].playing; }

  [[nodiscard]] Exact level(std::size_t n) const {
    const Voice& voice = voices_[n];
    const Exact share = frame_ % 32 == 0 ? 1 : static_cast<Exact>(frame_ % 32) / 32;
    const Exact moving = std::lerp(voice.from.level, voice.to.level, share);
    return voice.playing ? voice.fresh ? voice.gain.wanted : moving : 0;
  }

  void start(std::size_t n, double fade_ms) {
    Voice& voice = voices_[n];
    for (std::size_t output = 0; output < 5 && (voice.playing || headphones_.value > 0); ++output) {
      const int frames = voice.ramp_frames(output == 2 ? 0 : voice.delays.at(output % 3));
      ramps_.push_back({output, voice.last.at(output) / (frames + 1), frames});
    }
    voice.last = {};
    voice.fade = fade_ms > 0 ? Setting{0, 1, steps_in(fade_ms)} : Setting{1, 1};
    voice.fresh = true;
    voice.past.assign(100, 0);
    voice.playing = true;
    voice.stopping = false;
  }

  void stop(std::size_t n, double fade_ms) {
    Voice& voice = voices_[n];
    if (voice.playing && (!voice.stopping || steps_in(fade_ms) < voice.fade.steps)) {
      voice.fade = {voice.fade.value, 0, steps_in(fade_ms)};
      voice.stopping = true;
    }
  }

  /// Returns the left, the right and the send. `next(voice)` gives a sample, or none at the end.
  std::array<Exact, 3> frame(const auto& next) {
    const Exact share = static_cast<Exact>(frame_ % 32) / 32;
    for (Voice& voice : voices_) {
      if (std::exchange(voice.fresh, false)) {
        for (Setting* setting : {&voice.pan, &voice.gain, &voice.send}) {
          *setting = {setting->wanted, setting->wanted};
        }
        voice.from = voice.to = point_of(voice);
      }
    }
    if (share == 0) {
      advance();
    }
    ++frame_;
    Outputs sum{};
    for (std::size_t n = 0; n < voices_.size(); ++n) {
      Voice& voice = voices_[n];
      const std::optional<Exact> sample = voice.playing ? next(n) : std::nullopt;
      voice.playing = sample && !(voice.stopping && voice.fade.steps == 0 && frame_ % 32 == 0);
      voice.past.push_front(sample.value_or(0));
      voice.past.pop_back();
      if (voice.gain.wanted == 0 && voice.from.level == 0 && voice.to.level == 0) {
        std::ranges::fill(voice.past, 0);
      }
      voice.last[2] = voice.past[0] * std::lerp(voice.from.send, voice.to.send, share);
      for (const std::size_t side : {0U, 1U}) {
        const Ear& from = voice.from.ears.at(side);
        const Ear& to = voice.to.ears.at(side);
        const Exact heard = std::lerp(voice.read(from.delay), voice.read(to.delay), share);
        voice.delays.at(side) = std::lerp(from.delay, to.delay, share);
        voice.last.at(side) = heard * std::lerp(from.gain, to.gain, share);
        voice.last.at(3 + side) = heard * std::lerp(from.bass_gain, to.bass_gain, share);
      }
      std::ranges::transform(sum, voice.last, sum.begin(), std::plus{});
    }
    for (Ramp& ramp : ramps_) {
      sum.at(ramp.output) += ramp.step * ramp.frames--;
    }
    std::erase_if(ramps_, [](const Ramp& ramp) { return ramp.frames == 0; });
    std::array<Exact, 3> out{sum[0], sum[1], sum[2]};
    const std::array<Exact, 2> bass{sum[3], sum[4]};
    const Exact g = std::tan(pi * 1200 / second);
    for (const std::size_t side : {0U, 1U}) {
      low_.at(side) = (g * (bass.at(side) + bass_.at(side)) + (1 - g) * low_.at(side)) / (1 + g);
      out.at(side) += low_.at(side);
    }
    bass_ = bass;
    return out;
  }

private:
  using Outputs = std::array<Exact, 5>; ///< left, right, send, and the bass of each ear

  struct Ramp {
    std::size_t output;
    Exact step;
    int frames;
  };

  struct Setting {
    Exact value; ///< at the next point
    Exact target;
    int steps = 0;
    Exact wanted = target;
    int wanted_steps = 1;

    void want(Exact next, int count) {
      wanted_steps = next == wanted ? wanted_steps : count;
      wanted = next;
    }
    void begin() {
      steps = wanted == target ? steps : wanted_steps;
      target = wanted;
    }
    void advance() {
      begin();
      value = steps > 1 ? value + (target - value) / steps : target;
      steps -= steps > 0 ? 1 : 0;
    }
  };

  struct Ear {
    Exact gain;
    Exact bass_gain;
    Exact delay;
  };

  struct Point {
    std::array<Ear, 2> ears;
    Exact send;
    Exact level;
  };

  struct Voice {
    Setting pan{0, 0};
    Setting gain{1, 1};
    Setting send{0, 0};
    Setting fade{1, 1};
    Point from{};
    Point to{};
    std::deque<Exact> past = std::deque<Exact>(100);
    std::array<Exact, 2> delays{}; ///< of each ear at the latest frame
    Outputs last{};
    bool playing = false;
    bool fresh = false;
    bool stopping = false;

    [[nodiscard]] int ramp_frames(Exact delay) const {
      const auto latest = past.begin() + static_cast<int>(delay);
      const auto change = std::find_if(latest + 1, latest + 64,
                                       [&](Exact x) { return (*latest < 0 ? -x : x) <= 0; });
      return change == latest + 64 ? 480 : static_cast<int>(change - latest);
    }

    [[nodiscard]] Exact read(Exact delay) const {
      const auto whole = static_cast<std::size_t>(delay);
      return std::lerp(past[whole], past[whole + 1], delay - static_cast<Exact>(whole));
    }
  };

  static int steps_in(double ms) { return std::max(static_cast<int>(std::lround(ms * 1.5)), 1); }

  [[nodiscard]] Point point_of(const Voice& voice) const {
    const Exact level = voice.gain.value * voice.fade.value;
    const Exact h = headphones_.value;
    const auto ear = [&](Exact s) {
      const auto g = [](Exact p) { return std::sin(pi / 4 * (1 + p)); };
      const Exact away = std::clamp<Exact>(-s, 0, 1);
      return Ear{g(s) * level, (g(s * (1 - 0.7L * h)) - g(s)) * level,
                 h * 640e-6L * second * (std::asin(away) + away) / (pi / 2 + 1)};
    };
    return {{ear(-voice.pan.value), ear(voice.pan.value)},
            level * voice.send.value,
            voice.fade.target > 0 ? voice.gain.value : level};
  }

  void advance() {
    headphones_.advance();
    for (Voice& voice : voices_) {
      for (Setting* setting : {&voice.pan, &voice.gain, &voice.send, &voice.fade}) {
        setting->advance();
      }
      voice.from = voice.to;
      voice.to = point_of(voice);
    }
  }

  std::vector<Voice> voices_;
  std::vector<Ramp> ramps_;
  Setting headphones_;
  int glide_steps_ = 1;
  std::size_t frame_ = 0;
  std::array<Exact, 2> bass_{};
  std::array<Exact, 2> low_{};
};

} // namespace test::reference
