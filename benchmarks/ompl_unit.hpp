#pragma once

#include <cstdio>
#include <stdexcept>

#include "harness.hpp"

namespace bench {

/// The seconds of one Dubins distance in Debian's OMPL. Another program measures it, since this one may be linked to
/// another OMPL.
inline double ompl_unit() {
  FILE* output = popen("'" KINOPATH_BIN_DIR "/ompl_unit'", "r");  // NOLINT(cert-env33-c)
  std::array<char, 64> line{};
  const bool has_line = output != nullptr && std::fgets(line.data(), line.size(), output) != nullptr;
  if (output == nullptr || pclose(output) != 0 || !has_line) throw std::runtime_error{"the unit was not measured"};
  return std::stod(line.data());
}

}  // namespace bench
