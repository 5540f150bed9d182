#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "base/huge_pages.hpp"
#include "base/number_text.hpp"
#include "base/parallel.hpp"
#include "base/uninitialised.hpp"
#include "read/forecast/future_rows.hpp"
#include "read/history/demand_forms.hpp"
#include "read/history/order_lines.hpp"
#include "read/history/period_totals.hpp"
#include "read/history/reversals.hpp"
#include "read/history/row_labels.hpp"
#include "read/part.hpp"
#include "table/number.hpp"

namespace stockade::read {
namespace {

using DemandLines = Uninitialised<DemandLine>;

/// Orders have lines of text, with no item and no quantity.
bool is_remark_line(const Records& records, std::size_t row) {
  if (!records.cell(row, Field::item).blank()) return false;
  const table::Cell quantity = records.cell(row, Field::quantity);
  return quantity.blank() || table::parse_number(quantity.text()).with_point == 0;
}

/// Reports nothing.
StageId quiet_stage(const Records& records, std::size_t row, const StageIndex& index) {
  const auto item = index.item(records.cell(row, Field::item).text());
  if (!item) return refused_stage;
  const table::Cell place = records.cell(row, Field::location);
  if (place.blank() && index.stages_of(*item).size() == 1) return index.stages_of(*item).front();
  const auto location = index.location(place.text());
  return location ? index.find(*item, *location).value_or(refused_stage) : refused_stage;
}

/// A line that is left out keeps its stage and its date, which show that nothing was sold then.
DemandLines read_demand_lines(const Records& records, const Numbers& numbers,
                              const LineKinds& kinds, const StageIndex& index) {
  DemandLines lines;
  reserve_huge(lines, records.size());
  lines.resize(records.size());
  const std::size_t column = records.column(Field::quantity);
  const std::size_t item_column = records.column(Field::item);
  const std::size_t location_column = records.column(Field::location);
  parallel_ranges(lines.size(), 1 << 16, [&](std::size_t first, std::size_t last) {
    std::pair<std::string_view, std::string_view> known_key;
    StageId known = refused_stage;
    for (std::size_t row = first; row < last; ++row) {
      const std::pair key(records.cell(row, item_column).bytes(),
                          records.cell(row, location_column).bytes());
      if (kinds.is_left_out(row) || (key.first.empty() && is_remark_line(records, row))) {
        lines[row] = {.stage = quiet_stage(records, row, index), .quantity = 0};
        continue;
      }
      if (known == refused_stage || key != known_key)
        known = find_planned_stage(records, row, index);
      known_key = key;
      DemandLine& line = lines[row] = {.stage = known};
      if (known != unplanned_stage) {
        line.quantity = numbers.quantity(row, column).value_or(NAN);
      } else if (!records.cell(row, column).blank()) {
        line.quantity = 0;
      }
    }
  });
  return lines;
}

/// The rows of each stage that has a negative line. Empty if none has.
std::vector<std::vector<std::uint32_t>> rows_with_returns(std::span<const DemandLine> lines,
                                                          std::size_t stages) {
  std::vector<bool> has_returns;
  for (const DemandLine& line : lines) {
    if (!(line.quantity < 0) || !line.is_planned()) continue;
    has_returns.resize(stages);
    has_returns[line.stage] = true;
  }
  std::vector<std::vector<std::uint32_t>> rows(has_returns.size());
  for (std::uint32_t row = 0; !rows.empty() && row < lines.size(); ++row) {
    const DemandLine& line = lines[row];
    if (line.is_planned() && has_returns[line.stage] && !std::isnan(line.quantity))
      rows[line.stage].push_back(row);
  }
  return rows;
}

/// Gives each reversal the period of the line that it undoes, and counts those.
std::size_t match_reversals(const Calendar& calendar, std::span<DemandLine> lines,
                            std::size_t stages) {
  const auto time_of = [&](std::uint32_t row) {
    return std::pair(calendar.positions[lines[row].label], lines[row].quantity < 0);
  };
  std::size_t moved = 0;
  std::vector<Posting> postings;
  for (std::vector<std::uint32_t>& rows : rows_with_returns(lines, stages)) {
    if (!std::ranges::is_sorted(rows, {}, time_of)) std::ranges::stable_sort(rows, {}, time_of);
    postings.clear();
    for (const std::uint32_t row : rows)
      postings.push_back(
          {calendar.period_of[lines[row].label], lines[row].quantity, lines[row].label});
    moved += move_reversals(postings);
    for (std::size_t at = 0; at < rows.size(); ++at) {
      if (postings[at].quantity < 0) lines[rows[at]].label = std::uint32_t(postings[at].label);
    }
  }
  return moved;
}

/// Order lines share their dates, but week 5 twice may be two different years.
void warn_of_repeat(const Records& records, std::size_t row, const std::string& stage) {
  records.warn(row, Field::period,
               fmt::format("{} has this period more than once, and such rows are summed", stage),
               "If they belong to different years, add a column named year");
}

void warn_of_repeated_forecast(const Records& records, std::size_t row, const std::string& stage) {
  records.warn(
      row, Field::forecast,
      fmt::format("{} has the same forecast on several rows of a period, and they are summed",
                  stage),
      "If it is for the whole period, give it on one row only");
}

/// Each thread takes the lines of some stages. Returns the first row whose period had a quantity.
std::size_t add_quantities(const LineKinds& kinds, std::span<const DemandLine> lines,
                           PeriodTotals& sums) {
  constexpr std::size_t few_lines = 100'000;
  constexpr unsigned most_shares = 4;
  constexpr StageId stages_together = 64;
  const unsigned shares = lines.size() < few_lines
                              ? 1
                              : std::bit_floor(std::min<unsigned>(thread_count(), most_shares));
  std::vector<std::size_t> first_repeats(shares);
  parallel_for(shares, 1, [&](std::size_t share) {
    PeriodTotals::Signs signs;
    std::size_t first_repeat = lines.size();
    for (std::size_t row = 0; row < lines.size(); ++row) {
      const DemandLine& line = lines[row];
      if ((line.stage / stages_together & (shares - 1)) != share || !line.is_planned() ||
          std::isnan(line.quantity) || kinds.is_left_out(row))
        continue;
      if (sums.add_quantity(line.stage, line.label, line.quantity, signs))
        first_repeat = std::min(first_repeat, row);
    }
    sums.count_signs(signs);
    first_repeats[share] = first_repeat;
  });
  return std::ranges::min(first_repeats);
}

/// Returns the rows that have a forecast and lie outside the history.
std::vector<std::size_t> sum_lines(const Records& records, const Numbers& numbers,
                                   const LineKinds& kinds, const Calendar& calendar,
                                   std::span<const DemandLine> lines, PeriodTotals& sums) {
  const StageIndex& index = *records.context().stages;
  const std::size_t repeat = add_quantities(kinds, lines, sums);
  if (repeat < lines.size() && !calendar.dated)
    warn_of_repeat(records, repeat, index.name(lines[repeat].stage));
  const bool has_forecasts = records.has(Field::forecast);
  bool warned = false;
  std::vector<std::size_t> future;
  for (std::size_t row = 0; row < lines.size(); ++row) {
    const auto [stage, label, quantity] = lines[row];
    if (!lines[row].is_planned()) continue;
    if (kinds.is_left_out(row)) {
      sums.list(stage);
      continue;
    }
    if (std::isnan(quantity)) sums.add_blank(stage, label, true);
    if (!has_forecasts) continue;
    const auto forecast = numbers.quantity(row, records.column(Field::forecast));
    if (!forecast) continue;
    if (std::isnan(quantity) && calendar.period_of[label] == Calendar::left_out)
      future.push_back(row);
    if (sums.add_forecast(stage, label, *forecast) && !std::exchange(warned, true)) {
      warn_of_repeated_forecast(records, row, index.name(stage));
    }
  }
  return future;
}

/// A period in which only the items of other parts sold is still one without demand for these.
void add_labels_of_other_parts(const Records& records, std::vector<PeriodLabel>& labels,
                               std::vector<bool>& observed) {
  if (!has_other_parts(records.context())) return;
  Tally own;
  for (std::size_t label = 0; label < labels.size(); ++label) {
    const std::string text(table::without_time(labels[label].text));
    own[fmt::format("{:d}{}\n{}", bool(observed[label]), labels[label].year, text)] = 1;
  }
  for (const auto& [key, parts] : over_all_parts(records.context(), "periods", own)) {
    if (own.contains(key)) continue;
    const std::size_t split = key.find('\n');
    labels.push_back(
        {key.substr(split + 1), key.substr(1, split - 1), 0, records.column(Field::period)});
    observed.push_back(key.front() == '1');
  }
}

}  // namespace

DemandTable read_long_demand(const Records& records, const StageIndex& index) {
  const Numbers numbers(records);
  const LineKinds kinds(records);
  DemandLines lines = read_demand_lines(records, numbers, kinds, index);
  const RowLabels periods(records, [&](std::size_t row) {
    return kinds.is_left_out(row) || lines[row].stage == unplanned_stage ||
           is_remark_line(records, row);
  });
  std::vector<bool> observed(periods.labels.size());
  std::vector<bool> listed(index.size());
  std::vector<std::size_t> unplanned;
  for (std::size_t row = 0; row < lines.size(); ++row) {
    DemandLine& line = lines[row];
    line.label = periods.of_row[row];
    if (line.stage == unplanned_stage) unplanned.push_back(row);
    if (line.is_planned() && !listed[line.stage]) listed[line.stage] = true;
    if (line.label == RowLabels::refused) {
      line.stage = refused_stage;
    } else if (!observed[line.label] && !std::isnan(line.quantity)) {
      observed[line.label] = true;
    }
  }
  report_unplanned(records, unplanned, listed, index);
  std::vector<PeriodLabel> labels = periods.labels;
  add_labels_of_other_parts(records, labels, observed);
  const auto calendar = make_calendar(records, labels, observed, HistoryForm::long_form);
  if (!calendar) return {};
  convert_units(records, numbers, index, lines);
  settle_signs(records, kinds, lines);
  PeriodTotals sums(records, *calendar, index, std::count(listed.begin(), listed.end(), true));
  sums.count_reversals(match_reversals(*calendar, lines, index.size()));
  const auto future = sum_lines(records, numbers, kinds, *calendar, lines, sums);
  DemandTable table = std::move(sums).finish(HistoryForm::long_form);
  table.future = read_future_rows({records, numbers, lines, future}, std::move(labels),
                                  calendar->timeline, table.span);
  return table;
}

}  // namespace stockade::read
