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

/// Call `check_range` once both are parsed.
inline void add_range(CLI::App* command, TimeRange& range, const std::string& verb) {
  constexpr Limits seconds{0, 1e9};
  add_number(command, "--from", range.from, seconds, verb + " only from this time on")
      ->type_name("SECONDS");
  add_number(command, "--to", range.to, seconds, verb + " only up to this time")
      ->type_name("SECONDS");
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
