#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "base/uninitialised.hpp"
#include "stockade/table.hpp"

namespace stockade::table {

/// A view of one cell: trimmed UTF-8 text, or a value that its source had already typed.
class Cell {
 public:
  /// A typed cell starts with one of these bytes, which UTF-8 never uses.
  enum class Tag : unsigned char { error = 0xFD, percent = 0xFE, number = 0xFF };

  static constexpr std::size_t longest_label = 15;

  Cell() = default;
  explicit Cell(std::string_view bytes) : bytes_(bytes) {}

  bool blank() const { return bytes_.empty(); }
  bool is_number() const { return has(Tag::number) || has(Tag::percent); }
  /// A number shown as a percentage: 0.95 for 95%.
  bool is_percent() const { return has(Tag::percent); }
  /// A spreadsheet error such as #N/A.
  bool is_error() const { return has(Tag::error); }
  bool is_text() const { return !is_number() && !is_error(); }
  /// Text that is not blank, and cannot be a spreadsheet's error written out.
  bool is_plain_name() const { return !blank() && is_text() && bytes_.front() != '#'; }
  double number() const {
    double value = 0;
    std::memcpy(&value, bytes_.data() + 1, sizeof value);
    return value;
  }
  /// What a number's format shows beside the digits, such as `days` or a currency sign.
  std::string_view label() const { return bytes_.substr(1 + sizeof(double)); }
  /// Equal for equal cells, and the text itself for a text cell.
  std::string_view bytes() const { return bytes_; }
  /// Any cell as text.
  std::string text() const;

 private:
  bool has(Tag tag) const { return !blank() && static_cast<Tag>(bytes_.front()) == tag; }

  std::string_view bytes_;
};

/// The rows of a CSV file, a worksheet or a frame that are not empty, in one buffer.
class Sheet {
 public:
  struct Row {
    std::uint32_t first = 0;  ///< In `Layout::starts`.
    std::uint32_t width = 0;
    std::uint32_t number = 0;
  };

  /// One byte follows each cell and is no part of it, so most of a CSV file is laid out already.
  struct Layout {
    std::string bytes;
    /// For each row, where each cell starts in `bytes`, and where one more would.
    Uninitialised<std::uint32_t> starts;
    Uninitialised<Row> rows;
  };

  explicit Sheet(std::string name) : name_(std::move(name)), layout_{.starts = {0}} {}
  /// Nothing can be added to it.
  Sheet(std::string name, Layout layout, char delimiter)
      : name_(std::move(name)), layout_(std::move(layout)), delimiter_(delimiter) {}

  const std::string& name() const { return name_; }
  /// What separated the cells of a CSV file; 0 for other sources.
  char delimiter() const { return delimiter_; }
  std::size_t rows() const { return layout_.rows.size(); }
  /// As a spreadsheet numbers it.
  std::size_t row_number(std::size_t row) const { return layout_.rows[row].number; }
  std::size_t width(std::size_t row) const { return layout_.rows[row].width; }
  /// Blank beyond the row's end.
  Cell cell(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const std::uint32_t* start = &layout_.starts[layout_.rows[row].first + column];
    return Cell({layout_.bytes.data() + start[0], start[1] - start[0] - 1});
  }

  void rename(std::string name) { name_ = std::move(name); }
  void set_delimiter(char delimiter) { delimiter_ = delimiter; }
  /// These throw InputError past the limits on size.
  void add_text(std::string_view text);
  void add_number(double value, Cell::Tag tag = Cell::Tag::number, std::string_view label = {});
  void add_error(std::string_view name);
  void add_cell(Cell cell) { add_bytes(cell.bytes()); }
  void end_row(std::size_t number);
  std::size_t open_cells() const { return layout_.starts.size() - 1 - open_row_; }

 private:
  void add_bytes(std::string_view bytes);

  std::string name_;
  Layout layout_;
  std::size_t open_row_ = 0;  ///< Its place in `Layout::starts`.
  char delimiter_ = 0;
};

/// The column names are row 1.
Sheet to_sheet(const Table& table);

/// Throws InputError for a file that cannot be read any further.
[[noreturn]] void refuse(std::string file, std::size_t row, std::string message,
                         std::string remedy);
[[noreturn]] void refuse_size(const std::string& file, std::size_t limit, const char* unit);
[[noreturn]] void refuse_long_cell(const std::string& file, std::size_t row);

}  // namespace stockade::table
