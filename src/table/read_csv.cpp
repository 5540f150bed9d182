#include "table/read_csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <map>
#include <memory>
#include <system_error>
#include <tuple>

#include "base/huge_pages.hpp"
#include "base/system.hpp"
#include "stockade/error.hpp"
#include "table/csv_rows.hpp"
#include "table/limits.hpp"
#include "table/text.hpp"

namespace stockade::table {
namespace {

/// The most headings in one row, then the most rows of one width.
std::tuple<int, int> delimiter_fit(const Sheet& sample, IsHeading is_heading) {
  std::tuple<int, int> fit;
  auto& [most_headings, most_alike] = fit;
  std::map<std::size_t, int> widths;
  for (std::size_t row = 0; row < sample.rows(); ++row) {
    if (sample.width(row) < 2) continue;
    most_alike = std::max(most_alike, ++widths[sample.width(row)]);
    int headings = 0;
    for (std::size_t column = 0; column < std::min<std::size_t>(sample.width(row), 12); ++column) {
      headings += is_heading(sample.cell(row, column).bytes());
    }
    most_headings = std::max(most_headings, headings);
  }
  return fit;
}

char detect_delimiter(std::string_view text, IsHeading is_heading) {
  const std::string_view start = text.substr(0, 1 << 16);
  const auto is_absent = [&](char delimiter) { return start.find(delimiter) == start.npos; };
  if (is_absent('\t') && is_absent(';') && is_absent('|')) return ',';
  char best = ',';
  std::tuple<int, int> best_fit;
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    const Sheet sample = split_csv_sample(std::string(start), delimiter, 50);
    const auto fit = delimiter_fit(sample, is_heading);
    if (fit > best_fit) std::tie(best, best_fit) = std::tie(delimiter, fit);
  }
  return best;
}

/// Removes a first line such as `sep=;` and returns its delimiter, or 0. A spreadsheet hides that
/// line, so it does not count as a row.
char take_declared_delimiter(std::string& text) {
  const std::size_t start = text.starts_with('"') ? 1 : 0;
  if (text.size() < start + 5 || fold(text.substr(start, 4)) != "sep=") return 0;
  const char delimiter = text[start + 4];
  if (std::string_view(",;\t|:^~").find(delimiter) == std::string_view::npos) return 0;
  const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
  text.erase(0, end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1));
  return delimiter;
}

}  // namespace

std::string read_file(const std::filesystem::path& path) {
  const auto fail = [&] {
    if (errno == EBUSY) refuse(path.string(), 0, "is held by another program", "Close it there");
    refuse(path.string(), 0, "cannot be read: " + std::generic_category().message(errno),
           "Check the path and its permissions");
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(os::open_to_read(path), std::fclose);
  if (!file) fail();
  const auto size = os::size_of(path);
  std::string bytes;
  // One byte more than the size finds the end in a single read.
  for (std::size_t room = size ? *size + 1 : 1 << 16; !std::feof(file.get()); room = 1 << 20) {
    const std::size_t used = bytes.size();
    if (used + room > max_file_bytes + 1) {
      refuse(path.string(), 0, fmt::format("is over the limit of {} GiB", max_file_bytes >> 30),
             "Sum the history into periods, or split the model");
    }
    if (used == 0) reserve_huge(bytes, room, true);
    bytes.resize(used + room);
    bytes.resize(used + std::fread(&bytes[used], 1, room, file.get()));
    if (std::ferror(file.get())) fail();
  }
  return bytes;
}

Sheet parse_csv(const std::string& name, std::string text, IsHeading is_heading) {
  char delimiter = take_declared_delimiter(text);
  if (delimiter == 0) delimiter = detect_delimiter(text, is_heading);
  return split_csv(name, std::move(text), delimiter);
}

}  // namespace stockade::table

std::string stockade::read_whole_file(const std::filesystem::path& path) {
  return table::read_file(path);
}
