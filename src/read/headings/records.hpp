#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "read/context.hpp"
#include "read/headings/fields.hpp"
#include "table/sheet.hpp"

namespace stockade::read {

/// How many rows of titles may stand above the column names.
inline constexpr std::size_t most_title_rows = 50;

/// The first row that has the required columns, or else the one that comes closest.
std::size_t find_header(const table::Sheet& sheet, Schema schema, const ColumnMap& map = {});

/// Whether some row has the required columns under names that are known.
bool has_header(const table::Sheet& sheet, Schema schema);

/// The rows of a sheet below its column names, with each known field matched to its column.
/// Rows count from 0, and problems are reported at the sheet's own row and column.
class Records {
 public:
  static constexpr std::size_t absent = SIZE_MAX;

  /// Whether a last row named `Total` is left out.
  enum class Totals { drop, keep };

  /// The sheet must have a row. `uneven` is for a row that may have lost or gained a cell.
  Records(const table::Sheet& sheet, std::size_t header, Schema schema, Context& context,
          Totals totals = Totals::drop, Severity uneven = Severity::warning);
  /// Finds the header, and reports on it as check_columns() does.
  Records(const table::Sheet& sheet, Schema schema, Context& context);

  /// Reports unknown columns and missing ones.
  void check_columns() const;
  void check_unknown_column(std::size_t column) const;
  /// Takes the first column for a field that no column is named after.
  void default_to_first_column(Field field);
  /// Reads a column as another field, or as none. A `reason` is shown, and spares it a warning.
  void assign(std::size_t column, const Heading& heading, std::string reason);
  void pass_over(std::size_t column, std::string reason);
  /// Whether every required column is there.
  bool complete() const;

  const table::Sheet& sheet() const { return sheet_; }
  Context& context() const { return context_; }
  Schema schema() const { return schema_; }
  std::size_t size() const { return size_; }
  std::size_t width() const { return headings_.size(); }
  std::size_t header_number() const { return sheet_.row_number(header_); }
  std::size_t row_number(std::size_t row) const { return sheet_.row_number(header_ + 1 + row); }
  std::size_t column(Field field) const { return columns_[static_cast<std::size_t>(field)]; }
  /// All that are read as the field: more than one only where it may repeat.
  std::vector<std::size_t> columns_of(Field field) const;
  /// Null if the table has no such field.
  const FieldSpec* spec(Field field) const;
  bool has(Field field) const { return column(field) != absent; }
  /// Absent unless dates are split into year, month and day. The period's column has the day then.
  std::size_t month_column() const { return month_column_; }
  /// Empty for a column that is not used as a field.
  const std::optional<Heading>& heading(std::size_t column) const { return headings_[column]; }
  table::Cell title(std::size_t column) const { return sheet_.cell(header_, column); }
  std::string column_name(std::size_t column) const;
  /// How a line of the columns table names it: by its title if that is its own, or else as `#3`.
  std::string heading_name(std::size_t column) const;
  /// Whether the columns table says what it is.
  bool is_stated(std::size_t column) const {
    return context_.columns.find(title(column).text(), column) != nullptr;
  }
  /// Why a column is read as it is, or ignored, where its name alone does not say.
  const std::string& reason(std::size_t column) const { return reasons_[column]; }
  table::Cell cell(std::size_t row, std::size_t column) const {
    return sheet_.cell(header_ + 1 + row, column);
  }
  table::Cell cell(std::size_t row, Field field) const {
    return has(field) ? cell(row, column(field)) : table::Cell();
  }
  /// Reports a cell that holds a spreadsheet error, and returns whether it did.
  bool reject_error_cell(std::size_t row, std::size_t column) const;
  /// The cell as a name. A spreadsheet error is reported, and so is a blank in a required column.
  std::optional<std::string> key(std::size_t row, Field field) const;
  /// The same into an empty `name`, which stays so if the cell is reported.
  void read_key(std::size_t row, Field field, std::string& name) const;

  void error(std::size_t row, std::size_t column, std::string message, std::string remedy) const;
  void error(std::size_t row, Field field, std::string message, std::string remedy) const;
  /// Warnings, here and from report(), are doubts about the reading.
  void warn(std::size_t row, Field field, std::string message, std::string remedy) const;
  /// A problem with a whole column, or with the whole table if `column` is absent.
  void report(Severity severity, std::size_t column, std::string message, std::string remedy) const;
  /// A warning like that which only tells what was done.
  void note(std::size_t column, std::string message, std::string remedy) const;

 private:
  bool is_settled(std::size_t column) const { return !reasons_[column].empty(); }
  void choose_column(Field field);
  template <class Test>
  std::size_t find_column(Field field, const Test& fits_title) const;
  void match_columns();
  void match_columns_as_in_sample();
  void pass_over_line_numbers();
  void join_date_columns();
  void drop_rival_columns();
  void drop_total_row();
  void check_row_widths(Severity uneven) const;

  const table::Sheet& sheet_;
  Schema schema_;
  Context& context_;
  std::size_t header_;
  std::size_t size_;
  std::size_t month_column_ = absent;
  std::array<std::size_t, field_count> columns_;
  std::vector<std::optional<Heading>> headings_;
  std::vector<std::string> reasons_;
};

/// Whether a cell says `Total`, as the last row or column of a report does.
bool is_total(table::Cell cell);
/// Whether a column of this name is for people to read, and needs no warning.
bool is_remark(std::string_view title);

}  // namespace stockade::read
