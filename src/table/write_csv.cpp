#include <algorithm>
#include <array>

#include "base/parallel.hpp"
#include "table/columns.hpp"
#include "table/csv_cells.hpp"
#include "table/formula_guard.hpp"

namespace stockade::table {

void append_text_cell(std::string& out, std::string_view text) {
  // Semicolons and tabs count too: some spreadsheets split on them, which would expose a formula.
  const auto splits = [](unsigned char c) { return c < ' ' || c == ',' || c == ';' || c == '"'; };
  const bool quoted = std::ranges::any_of(text, splits);
  if (quoted) out += '"';
  if (needs_guard(text)) out += '\'';
  for (std::size_t end = 0; quoted && (end = text.find('"')) != text.npos;) {
    out.append(text.substr(0, end)).append("\"\"");
    text.remove_prefix(end + 1);
  }
  out.append(text).append(quoted ? "\"," : ",");
}

void write_csv_rows(OutputFile& file, std::size_t rows, const RowFormatter& format) {
  // Few enough that a block is still in the cache when it goes to the file.
  constexpr std::size_t rows_a_block = 512;
  file.set_is_csv();
  parallel_texts((rows + rows_a_block - 1) / rows_a_block,
                 [&](std::size_t block, std::string& text) {
                   format(text, block * rows_a_block, std::min(rows, (block + 1) * rows_a_block));
                 },
                 [&](const std::string& text) { file.write(text); });
}

namespace {

void append_table_rows(std::string& out, const Table& table, std::size_t first, std::size_t last) {
  NumberWriter numbers;
  std::array<char, NumberWriter::longest> digits;
  for (std::size_t row = first; row < last; ++row) {
    for (const Column& column : table.columns) {
      if (const auto* values = std::get_if<std::vector<double>>(&column.cells)) {
        out.append(digits.data(), numbers.write(digits.data(), (*values)[row])) += ',';
      } else {
        append_text_cell(out, std::get<std::vector<std::string>>(column.cells)[row]);
      }
    }
    out.back() = '\n';
  }
}

}  // namespace

void write_csv(const Table& table, OutputFile& file) {
  const std::size_t rows = row_count(table);
  std::string header;
  for (const Column& column : table.columns) append_text_cell(header, column.name);
  if (!header.empty()) header.pop_back();
  file.write(header + '\n');
  write_csv_rows(file, rows, [&](std::string& out, std::size_t first, std::size_t last) {
    append_table_rows(out, table, first, last);
  });
}

void write_csv(const Sheet& sheet, OutputFile& file) {
  const char delimiter = sheet.delimiter() != 0 ? sheet.delimiter() : ',';
  write_csv_rows(file, sheet.rows(), [&](std::string& out, std::size_t first, std::size_t last) {
    for (std::size_t row = first; row < last; ++row) {
      for (std::size_t column = 0; column < sheet.width(row); ++column) {
        const std::string text = sheet.cell(row, column).text();
        // A negative number is no formula, and a guard would make it text.
        if (needs_guard(text) && text.find_first_not_of("+-0123456789., ") == text.npos) {
          out.append("\"").append(text).append("\",");
        } else {
          append_text_cell(out, text);
        }
        out.back() = delimiter;
      }
      out.back() = '\n';
    }
  });
}

}  // namespace stockade::table

namespace stockade {

void write_csv(const Table& table, const std::filesystem::path& path) {
  table::OutputFile file(path);
  write_csv(table, file);
  file.commit();
}

}  // namespace stockade
