#pragma once

#include <optional>
#include <vector>

#include "layout.hpp"

namespace cli {

/// The tag that starts `bytes`, if it is all there.
std::optional<OuterTag> leading_tag(Slice bytes);

/// The tags that end `bytes`, in their order.
std::vector<OuterTag> trailing_tags(Slice bytes);

} // namespace cli
