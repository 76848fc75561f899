// A libFuzzer target, which scripts/fuzz runs. A reader may refuse what it is given, and must do nothing worse.

#include "support/readers.hpp"

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include <kinopath/io/detail/meshes/mesh_screen.hpp>

namespace {

/// Those that SAMPLES names. They choose the readers, each of which gets every input.
std::vector<std::filesystem::path> samples_to_fuzz() {
  const char* names = std::getenv("SAMPLES");
  std::istringstream words{names != nullptr ? names : "queries.csv"};
  std::vector<std::filesystem::path> samples;
  for (std::string name; words >> name;) samples.emplace_back(name);
  return samples;
}

/// Of a mesh, only the screen is the project's own. Assimp reads the rest.
bool is_accepted(const std::filesystem::path& sample, const std::string& bytes) {
  try {
    if (sample.stem() != "wedge") return !support::Reading{sample, bytes}.numbers.empty();
    return !kinopath::detail::screen_mesh(sample, sample.extension().string(), bytes, [](const std::string&) {
            }).empty();
  } catch (const kinopath::InputError&) {
    return false;
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::vector<std::filesystem::path> samples = samples_to_fuzz();
  for (const std::filesystem::path& sample : samples) is_accepted(sample, std::string{data, data + size});
  return 0;
}
