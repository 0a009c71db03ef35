#include "attributes.hpp"

#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <sstream>

namespace cli {
namespace {

#ifdef __linux__
/// An ACL is one of them.
void copy_extended(const char* source, int descriptor, std::vector<std::string>& refused) {
  fremovexattr(descriptor, "system.posix_acl_access"); // inherited from the folder
  std::string list(XATTR_LIST_MAX, '\0');
  list.resize(
      static_cast<std::size_t>(std::max<ssize_t>(listxattr(source, list.data(), list.size()), 0)));
  std::istringstream names(list);
  std::string value(XATTR_SIZE_MAX, '\0');
  for (std::string name; std::getline(names, name, '\0');) {
    const ssize_t size = getxattr(source, name.c_str(), value.data(), value.size());
    if (size < 0 ||
        fsetxattr(descriptor, name.c_str(), value.data(), static_cast<std::size_t>(size), 0) != 0) {
      refused.push_back("attribute " + name);
    }
  }
}
#endif

} // namespace

std::vector<std::string> copy_attributes(const std::filesystem::path& source, int descriptor) {
  struct stat old{};
  if (stat(source.c_str(), &old) != 0) {
    return {};
  }
  std::vector<std::string> refused;
  // One at a time: a member of the group may set that, but not the owner.
  if (fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) != 0) {
    refused.emplace_back("group");
  }
  if (fchown(descriptor, old.st_uid, static_cast<gid_t>(-1)) != 0) {
    refused.emplace_back("owner");
  }
#ifdef __linux__
  copy_extended(source.c_str(), descriptor, refused);
#endif
  if (fchmod(descriptor, old.st_mode & 07777U) != 0) {
    refused.emplace_back("permissions");
  }
  return refused;
}

} // namespace cli
