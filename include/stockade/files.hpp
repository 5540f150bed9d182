// Files by any name that the system allows. On Windows, std::filesystem and the streams stop at
// paths of 260 characters.

#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "stockade/api.hpp"

namespace stockade {

/// On Windows, a path made from a plain string takes it to be in the local code page.
inline std::filesystem::path utf8_path(std::string_view text) {
  return std::u8string(text.begin(), text.end());
}

enum class PathKind { absent, file, folder, pipe_or_device };

/// Follows links. What cannot be looked at counts as absent.
STOCKADE_API PathKind path_kind(const std::filesystem::path& path);

/// Throws InputError if the file cannot be read.
STOCKADE_API std::string read_whole_file(const std::filesystem::path& path);

/// Replaces the file whole or not at all, and creates missing folders. Throws InputError if the
/// path cannot be used.
STOCKADE_API void write_whole_file(const std::filesystem::path& path, std::string_view bytes);

struct NewFile {
  std::filesystem::path path;
  std::string_view bytes;
};

/// Writes all of them or none. Throws InputError rather than replace anything.
STOCKADE_API void write_new_files(std::span<const NewFile> files);

}  // namespace stockade
