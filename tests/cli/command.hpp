#pragma once

#include <cstdlib>
#include <string>

#include <sys/wait.h>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace support {

/// One run of the built command.
class Command {
 public:
  /// The arguments pass through a shell. `prefix` goes before the command.
  explicit Command(const std::string& arguments, const std::string& prefix = {}) {
    const Scratch scratch;
    const std::string line = prefix + " '" KINOPATH_BIN_DIR "/kinopath' " + arguments + " >" +
                             (scratch / "out").string() + " 2>" + (scratch / "errors").string();
    const int outcome = std::system(line.c_str());  // NOLINT(cert-env33-c)
    status = WEXITSTATUS(outcome);
    out = scratch.read("out");
    errors = scratch.read("errors");
    UNSCOPED_INFO(arguments << "\n" << out.substr(0, 300) << errors);
  }

  [[nodiscard]] bool says(const std::string& words) const { return out.find(words) != std::string::npos; }
  [[nodiscard]] bool warns(const std::string& words) const { return errors.find(words) != std::string::npos; }
  [[nodiscard]] bool refuses(const std::string& words) const { return status == 2 && warns(words); }

  /// The first value of a key in the JSON.
  [[nodiscard]] double number(const std::string& key) const {
    return std::stod(out.substr(out.find('"' + key + "\":") + key.size() + 3));
  }

  int status;
  std::string out;
  std::string errors;
};

inline const std::string in_warehouse = "plan examples/data/warehouse.yaml ";

}  // namespace support
