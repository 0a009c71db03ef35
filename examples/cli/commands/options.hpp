#pragma once

// Kinds of option, each with a message that names what it takes.

#include <algorithm>
#include <cstdlib>
#include <map>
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
