#pragma once

#include <deque>
#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

#include "stockade/table.hpp"
#include "table/sheet.hpp"

namespace stockade::table {

/// A file that appears whole on commit(), or not at all. Missing folders are created. A path that
/// cannot be used throws InputError, and a failed write throws std::system_error.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Buffered, so small pieces are cheap.
  void write(std::string_view bytes);
  /// In place of write(), for a library that writes by name. Gives that name.
  std::string hand_to_library();
  /// CSV beyond ASCII gets a byte-order mark where spreadsheets need one.
  void set_is_csv() { is_csv_ = true; }
  /// Ends the writing, so that nothing but the rename is left to fail.
  void close();
  void commit();
  /// If another program holds one of them open, all go to a new folder beside it, and InputError
  /// says so.
  static void commit_together(std::span<OutputFile* const> files);

  const std::filesystem::path& path() const { return path_; }
  /// Where the bytes wait.
  const std::filesystem::path& draft() const { return draft_; }

 private:
  void check(int error) const;
  void open_draft();
  void close_descriptor();

  std::filesystem::path path_;
  std::filesystem::path draft_;
  std::string buffer_;
  int descriptor_ = -1;
  bool pending_ = false;
  bool is_csv_ = false;
  bool marks_utf8_;
  bool is_ascii_ = true;  ///< So far. Only followed if that can matter.
};

/// Files that replace their earlier versions together: none does until all are written.
class OutputSet {
 public:
  explicit OutputSet(std::vector<std::filesystem::path> inputs = {}) : inputs_(std::move(inputs)) {}

  /// Throws InputError if `path` is an input.
  OutputFile& add(const std::filesystem::path& path);
  /// Throws InputError if anything is at `path`.
  OutputFile& add_new(const std::filesystem::path& path);
  void commit();

 private:
  std::vector<std::filesystem::path> inputs_;
  std::deque<OutputFile> files_;
};

void write_csv(const Table& table, OutputFile& file);
void write_xlsx(std::span<const Table> tables, OutputFile& file);

struct NamedSheet {
  std::string name;
  Sheet cells;
  std::size_t header_row = 0;  ///< As a spreadsheet numbers it; 0 for none.
};

/// Each cell goes where it was, and reads back as it did. Throws InputError for too many rows.
void write_xlsx(std::span<const NamedSheet> sheets, OutputFile& file);
/// With the delimiter that it was read with, which may tell the decimal mark.
void write_csv(const Sheet& sheet, OutputFile& file);

/// The files of a folder, without its name.
void write_zip(const std::filesystem::path& folder, OutputFile& file);

}  // namespace stockade::table
