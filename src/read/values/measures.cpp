// From a number to what its column measures: times in periods, amounts and targets.

#include <fmt/core.h>

#include "read/headings/heading_checks.hpp"
#include "read/part.hpp"
#include "read/values/lead_time_text.hpp"
#include "read/values/numbers.hpp"
#include "table/number.hpp"

namespace stockade::read {

std::string_view Numbers::first_currency() const {
  for (const std::size_t column : columns_) {
    const auto& heading = records_.heading(column);
    if (!heading || heading->spec->measure != Measure::money) continue;
    if (!heading->currency.empty()) return heading->currency;
  }
  for (std::size_t row = 0; row < records_.size(); ++row) {
    for (const std::size_t column : columns_) {
      const table::Cell cell = records_.cell(row, column);
      const std::string_view currency = cell.is_number()
                                            ? table::find_currency(cell.label())
                                            : table::parse_number(cell.bytes()).currency;
      if (!currency.empty() && currency != table::local_currency) return currency;
    }
  }
  return {};
}

void Numbers::check_currency(std::string_view currency, std::size_t row, std::size_t column) const {
  if (currency == table::local_currency) return;
  std::call_once(currency_found_, [&] {
    currency_ = first_currency();
    if (!has_other_parts(records_.context())) return;
    const std::string topic = "currencies of " + records_.sheet().name();
    const Tally all = over_all_parts(records_.context(), topic, Tally{{std::string(currency_), 1}});
    if (!all.empty()) currency_ = table::find_currency(all.begin()->first);
  });
  if (same_currency(currency, currency_)) return;
  records_.error(row, column,
                 fmt::format("is in {}, but an earlier cell is in {}", currency, currency_),
                 "Give all costs in one currency");
}

std::optional<Numbers::Value> Numbers::read_as(std::size_t row, std::size_t column,
                                               Measure measure) const {
  const auto value = read(row, column);
  if (!value) return {};
  if (value->percent && measure != Measure::fraction) {
    reject(row, column, "is a percentage",
           measure == Measure::money ? "Enter money here; a rate goes in the setting holding_rate"
                                     : "Enter a plain number");
  } else if (value->unit && measure != Measure::time && measure != Measure::stock) {
    reject(row, column, "is a time", "Enter a plain number");
  } else if (!value->currency.empty() && measure != Measure::money) {
    reject(row, column, "is an amount of money",
           records_.cell(row, column).is_number()
               ? "Enter the figure in this column's own unit, and remove the currency format"
               : "Enter the figure in this column's own unit, without a currency");
  } else {
    if (!value->currency.empty()) check_currency(value->currency, row, column);
    return value;
  }
  return {};
}

std::optional<TimeUnit> Numbers::unit_of_row(std::size_t row, std::size_t column) const {
  const table::Cell cell = records_.cell(row, Field::time_unit);
  if (cell.blank() || (column != records_.column(Field::lead_time) &&
                       column != records_.column(Field::lead_time_sd)))
    return {};
  const auto unit = parse_unit_of_lead_time(cell.text());
  if (!unit && column == records_.column(Field::lead_time)) {
    reject(row, records_.column(Field::time_unit), "is not a unit of time",
           "Enter hours, days, weeks or months");
  }
  return unit;
}

double Numbers::in_periods(const Value& value, std::size_t row, std::size_t column) const {
  const auto& heading = records_.heading(column);
  TimeUnit usual = heading ? heading->unit.value_or(TimeUnit::period) : TimeUnit::period;
  const auto row_unit = unit_of_row(row, column);
  const TimeUnit unit = value.unit.value_or(row_unit.value_or(usual));
  if (const auto period = records_.context().options.period) {
    return to_periods(value.number, unit, *period);
  }
  // Without a period, the first row's unit is taken for it.
  if (row_unit && usual == TimeUnit::period) {
    usual = parse_unit_of_lead_time(records_.cell(0, Field::time_unit).text()).value_or(usual);
  }
  if (unit == TimeUnit::period || unit == usual) return value.number;
  reject(row, column, "has a unit, but the model's period is not set", state_the_period);
  return 0;
}

double Numbers::filled_quantity(std::size_t row, std::size_t column, Measure measure) const {
  if (const auto plain = read_plain(records_.cell(row, column), column)) return *plain;
  return read_as(row, column, measure).value_or(Value{}).number;
}

double Numbers::basis(std::size_t row, Field field) const {
  const double units = amount(row, field).value_or(1);
  if (units > 0) return units;
  reject(row, records_.column(field), "is zero",
         "Enter a number of units, or leave it empty for 1");
  return 1;
}

StockAmount Numbers::filled_stock(std::size_t row, std::size_t column) const {
  const Heading heading = records_.heading(column).value_or(Heading{});
  const Measure measure = heading.spec->measure;
  const Value value = read_as(row, column, measure).value_or(Value{1});
  if (value.number < 0) {
    reject(row, column, "is negative", "Enter zero or more");
    return StockAmount{1};
  }
  const bool is_time =
      measure == Measure::time || (measure == Measure::stock && (value.unit || heading.unit));
  return StockAmount{is_time ? in_periods(value, row, column) : value.number, is_time};
}

double Numbers::filled_amount(std::size_t row, std::size_t column) const {
  const auto& heading = records_.heading(column);
  const bool is_bare = heading && !heading->unit &&
                       (heading->spec->measure != Measure::time || !records_.has(Field::time_unit));
  if (!is_bare) return filled_stock(row, column).value;
  const auto plain = read_plain(records_.cell(row, column), column);
  return plain ? *plain : filled_stock(row, column).value;
}

std::optional<double> Numbers::share(std::size_t row, Field field) const {
  const auto value = read_as(row, records_.column(field), Measure::fraction);
  if (value && value->number >= 0) return value->number;
  if (value) reject(row, records_.column(field), "is negative", "Enter zero or more");
  return {};
}

std::optional<double> Numbers::target(std::size_t row, Field field) const {
  constexpr double harmless = 0.95;
  const std::size_t column = records_.column(field);
  if (records_.cell(row, column).blank()) return {};
  const auto value = read_as(row, column, Measure::fraction);
  if (!value) return harmless;
  double level = value->number;
  if (!value->percent && level > 1) {
    // A safety factor typed in place of a target would otherwise pass as a tiny percentage.
    if (level < 10) {
      reject(row, column, "is neither a share nor a likely percentage",
             "Enter a target such as 0.95 or 95%");
      return harmless;
    }
    level = table::parse_number(fmt::format("{}%", level)).with_point.value_or(1);
  }
  if (level > 0 && level < 1) return level;
  reject(row, column, "is not a target between 0 and 100%, both excluded",
         "Enter a target such as 0.95 or 95%");
  return harmless;
}

}  // namespace stockade::read
