#pragma once

#include <cstdio>
#include <functional>
#include <string>

namespace kinopath {

/// Receives what is suspect in an input that can still be used. An empty one drops it.
using WarningHandler = std::function<void(const std::string&)>;

/// The default: a line on standard error.
[[gnu::cold]] inline void print_warning(const std::string& message) {
  static_cast<void>(std::fputs(("warning: " + message + "\n").c_str(), stderr));
}

}  // namespace kinopath
