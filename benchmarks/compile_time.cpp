// The compiler's time and memory for programs that use kinopath, beside a program that uses OMPL.

#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "harness.hpp"

namespace {

const std::filesystem::path project{KINOPATH_SOURCE_DIR};
const std::filesystem::path scratch = std::filesystem::path{KINOPATH_BIN_DIR}.parent_path();

struct Program {
  std::string name;
  std::filesystem::path source;
  std::string flags{};
  bench::QueryTimes runs{};
  double megabytes = 0;

  /// The peak memory is the compiler's, since a process's peak covers the children that it has waited for.
  void compile() {
    std::ostringstream command;
    command << KINOPATH_COMPILE << " -O2 " << flags << " -c " << project / source << " -o " << scratch / "compiled.o";
    const auto run = [&] {
      if (std::system(command.str().c_str()) != 0) throw std::runtime_error{"failed: " + command.str()};
    };
    const auto [seconds, peak] = bench::isolated([&] { return bench::seconds_of(run); });
    runs.add(seconds);
    megabytes = peak;
  }
};

}  // namespace

int main() {
  bench::section(
      "Compile time",
      "`scripts/bench compile_time`. The programs in `benchmarks/programs/`, compiled at -O2 and not linked, "
      "three times in turn.\nThe example is that of the first release's README. OMPL's planners come compiled.");
  const std::string example = "benchmarks/programs/first_readme.cpp";
  const std::string precompiled = "-DKINOPATH_PRECOMPILED";
  std::vector<Program> programs{{"the example, against OMPL", "benchmarks/programs/readme_with_ompl.cpp"},
                                {"the example, with `kinopath::precompiled`", example, precompiled},
                                {"`kinopath.hpp`, unused", "benchmarks/programs/unused_header.cpp"},
                                {"the example, from headers alone", example}};
  for (int round = 0; round < 3; ++round) {
    for (Program& program : programs) program.compile();
  }
  programs.push_back({"`kinopath::precompiled` itself, once", "cmake/precompiled.cpp", precompiled});
  programs.back().compile();

  bench::table({"program", "time", "over OMPL's time", "peak memory"});
  for (const Program& program : programs) {
    bench::row({program.name, bench::time(program.runs.median()),
                bench::figure(program.runs.median() / programs[0].runs.median()), bench::memory(program.megabytes)});
  }
}
