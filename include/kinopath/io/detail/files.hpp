#pragma once

// Whole files, in and out.

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <kinopath/io/detail/limits.hpp>
#include <kinopath/io/detail/messages.hpp>

namespace kinopath::detail {

/// With the cause that `errno` gives.
[[noreturn, gnu::cold]] inline void refuse_access(const std::filesystem::path& file, const char* verb) {
  refuse_file(file, "cannot be ", verb, ": ", std::generic_category().message(errno));
}

struct FileCloser {
  void operator()(std::FILE* stream) const { static_cast<void>(std::fclose(stream)); }
};
using FileHandle = std::unique_ptr<std::FILE, FileCloser>;

[[nodiscard]] inline FileHandle open_file(const std::filesystem::path& file, const char* mode) {
  return FileHandle{std::fopen(file.string().c_str(), mode)};
}

/// All the bytes of a file or a pipe.
[[nodiscard, gnu::cold]] inline std::string read_file(const std::filesystem::path& file, std::size_t max_bytes) {
  const FileHandle stream = open_file(file, "rb");
  if (!stream) refuse_access(file, "opened");
  std::error_code is_pipe;
  const std::uintmax_t size = std::filesystem::file_size(file, is_pipe);
  if (is_pipe) max_bytes = std::min(max_bytes, max_pipe_bytes);
  const auto require_fit = [&](std::uintmax_t count) {
    if (count <= max_bytes) return;
    const char* const scope = is_pipe ? " for a pipe or a device" : "";
    if (max_bytes < mebibyte) refuse_file(file, "is larger than the limit of ", max_bytes / kibibyte, " KiB", scope);
    refuse_file(file, "is larger than the limit of ", max_bytes / mebibyte, " MiB", scope);
  };
  if (!is_pipe) require_fit(size);

  std::string bytes;
  bytes.reserve(is_pipe ? max_bytes : static_cast<std::size_t>(size));  // Pages that stay unused cost nothing.
  std::array<char, 16 * kibibyte> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream.get())) {
    require_fit(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (std::ferror(stream.get()) != 0) refuse_access(file, "read");
  return bytes;
}

/// Writes and closes. False, with `errno` set, if any of that fails.
[[nodiscard]] inline bool write_and_close(FileHandle stream, std::string_view bytes) {
  return stream && std::fwrite(bytes.data(), 1, bytes.size(), stream.get()) == bytes.size() &&
         std::fclose(stream.release()) == 0;
}

/// Writes a file whole or not at all: the bytes go to a draft beside it, which then takes its place.
[[gnu::cold]] inline void write_file(const std::filesystem::path& file, std::string_view bytes) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status old = fs::status(file, error);
  if (!fs::status_known(old)) refuse_file(file, "cannot be written: ", error.message());
  if (fs::exists(old) && !fs::is_regular_file(old)) {  // A terminal or a pipe cannot be replaced.
    if (!write_and_close(open_file(file, "wb"), bytes)) refuse_access(file, "written");
    return;
  }
  if (fs::exists(old) && !open_file(file, "ab")) refuse_access(file, "written");  // A rename would not ask.

  fs::path target = file;
  while (fs::is_symlink(target, error)) target = target.parent_path() / fs::read_symlink(target, error);
  fs::path draft;
  FileHandle stream;
  for (int attempt = 0; !stream; ++attempt) {
    draft = target.parent_path() / joined({".kinopath-draft-", attempt});
    stream = open_file(draft, "wbx");
    if (!stream && errno != EEXIST) refuse_access(file, "written");
  }
  if (fs::exists(old)) fs::permissions(draft, old.permissions(), error);
  if (write_and_close(std::move(stream), bytes)) {
    fs::rename(draft, target, error);
    if (!error) return;
  } else {
    error.assign(errno, std::generic_category());
  }
  const std::string cause = error.message();
  fs::remove(draft, error);
  refuse_file(file, "cannot be written: ", cause);
}

}  // namespace kinopath::detail
