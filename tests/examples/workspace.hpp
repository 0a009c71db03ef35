#pragma once

// A temporary folder in which tests run the tool as a user would.

#include <sndfile.hh>
#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iterator>
#include <set>
#include <string>
#include <vector>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {

constexpr int wav(int sample_format) {
  return SF_FORMAT_WAV | sample_format;
}

inline Audio<double> cut(const Audio<double>& audio, std::size_t first, std::size_t frames) {
  Audio<double> part;
  for (std::size_t i = first; i < first + frames; ++i) {
    part.push({audio.left.at(i), audio.right.at(i)});
  }
  return part;
}

struct Result {
  int status;
  std::string out;
  std::string err;

  [[nodiscard]] bool is_clean() const { return status == 0 && err.empty(); }

  /// Exactly one line on standard error, which holds `words`.
  [[nodiscard]] bool says(int expected_status, const std::string& words) const {
    return status == expected_status && std::ranges::count(err, '\n') == 1 &&
           err.find(words) != std::string::npos;
  }
};

class Workspace {
public:
  Workspace() { REQUIRE(mkdtemp(folder_.data()) != nullptr); }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }

  /// A shell command, with `stereofield` on the path.
  Result run(const std::string& command) const {
    const std::string line = "cd '" + folder_ + "' && PATH='" STEREOFIELD_TOOL_DIR "':$PATH && { " +
                             command + "\n} >.out 2>.err </dev/null";
    // NOLINTNEXTLINE(cert-env33-c,bugprone-command-processor,concurrency-mt-unsafe)
    const int status = std::system(line.c_str());
    const Result result{WEXITSTATUS(status), bytes(".out"), bytes(".err")};
    std::filesystem::remove(path(".out"));
    std::filesystem::remove(path(".err"));
    UNSCOPED_INFO(command << " -> " << result.status << ": " << result.err);
    return result;
  }

  Result tool(const std::string& arguments) const { return run("stereofield " + arguments); }

  [[nodiscard]] std::set<std::string> files() const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
      names.insert(entry.path().filename().string());
    }
    return names;
  }

  [[nodiscard]] std::string bytes(const std::string& name) const {
    std::ifstream file(path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  void put(const std::string& name, const std::string& content) const {
    std::ofstream(path(name), std::ios::binary) << content;
  }

  /// At 48 kHz. Channels after the second repeat the first two.
  void save(const std::string& name, const Audio<double>& audio, int format = wav(SF_FORMAT_DOUBLE),
            int channels = 2, const std::function<void(SndfileHandle&)>& annotate = {}) const {
    SndfileHandle file(path(name), SFM_WRITE, format, channels, 48'000);
    if (annotate) {
      annotate(file);
    }
    std::vector<double> samples;
    for (std::size_t i = 0; i < audio.size(); ++i) {
      for (int channel = 0; channel < channels; ++channel) {
        samples.push_back(channel % 2 == 0 ? audio.left[i] : audio.right[i]);
      }
    }
    const auto count = static_cast<sf_count_t>(samples.size());
    REQUIRE(file.write(samples.data(), count) == count);
  }

  [[nodiscard]] SndfileHandle open(const std::string& name) const { return {path(name)}; }

  /// Mono comes back on both channels.
  [[nodiscard]] Audio<double> load(const std::string& name) const {
    SndfileHandle file = open(name);
    REQUIRE(file.error() == SF_ERR_NO_ERROR);
    Audio<double> audio;
    for (std::vector<double> frame(static_cast<std::size_t>(file.channels()));
         file.readf(frame.data(), 1) == 1;) {
      audio.push({frame.front(), frame.back()});
    }
    return audio;
  }

private:
  std::string folder_ =
      (std::filesystem::temp_directory_path() / "stereofield-test-XXXXXX").string();
};

} // namespace test
