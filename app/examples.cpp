#include "examples.hpp"

#include <fmt/format.h>

#include <set>

#include "stockade/error.hpp"
#include "stockade/files.hpp"

namespace stockade::app {

std::vector<Asset> example_tables(const std::string& name) {
  std::vector<Asset> tables;
  std::set<std::string_view> names;
  for (const Asset& asset : example_assets()) {
    const std::string_view folder = asset.name.substr(0, asset.name.find('/'));
    names.insert(folder);
    if (folder == name) tables.push_back({asset.name.substr(folder.size() + 1), asset.bytes});
  }
  if (!tables.empty()) return tables;
  throw InputError("there is no such example", fmt::format("Use {}", fmt::join(names, " or ")));
}

std::vector<std::filesystem::path> write_example(const std::string& name,
                                                 const std::filesystem::path& folder) {
  const std::vector<Asset> tables = example_tables(name);
  if (folder.extension() == ".xlsx")
    throw InputError("an example is written as CSV files", "Give the name of a folder");
  std::vector<std::filesystem::path> paths;
  std::vector<NewFile> files;
  files.reserve(tables.size());
  for (const Asset& table : tables)
    files.push_back({paths.emplace_back(folder / table.name), table.bytes});
  write_new_files(files);
  return paths;
}

}  // namespace stockade::app
