#include "downloads.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "private_folder.hpp"
#include "stockade/files.hpp"
#include "stockade/outputs.hpp"
#include "stockade/read.hpp"

namespace stockade::app {

std::string plan_file(const Plan& plan, const std::string& name, const std::string& title,
                      const std::filesystem::path& scratch) {
  constexpr std::array tables{"plan.csv", "summary.json", "targets.csv"};
  const OutputOptions options{.report = name == "report.html",
                              .xlsx = name == "plan.xlsx",
                              .tables = std::ranges::find(tables, name) != tables.end(),
                              .page = {.title = title},
                              .erp = name == "erp.csv"};
  if (!options.report && !options.xlsx && !options.tables && !options.erp)
    throw InputError("there is no such output", "");
  const PrivateFolder folder(scratch);
  write_outputs(plan, folder.path(), options);
  return read_whole_file(folder.path() / name);
}

std::string model_file(const Variant& variant, bool as_archive,
                       const std::filesystem::path& scratch) {
  const PrivateFolder folder(scratch);
  const std::filesystem::path path = folder.path() / "model";
  (as_archive ? write_archive : write_workbook)(variant.sheets(), path, optimum_options());
  return read_whole_file(path);
}

std::string columns_file(const Variant& variant, const std::filesystem::path& scratch) {
  const auto& sheets = variant.sheets().sheets;
  const auto sheet = std::ranges::find_if(
      sheets, [](const ModelSheet& each) { return name_key(each.name()) == "columns"; });
  if (sheet == sheets.end() || sheet->rows() == 0) throw InputError("no heading was corrected", "");
  const auto text = [&](std::size_t row, std::size_t column) {
    return std::visit([](const auto& value) { return fmt::format("{}", value); },
                      sheet->cell(row, column));
  };
  Table table;
  for (std::size_t column = 0; column < sheet->width(); ++column) {
    std::vector<std::string> cells;
    for (std::size_t row = 1; row < sheet->rows(); ++row) cells.push_back(text(row, column));
    table.columns.push_back({text(0, column), std::move(cells)});
  }
  const PrivateFolder folder(scratch);
  write_csv(table, folder.path() / "columns.csv");
  return read_whole_file(folder.path() / "columns.csv");
}

}  // namespace stockade::app
