#include <regex>

#include <nlohmann/json.hpp>

#include "workspace.hpp"

namespace test {
namespace {

Audio<double> good_mix() {
  return related_noise<double>(2 * second, 0.7, 0.3, 0.5);
}

TEST_CASE_METHOD(Workspace, "analyze answers in words, and --check fails on faults alone") {
  Audio<double> inverted_bass = good_mix();
  const Audio<double> bass = sine<double>(inverted_bass.size(), 63, 0.1, -0.1);
  for (std::size_t i = 0; i < bass.size(); ++i) {
    inverted_bass.left[i] += bass.left[i];
    inverted_bass.right[i] += bass.right[i];
  }
  struct Case {
    Audio<double> audio;
    int status;
    std::string words;
  };
  const std::vector<Case> cases{
      {good_mix(), 0, "Yes.\n"},
      {noise<double>(2 * second), 0, "Yes.\n"},
      {Audio<double>(second), 0, "silent"},
      {Audio<double>(), 0, "silent"},
      {inverted_bass, 0, "63 Hz, "},
      {good_mix() + related_noise<double>(second, -0.5) + good_mix(), 3, "No.\n"},
      {related_noise<double>(5000, -1), 3, "No.\n"},
      {related_noise<double>(second, 0), 3, "right channel is dead throughout"},
      {good_mix() + related_noise<double>(second, 0), 3, "right channel is dead for 1.0 s"}};
  for (const auto& [audio, status, words] : cases) {
    save("in.wav", audio);
    const Result result = tool("analyze in.wav --check");
    CAPTURE(result.out, words);
    CHECK(result.status == status);
    CHECK(result.out.starts_with("Will this survive mono? "));
    CHECK(result.out.find(words) < result.out.find("File"));
    CHECK(tool("analyze in.wav --html page.html").is_clean());
  }
}

TEST_CASE_METHOD(Workspace, "the JSON report covers the whole file") {
  save("in.wav", related_noise<double>(second, -0.5) + related_noise<double>(second, 0.5) +
                     related_noise<double>(second, 0.5));
  const auto report = nlohmann::json::parse(tool("analyze in.wav --json").out);
  CHECK(close(report["correlation"], 1.0 / 3, 1e-9));
  CHECK(close(report["balance_db"], decibels(0.25), 1e-9));
  CHECK(close(report["mono_loss_db"], decibels(0.625 / ((0.625 + 1.0 / 6) / 2)), 1e-9));
  CHECK(report["bands"].size() == 10);
  CHECK(close(report["bands"][8]["correlation"], 1.0 / 3, 1e-3));
  REQUIRE(report["segments"].size() == 2);
  CHECK(report["segments"][0]["kind"] == "out_of_phase");
  CHECK(report["segments"][1]["end_seconds"] == 3);
}

TEST_CASE_METHOD(Workspace, "names and tags stay text in HTML and JSON") {
  const std::string title = "</title><script>x('\"&')</script>";
  save("<img src=x>\xFF.wav", good_mix(), wav(SF_FORMAT_PCM_16), 2,
       [&](SndfileHandle& file) { file.setString(SF_STR_TITLE, title.c_str()); });
  const auto report = nlohmann::json::parse(tool("analyze *.wav --json --html page.html").out);
  CHECK(report["tags"]["title"] == title);
  CHECK(report["file"] == "<img src=x>\uFFFD.wav");
  const std::string page = bytes("page.html");
  for (const char* markup : {"<script", "<img", "\xFF", "http", "url("}) {
    CHECK(page.find(markup) == std::string::npos);
  }
  CHECK(page.find("&#60;script&#62;x(&#39;&#34;&#38;&#39;)") != std::string::npos);
  CHECK(tool("analyze *.wav --html *.wav").says(1, "the page would replace it"));
}

TEST_CASE_METHOD(Workspace, "the left channel leans left in the goniometer") {
  save("in.wav", Audio<double>(1000, 0.5, 0));
  REQUIRE(tool("analyze in.wav --html page.html").is_clean());
  const std::string page = bytes("page.html");
  std::smatch cell;
  REQUIRE(std::regex_search(page, cell, std::regex(R"(id='density0'[^>]* d='M(\d+) (\d+))")));
  CHECK(std::stoi(cell[1]) == 30);
  CHECK(std::stoi(cell[2]) == 30);
}

TEST_CASE_METHOD(Workspace, "the page does not grow with the audio") {
  const Audio<double> cycle =
      related_noise<double>(second * 6 / 10, -1) + related_noise<double>(second * 6 / 10, 1);
  std::vector<std::size_t> sizes;
  Audio<double> audio = cycle + cycle + cycle + cycle;
  for (int size = 0; size < 2; ++size) {
    audio = audio + audio + audio + audio;
    save("in.wav", audio, wav(SF_FORMAT_PCM_16));
    REQUIRE(tool("analyze in.wav --html page.html").is_clean());
    sizes.push_back(bytes("page.html").size());
  }
  CHECK(sizes[1] < sizes[0] * 11 / 10);
}

} // namespace
} // namespace test
