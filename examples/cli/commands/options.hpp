#pragma once

// Kinds of option, each with a message that names what it takes.

#include <algorithm>
#include <cstdlib>
#include <map>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>

#include "effects.hpp"

namespace cli {

inline std::string range_of(Limits limits) {
  std::ostringstream range;
  range << limits.low << " to " << limits.high;
  return range.str();
}

/// Not `CLI::Range`, which lets NaN through.
inline double parse_number(const std::string& name, const std::string& text, Limits limits) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !(number >= limits.low && number <= limits.high)) {
    throw CLI::ValidationError(name,
                               "\"" + text + "\" is not a number in the range " + range_of(limits));
  }
  return number;
}

template <class Value>
CLI::Option* add_number(CLI::App* command, const std::string& name, Value& value, Limits limits,
                        const std::string& help) {
  const auto store = [name, &value, limits](const std::string& text) {
    value = parse_number(name, text, limits);
  };
  return command->add_option_function<std::string>(name, store, help)->type_name(range_of(limits));
}

/// With commas between them.
inline CLI::Option* add_numbers(CLI::App* command, const std::string& name,
                                std::vector<double>& values, Limits limits,
                                const std::string& help) {
  const auto store = [name, &values, limits](const std::string& text) {
    std::istringstream list(text + ",");
    for (std::string item; std::getline(list, item, ',');) {
      values.push_back(parse_number(name, item, limits));
    }
  };
  return command->add_option_function<std::string>(name, store, help)
      ->type_name(range_of(limits) + ",...");
}

inline void add_channels(CLI::App* command, std::optional<ChannelPair>& channels) {
  const auto store = [&channels](const std::string& text) {
    ChannelPair pair{};
    char comma = 0;
    std::istringstream list(text);
    if (!(list >> pair[0] >> comma >> pair[1]) || comma != ',' || !list.eof() ||
        std::min(pair[0], pair[1]) < 1) {
      throw CLI::ValidationError("--channels",
                                 "\"" + text + "\" is not two channel numbers, such as 3,4");
    }
    channels = pair;
  };
  command
      ->add_option_function<std::string>(
          "--channels", store, "The left and the right, counted from 1 through all audio tracks")
      ->type_name("A,B");
}

/// Seconds, or a time as reports and players print it: 1:30.00 or 1:02:03.
inline double parse_time(const std::string& name, const std::string& text) {
  constexpr Limits seconds{0, 1e9};
  if (text.find(':') == std::string::npos) {
    return parse_number(name, text, seconds);
  }
  // Each field after the first is two digits below 60, and the last may have a fraction.
  double time = 0;
  std::istringstream fields(text + ":");
  const auto count = std::ranges::count(text, ':') + 1;
  std::string field;
  for (int n = 0; std::getline(fields, field, ':'); ++n) {
    const std::string whole = n + 1 == count ? field.substr(0, field.find('.')) : field;
    const std::string digits = whole + field.substr(std::min(whole.size() + 1, field.size()));
    if (count > 3 || whole.empty() || whole.size() > 5 ||
        digits.find_first_not_of("0123456789") != std::string::npos ||
        (n > 0 && (whole.size() != 2 || whole[0] > '5'))) {
      throw CLI::ValidationError(name,
                                 "\"" + text + "\" is not a time such as 90, 1:30.00 or 1:02:03");
    }
    time = 60 * time + parse_number(name, field, seconds);
  }
  return time;
}

/// Call `check_range` once both are parsed.
inline void add_range(CLI::App* command, TimeRange& range, const std::string& verb) {
  const auto add = [&](const std::string& name, std::optional<double>& time, const char* help) {
    const auto store = [name, &time](const std::string& text) { time = parse_time(name, text); };
    command->add_option_function<std::string>(name, store, verb + help)->type_name("TIME");
  };
  add("--from", range.from, " only from this time on, such as 90 or 1:30.00");
  add("--to", range.to, " only up to this time");
}

inline void check_range(const TimeRange& range) {
  if (range.to && *range.to <= range.from.value_or(0)) {
    throw CLI::ValidationError("--to", "must be later than --from, which is 0 by default");
  }
}

/// A hyphen in the user's word may stand for an underscore.
template <class Value, class Choice>
CLI::Option* add_choice(CLI::App* command, const std::string& name, Value& value,
                        const std::map<std::string, Choice>& choices, const std::string& help) {
  std::string words;
  for (const auto& choice : choices) {
    words += (words.empty() ? "" : ", ") + choice.first;
  }
  const auto store = [name, &value, choices, words](const std::string& text) {
    std::string word = text;
    std::ranges::replace(word, '-', '_');
    if (!choices.contains(word)) {
      throw CLI::ValidationError(name, "\"" + text + "\" is not one of " + words);
    }
    value = choices.at(word);
  };
  return command->add_option_function<std::string>(name, store, help + "\nOne of " + words)
      ->type_name("NAME");
}

} // namespace cli
