#pragma once

#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

#include <kinopath/core/error.hpp>

namespace kinopath::detail {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 31U;

[[noreturn]] inline void refuse_file(const std::filesystem::path& file, const std::string& cause) {
  throw InputError{file.string() + ": " + cause};
}

[[noreturn]] inline void refuse_line(const std::filesystem::path& file, std::size_t line, const std::string& cause) {
  throw InputError{file.string() + ":" + std::to_string(line) + ": " + cause};
}

[[nodiscard]] inline std::string last_system_error() { return std::generic_category().message(errno); }

struct FileCloser {
  void operator()(std::FILE* stream) const { static_cast<void>(std::fclose(stream)); }
};
using FileHandle = std::unique_ptr<std::FILE, FileCloser>;

/// All the bytes of a file or a pipe.
[[nodiscard]] inline std::string read_file(const std::filesystem::path& file, std::size_t max_bytes = max_file_bytes) {
  const FileHandle stream{std::fopen(file.string().c_str(), "rb")};
  if (!stream) refuse_file(file, "cannot be opened: " + last_system_error());
  const auto require_fit = [&](std::uintmax_t size) {
    if (size > max_bytes) refuse_file(file, "is larger than the limit of " + std::to_string(max_bytes) + " bytes");
  };
  std::string bytes;
  std::error_code has_no_size;
  if (const auto size = std::filesystem::file_size(file, has_no_size); !has_no_size) {
    require_fit(size);
    bytes.reserve(static_cast<std::size_t>(size));
  }
  std::array<char, 1U << 14U> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream.get())) {
    require_fit(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (std::ferror(stream.get()) != 0) refuse_file(file, "cannot be read: " + last_system_error());
  return bytes;
}

/// Writes and closes. False, with `errno` set, if any of that fails.
[[nodiscard]] inline bool write_and_close(FileHandle stream, std::string_view bytes) {
  return stream && std::fwrite(bytes.data(), 1, bytes.size(), stream.get()) == bytes.size() &&
         std::fclose(stream.release()) == 0;
}

/// Writes a file whole or not at all: the bytes go to a draft beside it, which then takes its place.
inline void write_file(const std::filesystem::path& file, std::string_view bytes) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status old = fs::status(file, error);
  if (fs::exists(old) && !fs::is_regular_file(old)) {  // A terminal or a pipe cannot be replaced.
    if (write_and_close(FileHandle{std::fopen(file.string().c_str(), "wb")}, bytes)) return;
    refuse_file(file, "cannot be written: " + last_system_error());
  }

  const fs::path target = fs::exists(old) ? fs::canonical(file, error) : file;  // Through a link, and not over it.
  fs::path draft;
  FileHandle stream;
  for (int attempt = 0; !stream; ++attempt) {
    draft = target.parent_path() / (".kinopath-draft-" + std::to_string(attempt));
    stream = FileHandle{std::fopen(draft.string().c_str(), "wbx")};
    if (!stream && errno != EEXIST) refuse_file(file, "cannot be written: " + last_system_error());
  }
  if (write_and_close(std::move(stream), bytes)) {
    if (fs::exists(old)) fs::permissions(draft, old.permissions(), error);
    fs::rename(draft, target, error);
    if (!error) return;
  } else {
    error.assign(errno, std::generic_category());
  }
  const std::string cause = error.message();
  fs::remove(draft, error);
  refuse_file(file, "cannot be written: " + cause);
}

}  // namespace kinopath::detail
