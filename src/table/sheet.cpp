#include "table/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "table/columns.hpp"
#include "table/limits.hpp"
#include "table/text.hpp"

namespace stockade::table {
namespace {

void add_from(Sheet& sheet, const Column& column, std::size_t row) {
  if (const auto* numbers = std::get_if<std::vector<double>>(&column.cells)) {
    std::isnan((*numbers)[row]) ? sheet.add_text({}) : sheet.add_number((*numbers)[row]);
    return;
  }
  const std::string& text = std::get<std::vector<std::string>>(column.cells)[row];
  if (!is_utf8(text)) refuse(sheet.name(), row + 2, "has text that is not UTF-8", "Convert it");
  if (row < column.numbers.size() && !std::isnan(column.numbers[row])) {
    sheet.add_number(column.numbers[row], Cell::Tag::number, text);
  } else {
    sheet.add_text(text);
  }
}

}  // namespace

void refuse(std::string file, std::size_t row, std::string message, std::string remedy) {
  throw InputError({{.file = std::move(file),
                     .row = row,
                     .message = std::move(message),
                     .remedy = std::move(remedy)}});
}

void refuse_size(const std::string& file, std::size_t limit, const char* unit) {
  refuse(file, 0, fmt::format("holds more than the limit of {} {}", limit, unit),
         "Sum the history into periods, or split the model");
}

void refuse_long_cell(const std::string& file, std::size_t row) {
  refuse(file, row, fmt::format("a cell is longer than the limit of {} bytes", max_cell_bytes),
         "Shorten it, or look for a stray quotation mark");
}

std::string Cell::text() const {
  if (!is_number()) return std::string(is_error() ? bytes_.substr(1) : bytes_);
  std::array<char, 400> digits;
  const double value = number() + 0.0;
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr};
}

void Sheet::add_bytes(std::string_view bytes) {
  const std::size_t cells = layout_.starts.size() - rows();
  if (cells > max_cells) refuse_size(name_, max_cells, "cells");
  if (layout_.bytes.size() + bytes.size() > max_file_bytes + cells)
    refuse_size(name_, max_file_bytes, "bytes");
  layout_.bytes.append(bytes).push_back(0);
  layout_.starts.push_back(layout_.bytes.size());
}

void Sheet::add_text(std::string_view text) {
  if (text.size() > max_cell_bytes)
    refuse_long_cell(name_, rows() == 0 ? 1 : layout_.rows.back().number + 1);
  add_bytes(trim(text));
}

void Sheet::add_number(double value, Cell::Tag tag, std::string_view label) {
  constexpr std::size_t digits = 1 + sizeof value;
  std::array<char, digits + Cell::longest_label> bytes{static_cast<char>(tag)};
  std::memcpy(&bytes[1], &value, sizeof value);
  add_bytes({bytes.data(), digits + label.copy(&bytes[digits], Cell::longest_label)});
}

void Sheet::add_error(std::string_view name) {
  add_bytes(static_cast<char>(Cell::Tag::error) + std::string(name));
}

void Sheet::end_row(std::size_t number) {
  auto& [bytes, starts, kept] = layout_;
  const std::size_t width = open_cells();
  if (starts.back() - starts[open_row_] == width) {
    starts.resize(open_row_ + 1);
    bytes.resize(starts.back());
    return;
  }
  if (rows() > max_rows) refuse_size(name_, max_rows, "rows");
  kept.push_back({std::uint32_t(open_row_), std::uint32_t(width), std::uint32_t(number)});
  open_row_ = starts.size();
  starts.push_back(bytes.size());
}

Sheet to_sheet(const Table& table) {
  const std::size_t rows = row_count(table);
  Sheet sheet(table.name);
  for (const Column& column : table.columns) {
    if (!is_utf8(column.name)) refuse(table.name, 1, "has a name that is not UTF-8", "Convert it");
    sheet.add_text(column.name);
  }
  sheet.end_row(1);
  for (std::size_t row = 0; row < rows; ++row) {
    for (const Column& column : table.columns) add_from(sheet, column, row);
    sheet.end_row(row + 2);
  }
  return sheet;
}

}  // namespace stockade::table
