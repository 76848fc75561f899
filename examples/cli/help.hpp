#pragma once

// What the command says of itself, as --help, as a man page and as shell completion. All come from the options.

#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct OptionHelp {
  std::string name;                  ///< With its dashes. An operand has none.
  std::string form;                  ///< Of its value, such as METRES. A flag has none.
  std::string text;                  ///< Whole sentences.
  std::vector<std::string> choices;  ///< The values that it takes, if they are few.

  [[nodiscard]] bool is_operand() const { return !name.starts_with('-'); }
  [[nodiscard]] std::string usage() const { return form.empty() ? name : name + ' ' + form; }
};

struct GroupHelp {
  std::string heading;
  std::vector<OptionHelp> options;
};

struct CommandHelp {
  std::string name;
  std::string usage;
  std::string job;
  std::vector<GroupHelp> groups;
  std::string example;
  std::vector<CommandHelp> subcommands;
};

[[nodiscard]] std::string joined(const std::vector<std::string>& words, std::string_view separator);

[[nodiscard]] std::string help_text(const CommandHelp& command);
[[nodiscard]] std::string man_page(const CommandHelp& program);
[[nodiscard]] std::string bash_completion(const CommandHelp& program);

}  // namespace cli
