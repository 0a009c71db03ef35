#include <clocale>
#include <string>

#include <stereofield/breakpoint_file.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

using namespace std::string_literals;

bool reads_as(const std::string& bytes, const std::vector<sf::Breakpoint>& points) {
  const sf::ParsedBreakpoints parsed = sf::parse_breakpoints(bytes);
  UNSCOPED_INFO(parsed.error);
  return parsed.ok() && std::ranges::equal(parsed.curve.points(), points);
}

std::vector<sf::Breakpoint> sweep() {
  return {{0, -1}, {2.5, 0.5}, {4, -1}};
}

TEST_CASE("files as people save or type them give the same curve") {
  const std::string file = GENERATE(
      as<std::string>{}, "0:-1\n2.5:0.5\n4:-1\n", "0:-1\r\n2.5:0.5\r\n4:-1",
      "0:-1\r2.5:0.5\r4:-1\r", "0:-1\u20282.5:0.5\u00854:-1\x1A", "\uFEFF0:-1\n2.5:0.5\n4:-1",
      "\n\n0:-1\n \t\n,,\n;\n\"\",\"\"\n2.5:0.5\n:\n4:-1\n\n",
      "  0 : -1 \n\u00A02.5\u00A0:\u202F0.5\n4:\t-1\t",
      "0\xA0-1\n2.5\xA0:0.5\n4:\x96"
      "1",
      "\"0\",\"-1\"\n\"2.5\", \" 0.5 \"\n'4','-1'",
      "\"0:-1\"\n\"2,5:0,5\"\n\u201C4\u201D:\u201C-1\u201D", "\"0\",\"-1\"\n\"2,5\",\"0,5\"\n4,-1",
      "# sweep\n0:-1 # left\n#3:3\n2.5:0.5\n4:-1#", "Pan sweep\ntime:value\n0:-1\n2.5:0.5\n4:-1",
      "Take 2\nrate: 48000\n2 bar sweep\n3D pan\nx,y\n0,-1\n2.5,0.5\n4,-1",
      "Bob's mix, 2024\nsep=;\n\"Time (s)\";\"Pan\";\n0;-1;\n2,5;0,5;;\n4;-1;\"\"",
      "B\xE4sse\nZeit\tWert\n0\t-1\n2,5\t,5\n4\t-1\t", "+0e0:-1.\n25E-1:+.5\n0.4e+1:\u22121",
      "Saved 2024-05-01 12:30\n0:-1\n2.5:0.5\n4:-1", "Take: 1\n0:-1\n2.5:0.5\n4:-1",
      "time,pan\n-,-\n0,-1\n2.5,0.5\n4,-1", "Take 2\n0 -1\n2,5 0,5\n4   -1",
      "0, -1\n2.5 ,0.5\n4\t,\t-1,", "0:-1\n2,5:0.5\n4;-1", "Range 0.0,1.0\n0,-1\n2.5,0.5\n4,-1");
  CAPTURE(file);
  CHECK(reads_as(file, sweep()));
}

TEST_CASE("a title that holds two numbers is named in a warning") {
  std::vector<std::string> warnings;
  const auto named = [&](const std::string& titles) {
    REQUIRE(sf::parse_breakpoints(titles + "\n2,1\n", warnings).curve.points().size() == 1);
    return warnings.size();
  };
  for (const char* const title :
       {"about 0,0.1", "Range 0.0,1.0", "about0 1", "from -1 to .5", "time 0,0.1"}) {
    CAPTURE(title);
    REQUIRE(named(std::string("Sweep\n") + title) == 1);
    CHECK(warnings[0].starts_with("line 2: "));
  }
  CHECK(named("Take 2\nversion 1.2.3\n# 0,0.1\ntime,v1_a2") == 0);
  std::string many;
  for (int line = 0; line < 99; ++line) {
    many += "about 0,0.1\n";
  }
  REQUIRE(named(many) == 21);
  CHECK(warnings.back().starts_with("line 99: "));
  CHECK(!sf::parse_breakpoints("about 0,0.1\n2,x", warnings).ok());
  CHECK(warnings.empty());
}

TEST_CASE("a header decides the order of the columns, and further columns of text are ignored") {
  const std::string file = GENERATE(
      as<std::string>{}, "width,time\n-1,0\n0.5,2.5\n-1,4", "Pan;Zeit (s)\n-1;0\n0,5;2,5\n-1;4",
      "Sweep\n\"value\",\"Time [s]\"\n-,-\n-1,0\n0.5,2.5\n-1,4", "pan time\n-1 0\n0.5 2.5\n-1 4",
      "value:seconds\n-1:0:start\n0.5:2.5\n-1:4", "0,-1,intro\n2.5,0.5,verse: take 2\n4,-1",
      "0;-1;left, hard;ok\n2,5;0,5;\"a; b\"\n4;-1;", "0 -1 hard left\n2.5 0.5 bar 2\n4 -1",
      "time\tpan\tnote\n0\t-1\tA1\n2.5\t0.5\n4\t-1\tthe end",
      "label,pan,time_s\nintro,-1,0\n,0.5,2.5\n\"end, at last\",-1,4",
      "Fade time\n0:-1\n2.5:0.5\n4:-1", "Pan over time\n0 -1\n2.5 0.5\n4 -1",
      "Time, in seconds, and pan\n0:-1\n2,5:0,5\n4:-1");
  CAPTURE(file);
  CHECK(reads_as(file, sweep()));
}

TEST_CASE("UTF-16 and UTF-32 are read in both byte orders") {
  const bool big_endian = GENERATE(false, true);
  const auto [unit, mark] =
      GENERATE(std::pair{2U, true}, std::pair{2U, false}, std::pair{4U, true});
  std::string bytes;
  for (const char16_t code :
       (mark ? u"\uFEFF"s : u""s) + u"Stereo \U0001F3A7\r\n0:\u22121\r\n2.5:0.5\r\n4:-1\r\n") {
    for (unsigned i = 0; i < unit; ++i) {
      bytes += static_cast<char>(std::uint32_t{code} >> (8 * (big_endian ? unit - 1 - i : i)));
    }
  }
  CHECK(reads_as(bytes, sweep()));
}

TEST_CASE("anything else is an error that names the line and the cause") {
  struct Case {
    std::string file;
    int line;
    std::string cause;
  };
  const std::vector<Case> cases{{"0:0\r\n\r\n2:1\r\n1:0", 4, "backward"},
                                {"-1:0", 1, "negative"},
                                {"0:nan", 1, "finite"},
                                {"inf:0\n1:1", 1, "finite"},
                                {"0:1e999", 1, "finite"},
                                {"0:-l\n2:1", 1, "malformed"},
                                {"time:value\nO:-1\n2:1", 2, "malformed"},
                                {"0 -l\n2 1", 1, "malformed"},
                                {"O:-l\n2:1", 1, "malformed"},
                                {"0s:-1\n2:1", 1, "malformed"},
                                {"0:left\n2:1", 1, "malformed"},
                                {"0..5:1\n2:1", 1, "malformed"},
                                {"zero:-1\n2:1", 1, "malformed"},
                                {"t,v\nn/a,-1\n\n2,1", 2, "malformed"},
                                {"about 0\t-1\n2\t1", 1, "malformed"},
                                {"#N/A;-1\n2;1", 1, "malformed"},
                                {"0;1\n#DIV/0!;1", 2, "malformed"},
                                {"0:1\n1:0x10", 2, "malformed"},
                                {"0:1\n1:1e", 2, "malformed"},
                                {"0:1\n1:--1", 2, "malformed"},
                                {"0:1\n1:1.2.3", 2, "malformed"},
                                {"0:1\n1:\"1", 2, "malformed"},
                                {"0:1\n1:1\0"s, 2, "malformed"},
                                {"0:1\ntime:value", 2, "malformed"},
                                {"0:1\n:1", 2, "malformed"},
                                {"0:1:2", 1, "third column"},
                                {"0;;1", 1, "third column"},
                                {"0:0\n1 2 3", 2, "third column"},
                                {"0.5,1,2", 1, "third column"},
                                {"1:30 0.5", 1, "third column"},
                                {"time,pan,width\n0,1,2", 2, "third column"},
                                {"0:1:2x", 1, "third column"},
                                {"note,time,pan\nintro,O,1\nend,2,1", 2, "malformed"},
                                {"note,time,pan\nintro,0,-l\nend,2,1", 2, "missing"},
                                {"width,time\n0,2\n1,1", 3, "backward"},
                                {"0,5,1", 1, "ambiguous"},
                                {"0,5, 1", 1, "ambiguous"},
                                {"0;0,5\n1,5", 2, "ambiguous"},
                                {"0:0.5\n1,000:1", 2, "ambiguous"},
                                {"1.000;1\n2000;0,5", 2, "ambiguous"},
                                {"0-1\n2:1", 1, "missing"},
                                {"0:\n2:1", 1, "missing"},
                                {"", 1, "no points"},
                                {"time:value\n# none\n", 2, "no points"}};
  for (const auto& [file, line, cause] : cases) {
    const sf::ParsedBreakpoints parsed = sf::parse_breakpoints(file);
    CAPTURE(file, parsed.error);
    CHECK(!parsed.ok());
    CHECK(parsed.curve.points().empty());
    CHECK(parsed.error.starts_with("line " + std::to_string(line) + ": "));
    CHECK(parsed.error.find(cause) != std::string::npos);
  }
}

TEST_CASE("numbers are rounded correctly, under a decimal-comma locale too") {
  // NOLINTBEGIN(concurrency-mt-unsafe)
  const bool found = std::setlocale(LC_NUMERIC, "de_DE.UTF-8") != nullptr;
  const bool right =
      reads_as("0.1:1.7976931348623157e308\n0.30000000000000004:1e-999\n1.125:0." +
                   std::string(400, '0') + "5e401",
               {{0.1, 1.7976931348623157e308}, {0.30000000000000004, 0}, {1.125, 5}});
  static_cast<void>(std::setlocale(LC_NUMERIC, "C"));
  if (!found) {
    CHECK(std::getenv("STEREOFIELD_TEST_NEEDS_LOCALE") == nullptr);
  }
  // NOLINTEND(concurrency-mt-unsafe)
  CHECK(right);
}

TEST_CASE("a file at the size limit is read, and one byte more is refused", "[once]") {
  std::string file = "0:1\n#";
  file.resize(sf::max_breakpoint_file_bytes, 'x');
  CHECK(reads_as(file, {{0, 1}}));
  CHECK(sf::parse_breakpoints(file + "x").error ==
        "line 1: the file is larger than the limit of 64 MiB");
  CHECK(sf::parse_breakpoints("0:" + std::string(100'000, 'x')).error.size() < 100);
}

} // namespace
} // namespace test
