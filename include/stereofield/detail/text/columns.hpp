#pragma once

// Picks the time and the value from a table whose header names its columns, or that has columns of
// text beside them.

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "number.hpp"
#include "row.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The separators that a table can have, in the order in which they are tried.
inline constexpr std::string_view separators = "\t;,: ";

/// Calls `visit(cell, index)` for each cell between one kind of separator, and returns their count.
template <class Visit>
std::size_t each_cell(std::string_view content, char separator, const Visit& visit) {
  std::size_t count = 0;
  for (; !content.empty(); ++count) {
    take_prefix(content, content.find_first_not_of(' '));
    visit(trim(take_cell(content, {&separator, 1})), count);
    take_prefix(content, content.find(separator));
    take_prefix(content, 1);
  }
  return count;
}

/// Whether a header's cell is a name for time, alone or with a unit, as "Time (s)" and "time_s"
/// are.
inline bool names_time(std::string_view cell) {
  constexpr std::array names{"t",         "s",    "sec",   "secs",     "seconds", "time",
                             "timestamp", "zeit", "temps", "sekunden", "tiempo"};
  constexpr std::size_t longest = 40;
  std::string name(trim(cell.substr(0, (std::min)(cell.find_first_of("([_/"), longest))));
  for (char& c : name) {
    c = is_letter(c) ? static_cast<char>(c | 0x20) : c;
  }
  return std::find(names.begin(), names.end(), name) != names.end() || name == "time in seconds";
}

/// What a header says of the table below it.
struct Header {
  char separator;
  std::size_t columns;
  std::size_t time_column;
};

/// Nothing unless exactly one of the row's cells names the time.
inline std::optional<Header> read_header(std::string_view content) {
  for (const char separator : separators) {
    std::size_t matches = 0;
    std::size_t time_column = 0;
    const std::size_t columns =
        each_cell(content, separator, [&](std::string_view cell, std::size_t index) {
          if (names_time(cell)) {
            ++matches;
            time_column = index;
          }
        });
    // A longer row of words is a title, as "Pan over time" is.
    if (columns > 1) {
      return matches == 1 && (separator != ' ' || columns == 2)
                 ? std::optional(Header{separator, columns, time_column})
                 : std::nullopt;
    }
  }
  return std::nullopt;
}

inline Row row_of(std::string_view time, std::string_view value) {
  return {.cells = {time, value}, .count = 2};
}

/// The time, and the one other cell that is a number, under a header of three or more columns.
inline std::optional<Row> pick_by_header(std::string_view content, const Header& header) {
  std::string_view time;
  std::string_view value;
  std::size_t numbers = 0;
  const std::size_t columns =
      each_cell(content, header.separator, [&](std::string_view cell, std::size_t index) {
        if (index == header.time_column) {
          time = cell;
        } else if (parse_number(cell)) {
          value = cell;
          ++numbers;
        }
      });
  if (columns < 2 || columns > header.columns || (numbers == 0 && !parse_number(time))) {
    return std::nullopt;
  }
  // A row with no value or with two is still data, and its count makes it an error.
  Row row = row_of(time, value);
  row.count = numbers + 1;
  return row;
}

/// The first two cells, if they are numbers and all the others are text.
inline std::optional<Row> pick_before_text(std::string_view content) {
  for (const char separator : separators) {
    Row row = row_of({}, {});
    bool fits = true;
    const std::size_t columns =
        each_cell(content, separator, [&](std::string_view cell, std::size_t index) {
          if (index < 2) {
            row.cells.at(index) = cell;
            fits = fits && parse_number(cell);
          } else if (separator != ' ' || index == 2) { // words after the first are one text
            fits = fits && !resembles_number(cell);
          }
        });
    if (fits && columns > 2) {
      return row;
    }
  }
  return std::nullopt;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
