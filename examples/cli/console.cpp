#include "console.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <iostream>

#include <unistd.h>

#include <kinopath/core/warning.hpp>

#include "values.hpp"

namespace cli {
namespace {

std::atomic<bool> is_interrupted = false;
bool is_progress_shown = false;

void interrupt(int signal) {
  is_interrupted = true;
  static_cast<void>(std::signal(signal, SIG_DFL));
}

void show_progress(const kinopath::Progress& progress) {
  if (progress.seconds < 0.5) return;
  std::cerr << "\r\033[K" << static_cast<int>(progress.seconds) << " s, " << progress.iterations << " iterations, ";
  if (progress.best_cost < kinopath::infinity) {
    std::cerr << "best " << progress.best_cost << ". Ctrl-C takes it" << std::flush;
  } else {
    std::cerr << "no answer yet" << std::flush;
  }
  is_progress_shown = true;
}

void clear_progress() {
  if (std::exchange(is_progress_shown, false)) std::cerr << "\r\033[K" << std::flush;
}

}  // namespace

void begin(const CommonArguments& common) {
  if (common.seconds) require_non_negative(*common.seconds, "--time");
  if (common.iterations) require_non_negative(static_cast<double>(*common.iterations), "--iterations");
  if (common.threads < 1) throw kinopath::InputError{"--threads must be at least 1"};
  const auto is_named = [&](const char* extension) { return common.svg.ends_with(extension); };
  if (std::ranges::any_of(std::array{".png", ".jpg", ".jpeg", ".pdf", ".pgm"}, is_named))
    throw kinopath::InputError{"--svg writes only SVG, but is given " + common.svg + ": name the file .svg"};
}

kinopath::Budget budget_of(const CommonArguments& common) {
  [[maybe_unused]] static const auto first_handler = std::signal(SIGINT, interrupt);
  kinopath::Budget budget{.seconds = common.seconds, .iterations = common.iterations, .cancel = &is_interrupted};
  if (isatty(STDERR_FILENO) != 0) budget.progress = show_progress;
  return budget;
}

kinopath::Budget budget_for_bound(const CommonArguments& common, double seconds_spent) {
  kinopath::Budget budget{.cancel = budget_of(common).cancel};
  if (common.seconds) budget.seconds = std::max(*common.seconds - seconds_spent, 0.0);
  return budget;
}

void print_line(const std::string& line) {
  clear_progress();
  if (!(std::cout << line << '\n' << std::flush)) throw kinopath::InputError{"standard output cannot be written"};
}

void warn(const std::string& message) {
  clear_progress();
  kinopath::print_warning(message);
}

}  // namespace cli
