// How long the README's example takes to compile, beside the same program against OMPL.

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <stdexcept>
#include <string>

#include "harness.hpp"

namespace {

const std::filesystem::path project{KINOPATH_SOURCE_DIR};
const std::filesystem::path scratch = std::filesystem::path{KINOPATH_BIN_DIR}.parent_path();

std::filesystem::path readme_example() {
  std::ifstream readme{project / "README.md"};
  const std::string text{std::istreambuf_iterator<char>{readme}, {}};
  const std::string fence = "```cpp\n";
  const std::size_t first = text.find(fence) + fence.size();
  std::ofstream{scratch / "readme.cpp"} << text.substr(first, text.find("```", first) - first);
  return scratch / "readme.cpp";
}

double seconds_to_compile(const std::filesystem::path& source, const std::string& flags, int runs) {
  std::ostringstream command;
  command << KINOPATH_COMPILE << ' ' << flags << " -c " << source << " -o " << scratch / "compiled.o";
  const auto compile = [&] {
    if (std::system(command.str().c_str()) != 0) throw std::runtime_error{"failed: " + command.str()};
  };
  return bench::seconds_of(compile, runs);
}

}  // namespace

int main() {
  bench::section("Compile time",
                 "`scripts/bench compile_time`. The README's example, beside the same program against OMPL\n"
                 "(`benchmarks/programs/readme_with_ompl.cpp`), whose planners come compiled. Neither is linked.");
  bench::table({"the README's example", "kinopath", "OMPL", "ratio"});
  const auto example = readme_example();
  for (const std::string level : {"-O2", "-O0"}) {
    const double peer = seconds_to_compile(project / "benchmarks/programs/readme_with_ompl.cpp", level, 2);
    const auto row = [&](const std::string& name, double ours) {
      bench::row({name + ", " + level, bench::time(ours), bench::time(peer), bench::ratio(peer, ours)});
    };
    row("with `kinopath::precompiled`", seconds_to_compile(example, level + " -DKINOPATH_PRECOMPILED", 2));
    row("from headers alone", seconds_to_compile(example, level, 1));
  }
  const double once = seconds_to_compile(project / "cmake/precompiled.cpp", "-O2 -DKINOPATH_PRECOMPILED", 1);
  bench::note("`kinopath::precompiled` itself is built once for a project, in " + bench::time(once) + " at -O2.");
}
