#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "base/parallel.hpp"
#include "read/headings/column_report.hpp"
#include "read/history/column_labels.hpp"
#include "read/history/demand_forms.hpp"
#include "read/history/period_totals.hpp"
#include "read/history/row_labels.hpp"
#include "read/history/unplanned.hpp"
#include "read/values/line_filter.hpp"
#include "read/values/numbers.hpp"
#include "table/text.hpp"

namespace stockade::read {
namespace {

/// R and databases write a word where a spreadsheet leaves a blank.
bool is_missing(table::Cell cell) {
  if (cell.blank() || cell.is_number() || table::is_digit(cell.bytes().front()))
    return cell.blank();
  return table::is_one_of(table::fold(cell.bytes()), "na n/a null");
}

void add_cell(PeriodTotals& sums, StageId stage, std::size_t label, std::optional<double> quantity,
              table::Cell cell) {
  if (quantity) {
    sums.add_quantity(stage, label, *quantity);
  } else {
    sums.add_blank(stage, label, cell.blank());
  }
}

struct StageRow {
  std::size_t row;
  StageId stage;
  std::size_t first_label;
};

/// Adds the rows that hold bare numbers only, on all threads, and takes them from the list. No two
/// may have one stage.
void add_plain_rows(const Numbers& numbers, std::span<const std::size_t> columns,
                    std::vector<StageRow>& rows, PeriodTotals& sums) {
  parallel_ranges(rows.size(), 128, [&](std::size_t first, std::size_t last) {
    PeriodTotals::Signs signs;
    std::vector<double> quantities(columns.size());
    for (auto& [row, stage, first_label] : std::span(rows).subspan(first, last - first)) {
      std::size_t count = 0;
      while (count < columns.size() &&
             !std::isnan(quantities[count] = numbers.plain_quantity(row, columns[count])))
        ++count;
      if (count < columns.size()) continue;
      for (std::size_t at = 0; at < count; ++at)
        sums.add_quantity(stage, first_label + at, quantities[at], signs);
      stage = refused_stage;
    }
    sums.count_signs(signs);
  });
  std::erase_if(rows, [](const StageRow& row) { return row.stage == refused_stage; });
}

/// The columns that `fits` accepts. The others get one warning between them, or each its own
/// if `suggest` has a name for it.
template <class Fits, class Suggest>
std::vector<std::size_t> data_columns(const Records& records, const char* kind, const Fits& fits,
                                      const Suggest& suggest) {
  std::vector<std::size_t> columns;
  std::vector<std::string> ignored;
  for (std::size_t column = 0; column < records.width(); ++column) {
    if (records.heading(column) || records.is_stated(column) || !records.reason(column).empty())
      continue;
    const std::string title = records.title(column).text();
    if (fits(column)) {
      columns.push_back(column);
    } else if (title.empty()) {
      records.check_unknown_column(column);
    } else if (const std::string hint = suggest(title); !hint.empty()) {
      records.report(Severity::warning, column, fmt::format("is not {}, and is ignored", kind),
                     hint + "Correct the name if it should be used");
    } else if (!is_total(records.title(column)) && !is_remark(title)) {
      ignored.push_back(table::quote(title));
    }
  }
  if (ignored.empty()) return columns;
  const std::size_t shown = std::min<std::size_t>(ignored.size(), 8);
  records.note(
      Records::absent,
      fmt::format(
          "a column that is not {} is ignored: {}{}", kind,
          fmt::join(ignored.begin(), ignored.begin() + shown, ", "),
          shown < ignored.size() ? fmt::format(" and {} more", ignored.size() - shown) : ""),
      "");
  return columns;
}

void check_repeated_columns(const Records& records, std::span<const std::size_t> columns,
                            const Calendar& calendar) {
  std::map<int, std::size_t> first_with;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (std::ranges::count(calendar.moved, at) > 0) continue;
    const auto [first, is_new] = first_with.emplace(calendar.positions[at], columns[at]);
    if (is_new) continue;
    records.report(Severity::error, columns[at],
                   "is a duplicate of column " + table::quote(records.column_name(first->second)),
                   "Keep one of the two, or give them different names");
  }
}

/// By label, whether any row has a quantity for it.
std::vector<bool> observed_columns(const Records& records, std::span<const std::size_t> columns,
                                   const ColumnLabels& periods) {
  std::vector<bool> observed(periods.labels.size());
  for (std::size_t at = 0; at < columns.size(); ++at) {
    for (std::size_t row = 0; row < records.size() && (periods.by_year || !observed[at]); ++row) {
      const std::size_t first = periods.first_of_row[row];
      if (first == ColumnLabels::refused || is_missing(records.cell(row, columns[at]))) continue;
      observed[first + at] = true;
    }
  }
  return observed;
}

void check_repeated_rows(const Records& records, const RowLabels& periods,
                         const Calendar& calendar) {
  std::set<std::pair<int, std::string_view>> seen;
  for (std::size_t row = 0; row < records.size(); ++row) {
    if (periods.of_row[row] == RowLabels::refused) continue;
    const int position = calendar.positions[periods.of_row[row]];
    if (seen.emplace(position, records.cell(row, Field::location).bytes()).second) continue;
    return records.warn(row, Field::period, "repeats an earlier period, and such rows are summed",
                        "If they belong to different years, add a column named year");
  }
}

}  // namespace

std::optional<StageTitle> match_stage_title(std::string_view title, const StageIndex& index) {
  if (title.empty()) return {};
  if (const auto item = index.item(title)) return StageTitle{*item};
  for (const std::string_view mark : {"@", "|", " at ", "/"}) {
    const std::size_t split = title.rfind(mark);
    if (split == title.npos) continue;
    if (const auto stage = index.find(title.substr(0, split), title.substr(split + mark.size()))) {
      return StageTitle{index.item_of(*stage), index.location_of(*stage)};
    }
  }
  return {};
}

std::optional<double> wide_quantity(const Records& records, const Numbers& numbers, std::size_t row,
                                    std::size_t column) {
  return is_missing(records.cell(row, column)) ? std::nullopt : numbers.quantity(row, column);
}

std::vector<std::optional<StageId>> column_stages(const Records& records, std::size_t row,
                                                  std::span<const std::size_t> columns,
                                                  const StageIndex& index) {
  const std::string place = records.key(row, Field::location).value_or("");
  const auto location = index.location(place);
  std::vector<std::optional<StageId>> stages(columns.size());
  if (!place.empty() && !location) {
    records.error(row, Field::location, table::quote(place) + " is unknown: no stage is there",
                  index.suggest_location(place) + "Add it to the stages, or correct the name");
    return stages;
  }
  std::set<StageId> taken;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    const auto title = match_stage_title(records.title(columns[at]).text(), index);
    if (!title) continue;
    const auto candidates = index.stages_of(title->item);
    if (const auto where = title->location ? title->location : location) {
      stages[at] = index.find(title->item, *where);
    }
    if (!stages[at] && place.empty() && candidates.size() == 1) stages[at] = candidates.front();
    if (!stages[at] && place.empty()) {
      records.report(Severity::error, columns[at],
                     fmt::format("this item is at {} locations", candidates.size()),
                     "Name the column item @ location, or add a column named location");
    } else if (stages[at] && !taken.insert(*stages[at]).second) {
      records.report(Severity::error, columns[at],
                     fmt::format("is a second column for {}", index.name(*stages[at])),
                     "Keep one column for each stage");
    }
  }
  return stages;
}

PeriodColumns take_period_columns(Records& records) {
  PeriodColumns chosen = choose_period_columns(records);
  const std::vector<std::size_t>& columns = chosen.columns;
  data_columns(
      records, "a period",
      [&](std::size_t column) { return std::ranges::binary_search(columns, column); },
      [](const std::string&) { return std::string(); });
  record_reading(records, columns, "a column for each period");
  return chosen;
}

std::vector<std::size_t> take_stage_columns(const Records& records, const StageIndex& index) {
  auto columns = data_columns(
      records, "an item of the model",
      [&](std::size_t column) {
        return match_stage_title(records.title(column).text(), index).has_value();
      },
      [&](const std::string& title) { return index.suggest_item(title); });
  record_reading(records, columns, "a column for each stage");
  return columns;
}

DemandTable read_demand_by_item(Records& records, const StageIndex& index) {
  const PeriodColumns chosen = take_period_columns(records);
  const std::vector<std::size_t>& columns = chosen.columns;
  const ColumnLabels periods(records, chosen);
  const std::vector<bool> observed = observed_columns(records, columns, periods);
  const auto calendar = make_calendar(records, periods.labels, observed, HistoryForm::wide);
  if (!calendar) return {};
  check_repeated_columns(records, columns, *calendar);
  const Numbers numbers(records, columns);
  PeriodTotals sums(records, *calendar, index, std::min(records.size(), index.size()));
  std::unordered_map<std::size_t, std::size_t> first_rows(records.size());  // By year and stage.
  const LineKinds kinds(records);
  std::vector<std::size_t> unplanned;
  std::vector<bool> listed(index.size());
  std::vector<StageRow> rows;
  for (std::size_t row = 0; row < records.size(); ++row) {
    if (kinds.is_left_out(row)) continue;
    const StageId stage = find_planned_stage(records, row, index);
    const std::size_t first_label = periods.first_of_row[row];
    if (stage == unplanned_stage) unplanned.push_back(row);
    if (stage >= unplanned_stage || first_label == ColumnLabels::refused) continue;
    listed[stage] = true;
    const auto [first, is_new] =
        first_rows.emplace(first_label * index.size() + stage, records.row_number(row));
    if (!is_new) {
      records.error(row, Field::item,
                    fmt::format("{} is a duplicate of row {}", index.name(stage), first->second),
                    "Keep one row for each stage, or use the long form, in which rows are summed");
      continue;
    }
    rows.push_back({row, stage, first_label});
  }
  if (!periods.by_year) add_plain_rows(numbers, columns, rows, sums);
  for (const auto& [row, stage, first_label] : rows) {
    for (std::size_t at = 0; at < columns.size(); ++at) {
      // In most years an empty week 53 would fall on week 1 of the next.
      if (periods.by_year && !observed[first_label + at]) continue;
      add_cell(sums, stage, first_label + at, wide_quantity(records, numbers, row, columns[at]),
               records.cell(row, columns[at]));
    }
  }
  report_unplanned(records, unplanned, listed, index);
  return std::move(sums).finish(HistoryForm::wide);
}

DemandTable read_demand_by_date(const Records& records, const StageIndex& index) {
  const auto columns = take_stage_columns(records, index);
  const RowLabels periods(records);
  std::vector<bool> observed(periods.labels.size());
  for (std::size_t row = 0; row < records.size(); ++row) {
    const auto is_empty = [&](std::size_t column) { return is_missing(records.cell(row, column)); };
    if (periods.of_row[row] == RowLabels::refused || std::ranges::all_of(columns, is_empty))
      continue;
    observed[periods.of_row[row]] = true;
  }
  const auto calendar = make_calendar(records, periods.labels, observed, HistoryForm::wide);
  if (!calendar) return {};
  check_repeated_rows(records, periods, *calendar);
  const Numbers numbers(records, columns);
  PeriodTotals sums(records, *calendar, index,
                    records.has(Field::location) ? index.size() : columns.size());
  std::map<std::string_view, std::vector<std::optional<StageId>>> stages_by_place;
  for (std::size_t row = 0; row < records.size(); ++row) {
    if (periods.of_row[row] == RowLabels::refused) continue;
    auto& stages = stages_by_place[records.cell(row, Field::location).bytes()];
    if (stages.empty()) stages = column_stages(records, row, columns, index);
    for (std::size_t at = 0; at < columns.size(); ++at) {
      const auto quantity = wide_quantity(records, numbers, row, columns[at]);
      if (const auto stage = stages[at]) {
        add_cell(sums, *stage, periods.of_row[row], quantity, records.cell(row, columns[at]));
      } else if (quantity.value_or(0) != 0 && records.has(Field::location)) {
        records.error(row, columns[at], "no stage has this item at this row's location",
                      "Add it to the stages, or clear the cell");
      }
    }
  }
  return std::move(sums).finish(HistoryForm::wide);
}

}  // namespace stockade::read
