// The compiler's time and memory for programs that use kinopath, beside a program that uses OMPL.

#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <stdexcept>
#include <string>

#include "harness.hpp"

namespace {

const std::filesystem::path project{KINOPATH_SOURCE_DIR};
const std::filesystem::path scratch = std::filesystem::path{KINOPATH_BIN_DIR}.parent_path();

struct Compilation {
  double seconds;
  double megabytes;
};

/// The peak memory is the compiler's, since a process's peak covers the children that it has waited for.
Compilation compilation_of(const std::filesystem::path& source, const std::string& flags = "", int runs = 2) {
  std::ostringstream command;
  command << KINOPATH_COMPILE << " -O2 " << flags << " -c " << project / source << " -o " << scratch / "compiled.o";
  const auto compile = [&] {
    if (std::system(command.str().c_str()) != 0) throw std::runtime_error{"failed: " + command.str()};
  };
  const auto [seconds, megabytes] = bench::isolated([&] { return bench::seconds_of(compile, runs); });
  return {seconds, megabytes};
}

}  // namespace

int main() {
  bench::section("Compile time",
                 "`scripts/bench compile_time`. The programs in `benchmarks/programs/`, compiled at -O2 and not\n"
                 "linked. The example is that of the first release's README. OMPL's planners come compiled.");
  bench::table({"program", "time", "over OMPL's time", "peak memory"});
  const Compilation peer = compilation_of("benchmarks/programs/readme_with_ompl.cpp");
  const auto row = [&](const std::string& name, const Compilation& compilation) {
    bench::row({name, bench::time(compilation.seconds), bench::figure(compilation.seconds / peer.seconds),
                bench::memory(compilation.megabytes)});
  };
  const std::string example = "benchmarks/programs/first_readme.cpp";
  const std::string precompiled = "-DKINOPATH_PRECOMPILED";
  row("the example, against OMPL", peer);
  row("the example, from headers alone", compilation_of(example));
  row("the example, with `kinopath::precompiled`", compilation_of(example, precompiled));
  row("`kinopath.hpp`, unused", compilation_of("benchmarks/programs/unused_header.cpp"));
  row("`kinopath::precompiled` itself, once for a project", compilation_of("cmake/precompiled.cpp", precompiled, 1));
}
