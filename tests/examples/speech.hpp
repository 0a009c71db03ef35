#pragma once

// Recorded speech, and what the tool says of it.

#include <functional>
#include <string>

#include <nlohmann/json.hpp>

#include <stereofield/matrix.hpp>

#include "../support/delays.hpp"
#include "workspace.hpp"

namespace test {

using Json = nlohmann::json;

/// Six seconds of the voice in alsa-utils, the same on both channels.
class Speech : public Workspace {
public:
  Speech() {
    REQUIRE(run("(cd /usr/share/sounds/alsa && sox Front_Left.wav Front_Center.wav Rear_Right.wav "
                "Side_Left.wav -t wav -) | sox - -e float voice.wav")
                .status == 0);
    voice = load("voice.wav");
  }

  /// The voice, with `change(sample, index)` on each frame.
  [[nodiscard]] Audio<double>
  changed(const std::function<sf::Frame<double>(double, std::size_t)>& change) const {
    Audio<double> audio;
    for (std::size_t i = 0; i < voice.size(); ++i) {
      audio.push(change(voice.left[i], i));
    }
    return audio;
  }

  /// Saves the voice as late.wav, with the right channel a whole number of quarter frames late.
  void save_late(double frames, int polarity) const {
    REQUIRE(run("sox voice.wav late.wav remix 1 1v" + std::to_string(polarity) +
                " rate -v 192000 delay 0 " + std::to_string(std::lround(4 * frames)) +
                "s rate -v 48000")
                .status == 0);
  }

  [[nodiscard]] Json report_on(const std::string& name) const {
    return Json::parse(tool("analyze --json " + name).out);
  }

  [[nodiscard]] Json report(const Audio<double>& audio) const {
    save("in.wav", audio);
    return report_on("in.wav");
  }

  /// Whether the audio gets this grade, with these words in the verdict.
  [[nodiscard]] bool is(const std::string& grade, const std::string& words,
                        const Audio<double>& audio) const {
    const Json found = report(audio);
    UNSCOPED_INFO(found["verdict"]);
    return found["grade"] == grade && has(found["verdict"], words);
  }

  static bool has(const std::string& text, const std::string& words) {
    return text.find(words) != std::string::npos;
  }

  Audio<double> voice;
};

inline Audio<double> with_gains(const Audio<double>& audio, double left, double right) {
  return processed(sf::StereoMatrix<double>::gains(left, right), audio);
}

} // namespace test
