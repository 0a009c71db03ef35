#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "../../breakpoint.hpp"
#include "columns.hpp"
#include "number.hpp"
#include "row.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Collects points line by line. Each call returns the cause of an error, or nothing.
class BreakpointReader {
public:
  [[nodiscard]] const std::vector<Breakpoint>& points() const noexcept { return points_; }

  [[nodiscard]] const std::vector<std::string>& warnings() const noexcept { return warnings_; }

  /// The latest line, or the earlier one that an error is about.
  [[nodiscard]] std::size_t line_number() const noexcept { return line_number_; }

  /// The text must outlive the reader.
  std::string read_line(std::string_view line) {
    ++line_number_;
    const std::string_view content = content_of(line);
    if (content.empty()) {
      return {};
    }
    Row row = split_row(content);
    if (const std::optional<Row> picked = pick_columns(row, content)) {
      row = *picked;
    } else if (points_.empty() && is_heading(row)) {
      heading_ = {row, content, line_number_};
      const std::optional<Header> header = read_header(content);
      header_ = header ? header : header_;
      if (count_numbers(content, header.has_value()) >= 2) {
        warn_of_skipping(content);
      }
      return {};
    }
    if (points_.empty() && is_lost_point(heading_.row, row)) {
      line_number_ = heading_.line_number;
      return excerpt(heading_.content) + " has a malformed time; if it is a title, start it with #";
    }
    std::string cause = check_shape(row, content);
    Breakpoint point{};
    if (cause.empty()) {
      cause = read_number("time", row.cells[0], point.seconds);
    }
    if (cause.empty()) {
      cause = read_number("value", row.cells[1], point.value);
    }
    return cause.empty() ? append(point, row.cells[0]) : cause;
  }

private:
  struct Heading {
    Row row{};
    std::string_view content{};
    std::size_t line_number = 0;
  };

  /// How the file has used one decimal mark so far.
  struct MarkUse {
    bool seen = false;
    std::string doubtful{}; ///< a number in which it could separate thousands
  };

  /// Picks the time and the value from a row with more or reordered columns. It returns nothing for
  /// a plain row, or one that holds no data.
  [[nodiscard]] std::optional<Row> pick_columns(Row row, std::string_view content) const {
    if (header_ && header_->columns > 2) {
      // Two bare numbers are not that header's table, unless only their last cells are empty.
      const bool bare = row.count == 2 && parse_number(row.cells[0]) && parse_number(row.cells[1]);
      const bool in_table = header_->time_column == 1 &&
                            row.first_gap.find(header_->separator) != std::string_view::npos;
      return bare && !in_table ? std::nullopt : pick_by_header(content, *header_);
    }
    const std::optional<Row> before_text = row.count > 2 ? pick_before_text(content) : std::nullopt;
    row = before_text.value_or(row);
    // A space in "Fade time" does not make it the header of a table that has another separator.
    const bool value_first = header_ && header_->time_column == 1 && row.count == 2 &&
                             (header_->separator != ' ' || is_spaces(row.first_gap));
    if (!value_first || is_heading(row)) {
      return before_text;
    }
    row.cells = {row.cells[1], row.cells[0]};
    return row;
  }

  static std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 40;
    std::string result = "\"";
    for (const char c : text.substr(0, longest)) {
      result += c == '\t' ? ' ' : c;
    }
    return result.append(text.size() > longest ? "...\"" : "\"");
  }

  void warn_of_skipping(std::string_view content) {
    constexpr std::size_t most_named = 20;
    const std::string line = "line " + std::to_string(line_number_) + ": ";
    if (warnings_.size() < most_named) {
      warnings_.push_back(line + excerpt(content) +
                          " holds two numbers, but is skipped as a title; if it is one, start it "
                          "with #");
    } else {
      warnings_.resize(most_named);
      warnings_.push_back(line + "more such lines are skipped, and this is the last");
    }
  }

  [[nodiscard]] std::string check_shape(const Row& row, std::string_view content) const {
    const bool bare_commas =
        trim(row.first_gap) == "," &&
        content.find_first_not_of("0123456789+-, \t") == std::string_view::npos;
    if (row.count > 2 && bare_commas) {
      return excerpt(content) + " is ambiguous: it has a third column, or commas as both decimal "
                                "mark and separator; write seconds:value";
    }
    if (row.count > 2) {
      return excerpt(content) + " has a third column; write seconds:value";
    }
    if (row.count < 2) {
      return excerpt(content) +
             " is missing a time or a value; write seconds:value, or start a comment with #";
    }
    if (bare_commas && comma_.seen && parse_number(content)) {
      return excerpt(content) +
             " is ambiguous: this file has decimal commas, so a value seems to be missing";
    }
    return {};
  }

  std::string read_number(const char* role, std::string_view cell, double& value) {
    const std::optional<Number> number = parse_number(cell);
    if (number ? !is_finite(number->value) : names_non_finite(cell)) {
      return std::string("the ") + role + " " + excerpt(cell) + " is not a finite number";
    }
    if (!number) {
      return std::string("the ") + role + " " + excerpt(cell) + " is a malformed number";
    }
    value = number->value;
    if (number->mark == 0) {
      return {};
    }
    MarkUse& use = number->mark == ',' ? comma_ : point_;
    use.seen = true;
    if (number->may_be_grouped && use.doubtful.empty()) {
      use.doubtful = cell;
    }
    const std::string& doubtful = comma_.doubtful.empty() ? point_.doubtful : comma_.doubtful;
    if (comma_.seen && point_.seen && !doubtful.empty()) {
      return excerpt(doubtful) + " is ambiguous in a file with both decimal points and decimal "
                                 "commas; use one mark, and none for thousands";
    }
    return {};
  }

  std::string append(Breakpoint point, std::string_view time) {
    if (point.seconds < 0) {
      return "the time " + excerpt(time) + " is negative";
    }
    if (!points_.empty() && point.seconds < points_.back().seconds) {
      return "the time " + excerpt(time) + " goes backward";
    }
    add_point(points_, point);
    return {};
  }

  std::vector<Breakpoint> points_;
  std::vector<std::string> warnings_;
  std::size_t line_number_ = 0;
  Heading heading_;              ///< the latest
  std::optional<Header> header_; ///< the latest heading that names the time
  MarkUse comma_;
  MarkUse point_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
