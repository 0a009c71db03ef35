#pragma once

namespace cli {

enum Status { success = 0, failure = 1, bad_usage = 2, check_failed = 3 };

} // namespace cli
