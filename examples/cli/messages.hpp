#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Ends the run with one line: "file: cause".
class FileError : public std::runtime_error {
public:
  FileError(const std::string& file, const std::string& cause)
      : std::runtime_error(file + ": " + cause) {}
};

/// The cause is the one in `errno`.
[[noreturn]] void throw_system_error(const std::string& file);

void warn(const std::string& file, const std::string& cause);
void print_error(std::string_view message);

/// Valid UTF-8 without control characters, so that a name cannot break a line or steer a terminal.
std::string printable(std::string_view text);

/// The encoding is named as iconv names it. A byte that it lacks becomes U+FFFD.
std::string utf8_from(const char* encoding, std::string bytes);

/// With `decimals` places, and never "-0.0".
std::string fixed(double value, int decimals);

/// "1 sample", "2 samples".
std::string counted(long long count, const std::string& noun);

/// "a, b and c".
std::string listed(const std::vector<std::string>& items);

} // namespace cli
