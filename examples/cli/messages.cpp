#include "messages.hpp"

#include <cerrno>
#include <cstddef>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <system_error>

#include <nlohmann/json.hpp>

#include "progress.hpp"

namespace cli {
namespace {

/// The JSON library knows how to replace bytes that are not UTF-8.
std::string as_utf8(std::string_view text) {
  const std::string quoted =
      nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return nlohmann::json::parse(quoted).get<std::string>();
}

} // namespace

void throw_system_error(const std::string& file) {
  throw FileError(file, std::generic_category().message(errno));
}

void warn(const std::string& file, const std::string& cause) {
  print_error("warning: " + file + ": " + cause);
}

void print_error(std::string_view message) {
  Progress::erase();
  std::cerr << "stereofield: " << printable(message) << '\n';
}

bool is_utf8(std::string_view text) {
  return as_utf8(text) == text;
}

std::string printable(std::string_view text) {
  std::string result = as_utf8(text);
  for (std::size_t i = 0; i < result.size(); ++i) {
    const auto byte = static_cast<unsigned char>(result[i]);
    if (byte < 0x20 || byte == 0x7F) {
      result[i] = ' ';
    } else if (byte == 0xC2 && static_cast<unsigned char>(result[i + 1]) < 0xA0) {
      result[i] = result[i + 1] = ' ';
    }
  }
  return result;
}

std::string fixed(double value, int decimals) {
  std::ostringstream stream;
  stream << std::fixed << std::setprecision(decimals) << value;
  const std::string text = stream.str();
  return text.find_first_not_of("-0.") == std::string::npos && text[0] == '-' ? text.substr(1)
                                                                              : text;
}

std::string counted(long long count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    text += (i == 0 ? "" : i + 1 < items.size() ? ", " : " and ") + items[i];
  }
  return text;
}

} // namespace cli
