#include "read/headings/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "table/text.hpp"

namespace stockade::read {

bool is_total(table::Cell cell) {
  return table::is_one_of(
      table::squeeze(cell.text()),
      "total totals grandtotal sum overallresult summe gesamt gesamtsumme gesamtergebnis");
}

Records::Records(const table::Sheet& sheet, std::size_t header, Schema schema, Context& context,
                 Totals totals, Severity uneven)
    : sheet_(sheet),
      schema_(schema),
      context_(context),
      header_(header),
      size_(sheet.rows() - header - 1),
      headings_(sheet.width(header)),
      reasons_(headings_.size()) {
  columns_.fill(absent);
  context.part != nullptr ? match_columns_as_in_sample() : match_columns();
  if (totals == Totals::drop) drop_total_row();
  check_row_widths(uneven);
}

Records::Records(const table::Sheet& sheet, Schema schema, Context& context)
    : Records(sheet, find_header(sheet, schema, context.columns), schema, context) {
  check_columns();
}

void Records::drop_total_row() {
  if (size_ < 2) return;
  std::size_t first = 0;
  while (first < width() && cell(size_ - 1, first).blank()) ++first;
  const bool names_item = first != column(Field::item) && !cell(size_ - 1, Field::item).blank();
  if (!is_total(cell(size_ - 1, first)) || (first > 0 && names_item)) return;
  --size_;
  context_.log.warn({.file = sheet_.name(),
                     .row = row_number(size_),
                     .message = "the last row is taken for a total, and left out",
                     .remedy = "If it is an item, move it up"});
}

void Records::check_row_widths(Severity uneven) const {
  // Only in CSV can a stray or missing delimiter shift cells into the wrong columns.
  if (sheet_.delimiter() == 0) return;
  std::size_t named = width();
  while (title(named - 1).blank()) --named;
  for (std::size_t row = 0; row < size_; ++row) {
    const std::size_t cells = sheet_.width(header_ + 1 + row);
    if (cells == width()) continue;
    bool spills = false;
    for (std::size_t column = width(); column < cells; ++column)
      spills |= !cell(row, column).blank();
    const bool like_the_rest =
        cells == sheet_.width(header_ + 1) && cells == sheet_.width(header_ + size_);
    if (!spills && cells >= named && (cells < width() || like_the_rest)) continue;
    context_.log.add(
        {.severity = spills ? Severity::error : uneven,
         .file = sheet_.name(),
         .row = row_number(row),
         .message = fmt::format("has {} cells, but the header has {}", cells, width()),
         .remedy = cells < width()
                       ? (uneven == Severity::error
                              ? "Restore the missing cell, or end the row with empty ones"
                              : "The last columns are read as blank; check that no cell is missing")
                       : fmt::format("Put quotation marks around any cell that contains {}",
                                     sheet_.delimiter() == '\t'
                                         ? "a tab"
                                         : table::quote(std::string(1, sheet_.delimiter()))),
         .doubt = Doubt::reading});
  }
}

std::string Records::column_name(std::size_t column) const {
  if (column == absent) return {};
  if (title(column).blank()) return std::to_string(column + 1);
  const std::string quoted = table::quote(title(column).text());
  return quoted.substr(1, quoted.size() - 2);
}

std::string Records::heading_name(std::size_t column) const {
  // A wide history has thousands of columns, whose repeats are reported apart.
  constexpr std::size_t most_compared = 200;
  bool is_own = !title(column).blank();
  for (std::size_t other = 0; other < std::min(width(), most_compared); ++other) {
    is_own &= other == column || title(other).bytes() != title(column).bytes();
  }
  return is_own ? title(column).text() : fmt::format("#{}", column + 1);
}

bool Records::reject_error_cell(std::size_t row, std::size_t column) const {
  const table::Cell value = cell(row, column);
  if (value.blank() || (!value.is_error() && value.bytes().front() != '#')) return false;
  const std::string text = value.text();
  if (text.empty()) {
    error(row, column, "the formula has no saved result",
          "Open the workbook in a spreadsheet, and save it again");
    return true;
  }
  if (!value.is_error() &&
      !table::is_one_of(text, "#N/A #REF! #DIV/0! #VALUE! #NAME? #NUM! #NULL! #SPILL! #NV")) {
    return false;
  }
  error(row, column, "the cell holds the spreadsheet error " + text,
        "Correct the formula, or enter a value");
  return true;
}

std::optional<std::string> Records::key(std::size_t row, Field field) const {
  const table::Cell value = cell(row, field);
  if (reject_error_cell(row, column(field))) return {};
  if (value.blank() && has(field) && headings_[column(field)]->spec->required) {
    error(row, field, "is blank", "Enter a name, or delete the row");
    return {};
  }
  return value.text();
}

void Records::read_key(std::size_t row, Field field, std::string& name) const {
  const table::Cell value = cell(row, field);
  if (value.is_plain_name()) {
    name += value.bytes();
  } else {
    name = key(row, field).value_or("");
  }
}

void Records::error(std::size_t row, std::size_t column, std::string message,
                    std::string remedy) const {
  context_.log.add({Severity::error, sheet_.name(), row_number(row), column_name(column),
                    std::move(message), std::move(remedy)});
}

void Records::error(std::size_t row, Field field, std::string message, std::string remedy) const {
  error(row, column(field), std::move(message), std::move(remedy));
}

void Records::warn(std::size_t row, Field field, std::string message, std::string remedy) const {
  context_.log.add({Severity::warning, sheet_.name(), row_number(row), column_name(column(field)),
                    std::move(message), std::move(remedy), Doubt::reading});
}

void Records::report(Severity severity, std::size_t column, std::string message,
                     std::string remedy) const {
  context_.log.add({severity, sheet_.name(), column == absent ? 0 : header_number(),
                    column_name(column), std::move(message), std::move(remedy),
                    severity == Severity::warning ? Doubt::reading : Doubt::none});
}

void Records::note(std::size_t column, std::string message, std::string remedy) const {
  context_.log.add({Severity::warning, sheet_.name(), column == absent ? 0 : header_number(),
                    column_name(column), std::move(message), std::move(remedy)});
}

}  // namespace stockade::read
