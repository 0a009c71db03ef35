#include "messages.hpp"

#include <iconv.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <system_error>

#include "progress.hpp"

namespace cli {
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

std::string utf8_from(const char* encoding, std::string bytes) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw_system_error(encoding);
  }
  constexpr std::string_view replacement = "\xEF\xBF\xBD";
  std::string text(replacement.size() * bytes.size(), '\0'); // no byte takes more
  char* in = bytes.data();
  char* out = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  while (iconv(converter, &in, &unread, &out, &room) == SIZE_MAX) {
    out += replacement.copy(out, room);
    room -= replacement.size();
    ++in;
    --unread;
  }
  iconv_close(converter);
  text.resize(text.size() - room);
  return text;
}

std::string printable(std::string_view text) {
  std::string result = utf8_from("UTF-8", std::string(text));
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
