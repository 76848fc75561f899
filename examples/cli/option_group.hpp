#pragma once

// Options go into CLI11 by groups, and come out again as help. Only main.cpp includes this: CLI11 is slow to compile.

#include <algorithm>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <CLI/CLI.hpp>

#include "help.hpp"

namespace cli {

/// Adds options under one heading. A `form` names the value's unit or shape, and a `text` ends with its default.
class OptionGroup {
 public:
  OptionGroup(CLI::App& command, std::string heading) : command_{&command}, heading_{std::move(heading)} {}

  template <class Value>
  CLI::Option* add(const std::string& name, const std::string& form, Value& value, const std::string& text) const {
    return command_->add_option(name, value, text)->type_name(form)->group(heading_)->allow_extra_args(false);
  }

  CLI::Option* add_choice(const std::string& name, const std::vector<std::string>& choices, std::string& value,
                          const std::string& text) const {
    return add(name, "NAME", value, text)->check(CLI::IsMember(choices));
  }

  CLI::Option* add_flag(const std::string& name, bool& value, const std::string& text) const {
    return command_->add_flag(name, value, text)->group(heading_);
  }

 private:
  CLI::App* command_;
  std::string heading_;
};

/// An argument that is known by its place.
inline CLI::Option* add_operand(CLI::App& command, const std::string& name, std::string& value,
                                const std::string& text) {
  return OptionGroup{command, "Arguments"}.add(name, "", value, text);
}

inline OptionHelp help_of_option(const CLI::Option& option) {
  OptionHelp help{.name = option.get_name(), .form = {}, .text = option.get_description(), .choices = {}};
  const std::string type = option.get_type_name();  // As "FORM", or "FORM:{first,second}".
  if (option.get_items_expected_max() > 0) help.form = type.substr(0, type.find(':'));
  if (const auto brace = type.find('{'); brace != std::string::npos) {
    std::istringstream choices{type.substr(brace + 1, type.find('}') - brace - 1)};
    for (std::string choice; std::getline(choices, choice, ',');) help.choices.push_back(choice);
  }

  std::vector<std::string> needs;
  for (const CLI::Option* other : option.get_needs()) needs.push_back(other->get_name());
  std::ranges::sort(needs);
  if (!needs.empty()) help.text.append(" Needs ").append(joined(needs, " and ")) += '.';
  if (option.get_required() && !help.is_operand()) help.text += " Required.";
  return help;
}

/// The groups are in the order of their first options. The footer holds the example.
inline CommandHelp help_of(const CLI::App& command) {
  const bool is_subcommand = command.get_parent() != nullptr;
  CommandHelp help{.name = command.get_name(),
                   .usage = is_subcommand ? "kinopath " + command.get_name() : "kinopath SUBCOMMAND",
                   .job = command.get_description(),
                   .groups = {},
                   .example = command.get_footer(),
                   .subcommands = {}};
  for (const CLI::Option* option : command.get_options()) {
    auto group = std::ranges::find(help.groups, option->get_group(), &GroupHelp::heading);
    if (group == help.groups.end()) group = help.groups.insert(group, {option->get_group(), {}});
    group->options.push_back(help_of_option(*option));
    if (option->get_positional())
      help.usage.append(" ").append(option->get_required() ? option->get_name() : '[' + option->get_name() + ']');
  }
  help.usage += " [OPTIONS]";
  // What all subcommands share is added first, since their own options name it. It is read last.
  if (is_subcommand) std::rotate(help.groups.begin(), help.groups.begin() + 1, help.groups.end());
  for (const CLI::App* subcommand : command.get_subcommands({})) help.subcommands.push_back(help_of(*subcommand));
  return help;
}

}  // namespace cli
