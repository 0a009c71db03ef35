#pragma once

// Every audio call of the library behind one interface, so that one test holds them all to the
// contract.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "audio.hpp"

namespace test {

template <std::floating_point T>
using AnyView = std::variant<sf::Planar<T>, sf::Interleaved<T>>;

struct Traits {
  std::string name;
  bool mono = false;   ///< reads only the left channel of planar input
  bool adds = false;   ///< adds into its output
  bool values = false; ///< takes per-frame values
  bool pcm = false;    ///< `pcm_block` is compiled for it
};

template <std::floating_point T>
class Subject {
public:
  virtual ~Subject() = default;

  [[nodiscard]] virtual const Traits& traits() const = 0;
  [[nodiscard]] virtual std::unique_ptr<Subject> copy() const = 0;
  [[nodiscard]] virtual std::unique_ptr<Subject> move() = 0;

  /// Calls some of the setters. `hostile` lets them get NaN, infinities and huge values.
  virtual void set(Random random, bool hostile) = 0;
  virtual void set_glide_ms(double ms) = 0;
  virtual bool prepare(double sample_rate) = 0;
  virtual void reset() = 0;
  virtual void snap() = 0;
  [[nodiscard]] virtual bool is_gliding() const = 0;
  [[nodiscard]] virtual std::size_t latency_frames() const = 0;
  [[nodiscard]] virtual std::size_t tail_frames() const = 0;
  [[nodiscard]] virtual std::size_t max_tail_frames() const = 0;

  virtual sf::Frame<T> frame(sf::Frame<T> in) = 0;
  virtual std::size_t block(AnyView<const T> in, AnyView<T> out,
                            std::optional<std::span<const T>> values) = 0;

  /// A mono subject takes the first half of the samples as its channel.
  virtual std::size_t pcm_block(sf::Interleaved<const std::int16_t> in,
                                sf::Interleaved<std::int16_t> out) = 0;
};

template <std::floating_point T>
std::vector<std::unique_ptr<Subject<T>>> all_subjects();

/// Usually within `low` to `high`, and often on a round value, where exact kernels take over.
template <std::floating_point T>
T random_setting(Random& random, double low, double high, bool hostile) {
  const std::vector<T> extremes{not_a_number<T>,
                                infinity<T>,
                                -infinity<T>,
                                static_cast<T>(1e30),
                                static_cast<T>(-1e30),
                                -T{0},
                                std::numeric_limits<T>::denorm_min()};
  if (hostile && random.below(4) == 0) {
    return extremes[random.below(extremes.size())];
  }
  if (random.below(3) == 0) {
    return static_cast<T>(low + (high - low) * static_cast<double>(random.below(5)) / 4);
  }
  return random.between<T>(low, high);
}

/// What a block must give, worked out one frame at a time. `bus` is what the output held before.
template <std::floating_point T>
Audio<T> frame_by_frame(Subject<T>& subject, const Audio<T>& in, const Audio<T>& bus,
                        std::optional<std::span<const T>> values) {
  Audio<T> out;
  for (std::size_t i = 0; i < in.size(); ++i) {
    sf::Frame<T> result = bus[i];
    if (values) {
      subject.block(in.part(i, 1), sf::Planar{&result.left, &result.right, 1},
                    values->subspan(i, 1));
    } else if (const sf::Frame<T> voice = subject.frame(in[i]); subject.traits().adds) {
      result = {result.left + voice.left, result.right + voice.right};
    } else {
      result = voice;
    }
    out.push(result);
  }
  return out;
}

} // namespace test
