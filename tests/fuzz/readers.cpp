// A libFuzzer target, which scripts/fuzz runs. A reader may refuse what it is given, and must do nothing worse.

#include "support/readers.hpp"

#include <cstddef>
#include <cstdint>
#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const sample = std::getenv("SAMPLE");
  try {
    const support::Reading reading{sample != nullptr ? sample : "queries.csv", std::string{data, data + size}};
    return 0;
  } catch (const kinopath::InputError&) {
    return 0;
  }
}
