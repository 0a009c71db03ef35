// synth.hpp
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>

#include <stereofield/voice_mixer.hpp>

struct Note {
  int frame; // from the start of the block, in rising order
  int key;
  float cycles; // for each frame; 0 ends the note
};

struct Synth {
  static constexpr std::size_t unison = 3;

  struct Saw {
    float phase, cycles;
  };
  struct Slot {
    int key = -1;
    std::uint64_t serial = 0; // The lowest is the oldest.
  };
  std::array<Saw, 16 * unison> saws{};
  std::array<Slot, 16> slots{};
  std::uint64_t notes_played = 0;
  stereofield::VoiceMixer<float> mixer{saws.size()};

  // The slot that has this key, or else the quietest, and of equally quiet ones the oldest.
  [[nodiscard]] std::size_t slot_for(int key) const {
    const auto rank = [&](std::size_t slot) {
      return std::pair{mixer.level(slot * unison), slots[slot].serial};
    };
    std::size_t lowest = 0;
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
      if (slots[slot].key == key) {
        return slot;
      }
      lowest = rank(slot) < rank(lowest) ? slot : lowest;
    }
    return lowest;
  }

  void process(stereofield::Planar<float> out, std::span<const Note> notes) {
    const auto render = [&](std::size_t voice, std::span<float> scratch) {
      for (float& sample : scratch) {
        saws[voice].phase += saws[voice].cycles;
        sample = saws[voice].phase -= std::round(saws[voice].phase);
      }
      return scratch;
    };
    out.clear();
    int done = 0;
    for (const Note& note : notes) {
      mixer.mix(out.subview(done, note.frame - done), render);
      done = note.frame;
      const std::size_t slot = slot_for(note.key);
      for (std::size_t n = 0; n < unison; ++n) {
        const std::size_t voice = slot * unison + n;
        const float spread = 2 * static_cast<float>(n) / (unison - 1) - 1;
        if (note.cycles > 0) {
          slots[slot] = {note.key, ++notes_played};
          saws[voice] = {0, note.cycles * (1 + 0.005F * spread)};
          mixer.set_pan(voice, 0.8F * spread);
          mixer.set_gain(voice, 0.2F);
          mixer.start(voice);
        } else if (slots[slot].key == note.key) {
          mixer.stop(voice, 200);
        }
      }
    }
    mixer.mix(out.subview(done), render);
  }
};
