#include "help.hpp"

#include <cstddef>
#include <sstream>
#include <string_view>

#include <kinopath/core/version.hpp>

namespace cli {
namespace {

constexpr std::string_view units_in_words =
    "Units are metres, radians and seconds. Headings run counter-clockwise from +x.";
constexpr std::string_view exit_status_in_words =
    "The exit status is 0 if every query is solved, 1 if any is not, and 2 for bad input.";
constexpr std::string_view where_examples_run = "Example, from the project's folder or from share/kinopath:";

/// Lines of at most 80 columns. Each but the last ends with `mark`.
std::string wrapped(std::string_view text, std::size_t indent, std::string_view mark = "") {
  constexpr std::size_t columns = 80;
  std::istringstream words{std::string{text}};
  std::string lines;
  std::string line;
  const auto end_line = [&](std::string_view ending) { lines.append(indent, ' ').append(line).append(ending) += '\n'; };
  for (std::string word; words >> word; line += word) {
    if (line.empty()) continue;
    if (indent + line.size() + 1 + word.size() + mark.size() <= columns) {
      line += ' ';
    } else {
      end_line(mark);
      line.clear();
    }
  }
  end_line("");
  return lines;
}

std::string text_with_choices(const OptionHelp& option) {
  if (option.choices.empty()) return option.text;
  return option.text + " One of: " + joined(option.choices, ", ") + '.';
}

/// For roff, in which a backslash starts an escape, and a bare hyphen or quote is typeset.
std::string escaped_for_roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char letter : text) {
    if (letter == '\\') {
      escaped += "\\e";
    } else if (letter == '-') {
      escaped += "\\-";
    } else if (letter == '\'') {
      escaped += "\\(aq";
    } else if (letter == '\n') {
      escaped += "\n\\&";
    } else {
      escaped += letter;
    }
  }
  return escaped + '\n';
}

void write_options_for_man(const CommandHelp& command, std::ostream& page) {
  for (const GroupHelp& group : command.groups) {
    page << ".SS " << escaped_for_roff(group.heading);
    for (const OptionHelp& option : group.options)
      page << ".TP\n.B " << escaped_for_roff(option.usage()) << escaped_for_roff(text_with_choices(option));
  }
}

/// The branch of the completion's `case` for one subcommand. Where it offers nothing, bash offers files.
void write_completion_of(const CommandHelp& command, const std::string& pattern, std::ostream& script) {
  std::vector<std::string> names;
  script << "  " << pattern << ")\n    case $previous in\n";
  for (const GroupHelp& group : command.groups) {
    for (const OptionHelp& option : group.options) {
      if (option.is_operand()) continue;
      names.push_back(option.name);
      if (!option.choices.empty())
        script << "    " << option.name << ") words='" << joined(option.choices, " ") << "' ;;\n";
    }
  }
  script << "    *) [[ $current != -* ]] || words='" << joined(names, " ") << "' ;;\n    esac\n    ;;\n";
}

}  // namespace

std::string joined(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "" : separator).append(word);
  return text;
}

std::string help_text(const CommandHelp& command) {
  std::ostringstream text;
  text << "Usage: " << command.usage << "\n\n" << wrapped(command.job, 0) << wrapped(units_in_words, 0);
  if (!command.subcommands.empty()) text << "\nSubcommands, each of which has its own --help:\n";
  for (const CommandHelp& subcommand : command.subcommands)
    text << "  " << subcommand.name << '\n' << wrapped(subcommand.job, 6);
  for (const GroupHelp& group : command.groups) {
    text << '\n' << group.heading << ":\n";
    for (const OptionHelp& option : group.options)
      text << "  " << option.usage() << '\n' << wrapped(text_with_choices(option), 6);
  }
  text << '\n'
       << wrapped(exit_status_in_words, 0) << '\n'
       << where_examples_run << '\n'
       << wrapped(command.example, 2, " \\");
  return text.str();
}

std::string man_page(const CommandHelp& program) {
  std::ostringstream page;
  page << R"(.TH KINOPATH 1 "" "kinopath )" << kinopath::version << "\" \"User Commands\"\n.nh\n.ad l\n";
  page << ".SH NAME\nkinopath \\- motion planning for robots\n.SH SYNOPSIS\n" << escaped_for_roff(program.usage);
  for (const CommandHelp& command : program.subcommands) page << ".br\n" << escaped_for_roff(command.usage);
  page << ".SH DESCRIPTION\n" << escaped_for_roff(program.job) << escaped_for_roff(units_in_words);
  write_options_for_man(program, page);
  for (const CommandHelp& command : program.subcommands) {
    page << ".SH kinopath " << command.name << '\n' << escaped_for_roff(command.job);
    write_options_for_man(command, page);
    page << ".PP\n" << escaped_for_roff(where_examples_run);
    page << ".PP\n.EX\n" << escaped_for_roff(wrapped(command.example, 2, " \\")) << ".EE\n";
  }
  page << ".SH EXIT STATUS\n" << escaped_for_roff(exit_status_in_words);
  return page.str();
}

std::string bash_completion(const CommandHelp& program) {
  std::vector<std::string> subcommands;
  std::ostringstream script;
  script << "_kinopath() {\n  local current=$2 previous=$3 words=\n  case ${COMP_WORDS[1]} in\n";
  for (const CommandHelp& command : program.subcommands) {
    write_completion_of(command, command.name, script);
    subcommands.push_back(command.name);
  }
  write_completion_of(program, "*", script);
  script << "  esac\n  ((COMP_CWORD > 1)) || [[ $current == -* ]] || words='" << joined(subcommands, " ") << "'\n"
         << "  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n}\n"
         << "complete -o default -F _kinopath kinopath\n";
  return script.str();
}

}  // namespace cli
