#pragma once

// Splits one line of a table into cells, whatever separates them, and tells a title from data.

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

#include "number.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr std::string_view blanks = " \t";
inline constexpr std::string_view quotes = "\"'";

/// The first `count` characters, or all for `npos`.
inline std::string_view take_prefix(std::string_view& text, std::size_t count) {
  const std::string_view prefix = text.substr(0, count);
  text.remove_prefix(prefix.size());
  return prefix;
}

inline bool is_spaces(std::string_view text) {
  return text.find_first_not_of(' ') == std::string_view::npos;
}

inline std::string_view trim(std::string_view text) {
  take_prefix(text, text.find_first_not_of(blanks));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

/// Whether `text` starts with a failed formula, which must not pass for a comment.
inline bool is_spreadsheet_error(std::string_view text) {
  constexpr std::array errors{"#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
  return text.starts_with('#') && std::any_of(errors.begin(), errors.end(), [&](const char* error) {
           return text.starts_with(error);
         });
}

/// A line without its comment, outer blanks and empty last cells. Empty if it holds nothing else.
inline std::string_view content_of(std::string_view line) {
  line = line.substr(0, is_spreadsheet_error(trim(line)) ? line.size() : line.find('#'));
  const std::size_t last = line.find_last_not_of(" \t:;,\"'");
  if (last == std::string_view::npos) {
    return {};
  }
  const std::size_t after = line.find_first_not_of(blanks, last + 1);
  const bool closes_quote =
      after != std::string_view::npos && quotes.find(line[after]) != std::string_view::npos;
  return trim(line.substr(0, (closes_quote ? after : last) + 1));
}

/// A comma is a decimal mark where something else plainly separates the cells.
inline bool commas_separate(std::string_view content) {
  bool quoted = false;
  bool has_gap = false;
  bool has_loose_comma = false;
  for (std::size_t i = 0; i < content.size(); ++i) {
    const char c = content[i];
    quoted = quoted != (quotes.find(c) != std::string_view::npos);
    if (quoted) {
      continue;
    }
    if (c == ':' || c == ';') {
      return false;
    }
    has_gap = has_gap || c == ' ' || c == '\t';
    const bool before_digit = i + 1 < content.size() && is_digit(content[i + 1]);
    const bool in_number = before_digit && i > 0 && content[i - 1] != ' ' &&
                           quotes.find(content[i - 1]) == std::string_view::npos;
    has_loose_comma = has_loose_comma || (c == ',' && !in_number);
  }
  return has_loose_comma || !has_gap;
}

struct Row {
  std::array<std::string_view, 2> cells{};
  std::size_t count = 0; ///< of all cells, also those past the second
  std::string_view last{};
  std::string_view first_gap{}; ///< the separator after the first cell, with its blanks
  std::string_view last_gap{};  ///< and the one before the last cell
};

/// An unclosed quote stays in its cell, which then is no number.
inline std::string_view take_cell(std::string_view& text, std::string_view ends) {
  if (!text.empty() && quotes.find(text[0]) != std::string_view::npos) {
    if (const std::size_t close = text.find(text[0], 1); close != std::string_view::npos) {
      return trim(take_prefix(text, close + 1).substr(1, close - 1));
    }
  }
  return take_prefix(text, text.find_first_of(ends));
}

inline Row split_cells(std::string_view content) {
  const std::string_view ends = commas_separate(content) ? " \t:;," : " \t:;";
  Row row;
  for (std::string_view gap; !content.empty(); ++row.count) {
    row.last_gap = gap;
    row.last = take_cell(content, ends);
    gap = content;
    take_prefix(content, content.find_first_not_of(blanks));
    take_one_of(content, ends);
    take_prefix(content, content.find_first_not_of(blanks));
    gap.remove_suffix(content.size());
    if (row.count < row.cells.size()) {
      row.cells[row.count] = row.last;
    }
    if (row.count == 0) {
      row.first_gap = gap;
    }
  }
  return row;
}

/// A spreadsheet that holds "0,5:1" in one cell saves the whole row in quotes.
inline Row split_row(std::string_view content) {
  const Row row = split_cells(content);
  const bool wrapped =
      row.count == 1 && row.cells[0].find_first_of(" \t:;") != std::string_view::npos;
  return wrapped ? split_cells(row.cells[0]) : row;
}

/// A number, or one with a slip: a stray letter beside digits, or O, l or I for a digit.
inline bool resembles_number(std::string_view cell) {
  const auto letters = std::count_if(cell.begin(), cell.end(), is_letter);
  return names_non_finite(cell) ||
         (letters <= 1 && std::any_of(cell.begin(), cell.end(), is_digit)) ||
         (letters > 0 && cell.find_first_not_of("0123456789+-.,OolI") == std::string_view::npos);
}

/// Whether a row above the data is a title or header. In doubt it is data, so that a typo is an
/// error and not a lost point.
inline bool is_heading(const Row& row) {
  const auto [time, value] = row.cells;
  const bool has_digit = std::any_of(time.begin(), time.end(), is_digit);
  if (row.count == 1) {
    return !has_digit || is_letter(time[0]);
  }
  const bool words = is_spaces(row.first_gap);
  if (parse_number(time)) {
    return words && row.count > 2 && !resembles_number(value); // "2 bar sweep"
  }
  if (resembles_number(value)) {
    // A word and a number, as in "Take 2" or "rate: 48000".
    const bool starts_as_number = has_digit && !is_letter(time[0]);
    return !resembles_number(time) && !starts_as_number && time.size() > 1;
  }
  return true;
}

/// Runs of digits and decimal points. In a header, one that ends a name, as in "ch1", is no number.
inline std::size_t count_numbers(std::string_view content, bool is_header) {
  std::size_t count = 0;
  bool in_number = false;
  char previous = ' ';
  for (const char c : content) {
    count += is_digit(c) && !in_number && !(is_header && is_letter(previous)) ? 1U : 0U;
    in_number = is_digit(c) || (in_number && c == '.');
    previous = c;
  }
  return count;
}

/// Whether a supposed heading is really a point with a bad time, as "n/a,1" is just above "2,1".
/// "Take: 1" or "Saved at 12:30" above "2:1" is not.
inline bool is_lost_point(const Row& heading, const Row& first_point) {
  const bool time_of_day = heading.count > 2 && heading.last_gap == ":" &&
                           heading.last.size() == 2 && is_digit(heading.last[0]);
  return heading.last_gap == first_point.first_gap && !is_spaces(heading.last_gap) &&
         !time_of_day && parse_number(heading.last);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
