#include "stockade/starter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/system.hpp"
#include "table/number.hpp"
#include "table/output_file.hpp"
#include "table/read_csv.hpp"
#include "table/text.hpp"
#include "write/starter/starter_text.hpp"

namespace stockade {
namespace {

/// A column of nothing but numbers and blanks becomes numeric.
Column starter_column(const table::Sheet& sheet, std::size_t column) {
  std::vector<std::string> texts;
  std::vector<double> numbers;
  for (std::size_t row = 1; row < sheet.rows(); ++row) {
    const std::string& text = texts.emplace_back(sheet.cell(row, column).text());
    const table::TypedNumber number = table::parse_number(text);
    if (!text.empty() && (!number.with_point || !number.unit.empty())) continue;
    numbers.push_back(number.with_point.value_or(NAN));
  }
  const std::string name = sheet.cell(0, column).text();
  if (numbers.size() == texts.size()) return {name, std::move(numbers)};
  return {name, std::move(texts)};
}

/// Every starter table starts with one of these.
bool is_first_heading(std::string_view text) {
  return table::is_one_of(text, "item name table from");
}

Table starter_table(const std::string& name, std::string_view text) {
  const table::Sheet sheet =
      table::parse_csv(name, std::string(table::trim(text)), is_first_heading);
  Table table{name};
  for (std::size_t column = 0; column < sheet.width(0); ++column) {
    table.columns.push_back(starter_column(sheet, column));
  }
  return table;
}

std::string guide_as_text(const Table& guide) {
  const auto cells = [&](std::size_t column) -> const auto& {
    return std::get<std::vector<std::string>>(guide.columns[column].cells);
  };
  std::string text =
      "A Stockade model. Edit the CSV files, then run `stockade check` and\n"
      "`stockade plan` on this folder.\n";
  for (std::size_t row = 0; row < cells(0).size(); ++row) {
    if (cells(1)[row].empty()) {
      text += fmt::format("\n{}.csv\n  {}\n\n", cells(0)[row], cells(2)[row]);
      continue;
    }
    text += fmt::format("  {:<23}{}\n", cells(1)[row], cells(2)[row]);
    if (!cells(3)[row].empty()) text += fmt::format("  {:<23}Blank: {}\n", "", cells(3)[row]);
  }
  return text;
}

}  // namespace

std::vector<Table> starter_tables() {
  using namespace write;
  return {starter_table("stages", starter_stages),     starter_table("bom", starter_bom),
          starter_table("sourcing", starter_sourcing), starter_table("demand", starter_demand),
          starter_table("settings", starter_settings), starter_table("lanes", starter_lanes),
          starter_table("receipts", starter_receipts)};
}

Table guide_table() { return starter_table("guide", write::starter_guide); }

std::vector<std::filesystem::path> write_starter(const std::filesystem::path& path) {
  std::vector<Table> tables = starter_tables();
  const Table guide = guide_table();
  const std::string extension = table::fold(path.extension().string());
  if (table::is_one_of(extension, ".csv .xls .xlsm .ods")) {
    table::refuse(path.string(), 0, "is not a form in which a starter model is written",
                  "Give the name of a folder, or one that ends in .xlsx");
  }
  table::OutputSet outputs;
  std::vector<std::filesystem::path> files;
  const auto add = [&](const std::filesystem::path& file) -> table::OutputFile& {
    return outputs.add_new(files.emplace_back(file));
  };
  if (extension == ".xlsx") {
    tables.insert(tables.begin(), guide);
    write_xlsx(tables, add(path));
  } else {
    for (const Table& table : tables) {
      const std::filesystem::path file = path / (table.name + ".csv");
      // The folder may hold a file of such a name by chance, and the model solves without it.
      if (table::is_one_of(table.name, "lanes receipts") && os::is_taken(file)) continue;
      write_csv(table, add(file));
    }
    add(path / "guide.txt").write(guide_as_text(guide));
  }
  outputs.commit();
  return files;
}

}  // namespace stockade
