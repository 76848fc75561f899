#include <cstdlib>
#include <sstream>
#include <string>
#include <vector>

#include <kinopath/core/version.hpp>

#include "command.hpp"

namespace {

const std::vector<std::string> subcommand_names{"plan", "curve", "tour", "fleet", "chase", "arm", "fly", "info"};

struct HelpEntry {
  std::string usage;
  std::string text;
};

/// An option is indented by two blanks, and its text by six.
std::vector<HelpEntry> options_in_help(const std::string& help) {
  std::vector<HelpEntry> entries;
  std::istringstream lines{help.substr(0, help.find("\nExample"))};
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("  --")) entries.push_back({line.substr(2), {}});
    if (line.starts_with("      ") && !entries.empty()) entries.back().text += line.substr(5);
  }
  return entries;
}

/// What bash offers for the last of some words.
std::string completions_of(const std::string& words) {
  const support::Scratch scratch;
  const auto script = scratch.write("complete.bash", support::Command{"--completion bash"}.out +
                                                         "COMP_WORDS=(kinopath " + words + ")\n" +
                                                         R"(COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                              _kinopath kinopath "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
                              echo -n "${COMPREPLY[*]}")");
  const std::string line = "bash " + script.string() + " >" + (scratch / "out").string();
  REQUIRE(std::system(line.c_str()) == 0);  // NOLINT(cert-env33-c)
  return scratch.read("out");
}

}  // namespace

TEST_CASE("The help gives each option a sentence and its default") {
  CHECK(support::Command{"--version"}.says(std::string{kinopath::version}));
  for (const std::string& name : subcommand_names) {
    CHECK(support::Command{"--help"}.says("  " + name + "\n"));
    const std::vector<HelpEntry> options = options_in_help(support::Command{name + " --help"}.out);
    CHECK(options.size() > 6);
    for (const auto& [usage, text] : options) {
      const std::string entry = usage + text;
      CAPTURE(name, entry);
      CHECK(text.ends_with('.'));
      const bool is_flag = usage.find(' ') == std::string::npos;
      CHECK((is_flag || text.find(" Default") != std::string::npos || text.find(" Required") != std::string::npos));
    }
  }
}

TEST_CASE("The example at the end of each help runs") {
  for (const std::string& name : subcommand_names) {
    const std::string help = support::Command{name + " --help"}.out;
    const std::size_t first = help.rfind("  kinopath " + name) + std::string{"  kinopath "}.size();
    CHECK(support::Command{help.substr(first, help.size() - first - 1)}.status == 0);
  }
}

TEST_CASE("The man page has every subcommand and its options") {
  const support::Command page{"--man"};
  CHECK(page.out.starts_with(".TH KINOPATH 1"));
  for (const std::string& name : subcommand_names) CHECK(page.says(".SH kinopath " + name + "\n"));
  CHECK(page.says(R"(\-\-max\-steering\-rate RAD/S)"));
}

TEST_CASE("Bash completes subcommands, options and their choices") {
  CHECK(completions_of("fl") == "fleet fly");
  CHECK(completions_of("plan a.yaml --goal-t") == "--goal-tolerance");
  CHECK(completions_of("fleet --solver e") == "eecbs ecbs");
  CHECK(completions_of("plan exam").empty());  // So that it falls back on files.
  CHECK(support::Command{"--completion tcsh"}.refuses("bash"));
}
