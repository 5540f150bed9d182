#include "read/network/stages_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"
#include "read/network/lead_time_parts.hpp"
#include "read/part.hpp"
#include "read/values/numbers.hpp"
#include "table/limits.hpp"
#include "table/text.hpp"

namespace stockade::read {
namespace {

std::optional<Distribution> read_distribution(const Records& records, std::size_t row) {
  const table::Cell cell = records.cell(row, Field::demand_distribution);
  if (cell.blank()) return {};
  const std::string word = table::fold(cell.text());
  if (word == "normal" || word == "gaussian") return Distribution::normal;
  if (word == "gamma") return Distribution::gamma;
  if (word == "empirical") return Distribution::empirical;
  records.error(row, Field::demand_distribution,
                table::quote(cell.text()) + " is not a distribution",
                "Enter normal, gamma or empirical");
  return {};
}

bool read_stocking(const Records& records, std::size_t row) {
  const table::Cell cell = records.cell(row, Field::stocking);
  if (cell.blank()) return true;
  const std::string word = table::fold(cell.text());
  if (table::is_one_of(word, "no n false 0 0.0 nein non falsch faux")) return false;
  if (!table::is_one_of(word, "yes y true 1 1.0 x ja oui wahr vrai")) {
    records.error(row, Field::stocking, table::quote(cell.text()) + " is neither yes nor no",
                  "Enter yes or no");
  }
  return true;
}

std::optional<Target> read_target(const Records& records, const Numbers& numbers, std::size_t row) {
  const auto service_level = numbers.target(row, Field::service_level);
  const auto fill_rate = numbers.target(row, Field::fill_rate);
  if (service_level && fill_rate) {
    records.error(row, Field::fill_rate, "the row has both a service_level and a fill_rate",
                  "Keep one of the two");
  }
  if (service_level) return Target{TargetKind::service_level, *service_level};
  if (fill_rate) return Target{TargetKind::fill_rate, *fill_rate};
  return {};
}

/// A bare number above 5 would be an error that no forecast has, so it must be a percentage.
std::optional<double> read_forecast_cv(const Records& records, const Numbers& numbers,
                                       std::size_t row) {
  constexpr double largest_share = 5;
  if (records.cell(row, Field::forecast_cv).blank()) return {};
  const std::size_t column = records.column(Field::forecast_cv);
  const auto value = numbers.read(row, column);
  if (!value) return {};
  const bool is_percent = value->percent || records.heading(column).value_or(Heading{}).percent;
  if (value->number >= 0 && !value->unit && (is_percent || value->number <= largest_share))
    return value->number / (is_percent && !value->percent ? 100 : 1);
  records.error(row, column,
                table::quote(records.cell(row, column).text()) + " is not a share of the forecast",
                "Enter it as 0.3 or 30%");
  return {};
}

void read_stage(const Records& records, const Numbers& numbers, std::size_t row, Stage& stage) {
  const auto amount = [&](Field field) { return numbers.amount(row, field); };
  stage.row = records.row_number(row);
  records.read_key(row, Field::item, stage.item);
  records.read_key(row, Field::location, stage.location);
  const bool may_be_blank = records.context().has_other_lead_times;
  if (!may_be_blank && records.has(Field::lead_time) &&
      records.cell(row, Field::lead_time).blank() && !has_production_time(records, row)) {
    records.error(row, Field::lead_time, "is blank", "Enter the lead time, or 0 if there is none");
  }
  stage.lead_time = amount(Field::lead_time).value_or(may_be_blank ? NAN : 0);
  stage.lead_time_sd = amount(Field::lead_time_sd).value_or(may_be_blank ? NAN : 0);
  stage.review_period = amount(Field::review_period).value_or(0);
  stage.moq = amount(Field::moq).value_or(0);
  stage.order_multiple = amount(Field::order_multiple).value_or(0);
  stage.supplier_service_time = amount(Field::supplier_service_time).value_or(0);
  stage.holding_cost = amount(Field::holding_cost);
  stage.unit_cost = amount(Field::unit_cost);
  if (stage.unit_cost) *stage.unit_cost /= numbers.basis(row, Field::price_unit);
  stage.added_cost = amount(Field::added_cost);
  stage.demand_mean = amount(Field::demand_mean);
  stage.demand_sd = amount(Field::demand_sd);
  stage.demand_distribution = read_distribution(records, row);
  stage.forecast_cv = read_forecast_cv(records, numbers, row);
  stage.target = read_target(records, numbers, row);
  stage.shortage_cost = amount(Field::shortage_cost);
  stage.capacity = amount(Field::capacity).value_or(stage.capacity);
  if (records.has(Field::group)) records.read_key(row, Field::group, stage.group);
  stage.unit_volume = amount(Field::unit_volume);
  stage.max_service_time = amount(Field::max_service_time);
  stage.min_service_time = amount(Field::min_service_time).value_or(0);
  stage.min_safety_stock = numbers.stock(row, Field::min_safety_stock);
  stage.max_safety_stock = numbers.stock(row, Field::max_safety_stock);
  stage.current_reorder_point = amount(Field::current_reorder_point);
  stage.stocking = read_stocking(records, row);
  if (const auto held = numbers.stock(row, Field::current_safety_stock)) {
    stage.current_safety_stock = held->value;
    stage.current_is_cover = held->is_cover;
  }
}

/// A model may have a column of this name by chance, so one with errors is only ignored.
template <class Value>
void ignore_if_unfit(const Records& records, Field field, Value Stage::*member,
                     std::vector<Stage>& stages) {
  if (!records.has(field)) return;
  ProblemLog& log = records.context().log;
  const std::size_t column = records.column(field);
  const bool is_unfit = log.excuse(records.sheet().name(), records.column_name(column));
  if (!in_any_part(records.context(), fmt::format("unfit column {}", column), is_unfit)) return;
  const Stage blank;
  for (Stage& stage : stages) stage.*member = blank.*member;
  log.doubt({.file = records.sheet().name(),
             .row = records.header_number(),
             .column = records.column_name(column),
             .message = fmt::format("does not fit the column {}, and is ignored",
                                    records.heading(column).value_or(Heading{}).spec->name),
             .remedy = "Correct it, or rename it if it is something else"},
            Doubt::unfit);
}

}  // namespace

std::vector<Stage> read_stages(const Records& records) {
  if (records.size() > table::max_stages) {
    table::refuse(records.sheet().name(), 0,
                  fmt::format("has more than the limit of {} stages", table::max_stages),
                  "Split the model into parts that share no component");
  }
  const Numbers numbers(records);
  auto stages = filled_in_parallel<Stage>(records.size(), [&](std::size_t row, Stage& stage) {
    read_stage(records, numbers, row, stage);
  });
  ignore_if_unfit(records, Field::order_multiple, &Stage::order_multiple, stages);
  ignore_if_unfit(records, Field::current_reorder_point, &Stage::current_reorder_point, stages);
  ignore_if_unfit(records, Field::shortage_cost, &Stage::shortage_cost, stages);
  ignore_if_unfit(records, Field::forecast_cv, &Stage::forecast_cv, stages);
  ignore_if_unfit(records, Field::capacity, &Stage::capacity, stages);
  ignore_if_unfit(records, Field::group, &Stage::group, stages);
  ignore_if_unfit(records, Field::unit_volume, &Stage::unit_volume, stages);
  add_lead_time_parts(records, numbers, stages);
  return stages;
}

void check_duplicates(const Records& records, const StageIndex& index) {
  for (const StageId id : index.repeats()) {
    const StageId first = index.find(index.item_of(id), index.location_of(id)).value_or(id);
    if (index.stage(id).item.empty()) continue;
    records.error(
        id, Field::item,
        fmt::format("{} is a duplicate of row {}", index.name(id), index.stage(first).row),
        "Keep one row for each item at each location");
  }
}

}  // namespace stockade::read
