#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace cli {

/// Gives an open file the owner, group and permissions of `source`, and on Linux its ACL and
/// extended attributes. Returns the names of what the system refused.
std::vector<std::string> copy_attributes(const std::filesystem::path& source, int descriptor);

} // namespace cli
