// All that the library asks of the operating system. posix/ and windows/ each define it.
// Where a function returns an int, that is 0 or an errno code, unless it says otherwise.

#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "stockade/files.hpp"

namespace stockade::os {

using Path = std::filesystem::path;

/// True also for a link that leads nowhere.
bool is_taken(const Path& path);
bool is_same_file(const Path& one, const Path& other);
/// The file that a link leads to, or else `path`.
Path link_target(const Path& path);
/// Empty for a pipe or a device.
std::optional<std::uintmax_t> size_of(const Path& path);
/// Appends the paths of all that the folder holds.
int list_folder(const Path& folder, std::vector<Path>& entries);
/// With any missing parents.
int make_folders(const Path& folder);
bool can_write_in(const Path& folder);
/// A file, or an empty folder.
void remove(const Path& path);

/// Null, with errno set, on failure.
std::FILE* open_to_read(const Path& path);
/// These give a descriptor, or -1 with errno set. A new file must not exist yet, and gets the
/// permissions of the one that it will replace.
int create_new(const Path& path, const Path& replaced);
int open_device(const Path& path);
int write_all(int descriptor, std::string_view bytes);
int close(int descriptor);

/// Whether another program holds the file open in a way that bars its replacement.
bool is_in_use(const Path& path);
/// Renames in one step, over any file of that name.
int replace(const Path& from, const Path& to);
/// The path for a C library, in UTF-8.
std::string name_for_library(const Path& path);

/// Whether this system's spreadsheets take CSV for a local code page unless it is marked as UTF-8.
bool expects_byte_order_mark();

std::uint32_t process_id();
bool has_ended(std::uint32_t process);

/// Advice only, on whole huge pages.
void advise_huge_pages(void* start, std::size_t bytes);
void advise_populate(void* start, std::size_t bytes);
/// Has the allocator give what is free back to the system, where it would keep it.
void release_free_memory();

}  // namespace stockade::os
