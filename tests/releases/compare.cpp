// Usage: compare RECORD < OUTPUT. Fails unless each line of the record is in the output.

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>
#include <string>

namespace {

std::map<std::string, std::string> lines_of(std::istream& in) {
  std::map<std::string, std::string> lines;
  for (std::string name, rest; in >> name && std::getline(in, rest);) {
    lines[name] = rest;
  }
  return lines;
}

bool agree(const std::string& recorded, const std::string& found) {
  std::istringstream expected(recorded);
  std::istringstream actual(found);
  double tolerance = 0;
  double value = 0;
  if (!(expected >> tolerance && actual >> value)) {
    return recorded == found;
  }
  for (double wanted = 0; expected >> wanted;) {
    if (!(actual >> value && std::abs(value - wanted) <= tolerance)) {
      return false;
    }
  }
  return expected.eof() && !(actual >> value);
}

} // namespace

int main(int argc, char** argv) {
  std::ifstream file(argc == 2 ? argv[1] : "");
  const auto record = lines_of(file);
  auto output = lines_of(std::cin);
  int failed = 0;
  for (const auto& [name, recorded] : record) {
    if (!agree(recorded, output[name])) {
      ++failed;
      std::cout << name << "\n  recorded:" << recorded << "\n  found:   " << output[name] << '\n';
    }
  }
  std::cout << record.size() << " recorded lines, " << failed << " differ\n";
  return failed == 0 && !record.empty() ? EXIT_SUCCESS : EXIT_FAILURE;
}
