#include "read/history/row_labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/huge_pages.hpp"
#include "read/network/key_index.hpp"
#include "table/date.hpp"
#include "table/limits.hpp"

namespace stockade::read {
namespace {

/// The date that a year, a month and a day column give together. The day may be a whole date.
std::string joined_date(const Records& records, std::size_t row) {
  std::string day = records.cell(row, Field::period).text();
  if (day.size() > 2) return day;
  const std::string year = records.cell(row, Field::year).text();
  const std::string month = records.cell(row, records.month_column()).text();
  // A question mark gets an incomplete date refused, where it might pass for another.
  return fmt::format("{}{}-{}-{}", year, year.size() == 4 ? "" : "?", month.empty() ? "?" : month,
                     day);
}

/// The labels of some rows that follow each other, numbered as they first appear there.
struct Stretch {
  KeyIndex keys;
  std::vector<std::size_t> first_rows;
  std::vector<std::uint32_t> labels;  ///< The table's own number for each.
};

/// Equal for cells that name one period. `joined` is for it to use.
std::string_view period_key(const Records& records, std::size_t row, table::Cell cell,
                            std::string& joined) {
  const std::string_view key = cell.is_number() ? cell.bytes() : table::without_time(cell.bytes());
  const table::Cell year = records.cell(row, Field::year);
  const bool is_split = records.month_column() != Records::absent;
  if (year.blank() && !is_split) return key;
  joined = key;
  if (!year.blank()) joined.append(1, '\0').append(year.bytes());
  if (is_split) joined.append(1, '\0').append(records.cell(row, records.month_column()).bytes());
  return joined;
}

bool has_period(const Records& records, std::size_t row,
                const std::function<bool(std::size_t)>& is_left_out) {
  const std::size_t column = records.column(Field::period);
  const table::Cell cell = records.cell(row, column);
  if ((cell.blank() || cell.is_error()) && is_left_out && is_left_out(row)) return false;
  if (records.reject_error_cell(row, column)) return false;
  if (cell.blank())
    records.error(row, column, "is blank", "Enter a date or a period, or delete the row");
  return !cell.blank();
}

std::uint32_t number_in(Stretch& stretch, std::string_view key, std::size_t row,
                        std::uint32_t last) {
  // Most tables are sorted by item or by date, so that the label is the next one or the same.
  for (const std::uint32_t likely : {last + 1, last}) {
    if (likely < stretch.keys.size() && stretch.keys.key(likely) == key) return likely;
  }
  const auto [number, is_new] = stretch.keys.add(key);
  if (is_new) stretch.first_rows.push_back(row);
  return number;
}

PeriodLabel label_of(const Records& records, std::size_t row) {
  const std::size_t column = records.column(Field::period);
  const bool is_split = records.month_column() != Records::absent;
  return {is_split ? joined_date(records, row) : records.cell(row, column).text(),
          records.cell(row, Field::year).text(), records.row_number(row), column};
}

[[noreturn]] void refuse_periods(const Records& records, std::size_t row) {
  table::refuse(records.sheet().name(), records.row_number(row),
                fmt::format("has more periods than the limit of {}", table::max_periods),
                fmt::format("Check that column {} holds dates",
                            records.column_name(records.column(Field::period))));
}

}  // namespace

RowLabels::RowLabels(const Records& records, const std::function<bool(std::size_t)>& is_left_out) {
  // Long enough that few of its labels are new, and short enough for a stretch to each thread.
  const std::size_t length = std::max<std::size_t>(records.size() / 16, 1 << 16);
  constexpr std::size_t most_labels = 2 * table::max_periods;
  reserve_huge(of_row, records.size());
  of_row.resize(records.size(), refused);
  std::vector<Stretch> stretches(records.size() / length + 1);
  parallel_in_turn(records.size(), length, [&](std::size_t first, std::size_t last) {
    Stretch stretch;
    std::string joined;
    std::uint32_t number = 0;
    for (std::size_t row = first; row < last && stretch.keys.size() <= most_labels; ++row) {
      const table::Cell cell = records.cell(row, Field::period);
      if (!cell.is_plain_name() && !has_period(records, row, is_left_out)) continue;
      of_row[row] = number =
          number_in(stretch, period_key(records, row, cell, joined), row, number);
    }
    stretches[first / length] = std::move(stretch);
  });
  KeyIndex known;
  for (Stretch& stretch : stretches) {
    for (std::uint32_t number = 0; number < stretch.keys.size(); ++number) {
      const auto [label, is_new] = known.add(stretch.keys.key(number));
      stretch.labels.push_back(label);
      if (is_new) labels.push_back(label_of(records, stretch.first_rows[number]));
      if (labels.size() > most_labels) refuse_periods(records, stretch.first_rows[number]);
    }
  }
  parallel_in_turn(records.size(), length, [&](std::size_t first, std::size_t last) {
    const std::vector<std::uint32_t>& own = stretches[first / length].labels;
    for (std::size_t row = first; row < last; ++row) {
      if (of_row[row] != refused) of_row[row] = own[of_row[row]];
    }
  });
}

}  // namespace stockade::read
