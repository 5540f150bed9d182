// From the text of a cell to a number: decimal marks, currencies and units as typed.

#include "read/values/numbers.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "read/headings/heading_checks.hpp"
#include "read/values/lead_time_text.hpp"
#include "table/number.hpp"
#include "table/text.hpp"

namespace stockade::read {
namespace {

/// The fast path: up to 15 digits with at most one point. The digits and their scale are then both
/// exact, so one division rounds correctly.
std::optional<double> plain_number(std::string_view text) {
  if (text.size() > 15 || !table::is_digit(text.front())) return {};
  std::int64_t digits = 0;
  std::int64_t scale = 0;
  for (const char c : text) {
    if (table::is_digit(c)) {
      digits = digits * 10 + (c - '0');
      scale *= 10;
    } else if (c == '.' && scale == 0) {
      scale = 1;
    } else {
      return {};
    }
  }
  return scale == 0 ? double(digits) : double(digits) / double(scale);
}

/// The same for all the digits of a computed figure.
std::optional<double> long_plain_number(std::string_view text) {
  double value = 0;
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value, std::chars_format::fixed);
  if (error != std::errc() || end != last || !table::is_digit(text.front())) return {};
  return value;
}

bool is_count_unit(std::string_view unit) {
  return table::is_one_of(table::fold(unit), "unit units pc pcs pcs. piece pieces ea each st stk");
}

/// `-`, `$ -` or `- €`, as accounts show a zero. Elsewhere a dash stands for no figure.
bool is_dash(std::string_view text) {
  for (const std::string_view dash : {"-", "\u2013", "\u2014"}) {
    const std::size_t at = text.find(dash);
    if (at == text.npos) continue;
    const std::string rest = std::string(text).erase(at, dash.size());
    return rest.empty() || !table::find_currency(table::trim(rest)).empty();
  }
  return false;
}

std::vector<std::size_t> numeric_columns(const Records& records) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < records.width(); ++column) {
    const auto& heading = records.heading(column);
    if (heading && heading->spec->measure != Measure::text) columns.push_back(column);
  }
  return columns;
}

}  // namespace

Numbers::Numbers(const Records& records) : Numbers(records, numeric_columns(records)) {
  check_headings(records, columns_);
}

Numbers::Numbers(const Records& records, std::vector<std::size_t> columns)
    : records_(records), columns_(std::move(columns)), marks_(records, columns_) {}

void Numbers::reject(std::size_t row, std::size_t column, const char* fault,
                     const char* remedy) const {
  records_.error(row, column, table::quote(records_.cell(row, column).text()) + ' ' + fault,
                 remedy);
}

std::optional<Numbers::Value> Numbers::read_typed(std::size_t row, std::size_t column) const {
  const std::string_view text = records_.cell(row, column).bytes();
  const table::TypedNumber typed = table::parse_number(text);
  Value value{typed.with_point.value_or(typed.with_comma.value_or(0)), typed.percent,
              parse_time_unit(typed.unit), typed.currency};
  const auto& heading = records_.heading(column);
  const bool is_time = heading && heading->spec->measure == Measure::time;
  if (is_time && typed.unit == "M") value.unit = TimeUnit::month;
  if (!typed.valid() || (!typed.unit.empty() && !value.unit && !is_count_unit(typed.unit))) {
    if (const auto days = is_time ? parse_lead_time(text) : std::nullopt)
      return Value{*days, false, TimeUnit::day};
    reject(row, column, "is not a number",
           is_dash(text)
               ? "Enter 0 if it stands for zero, or leave the cell empty if there is no figure"
               : "Enter a number, or leave the cell empty");
    return {};
  }
  if (!typed.with_point) marks_.note_comma();
  if (!typed.ambiguous()) return value;
  const auto mark = marks_.settle(row, column, typed);
  if (mark == DecimalMark::comma) value.number = typed.with_comma.value_or(0);
  return mark ? std::optional(value) : std::nullopt;
}

std::optional<double> Numbers::read_plain(table::Cell cell, std::size_t column) const {
  const auto number = plain_number(cell.bytes());
  if (!number || !could_be_grouped(cell.bytes())) return number;
  return marks_.of_column(column) == DecimalMark::point ? number : std::nullopt;
}

std::optional<Numbers::Value> Numbers::read(std::size_t row, std::size_t column) const {
  const table::Cell cell = records_.cell(row, column);
  if (cell.blank()) return {};
  if (const auto number = read_plain(cell, column)) return Value{*number};
  std::optional<Value> value;
  if (cell.is_number()) {
    value = Value{cell.number(), cell.is_percent()};
    if (const std::string_view label = cell.label(); !label.empty()) {
      value->unit = parse_time_unit(label);
      value->currency = table::find_currency(label);
    }
  } else if (const auto plain = long_plain_number(cell.bytes());
             plain && !could_be_grouped(cell.bytes())) {
    value = Value{*plain};
  } else if (!records_.reject_error_cell(row, column)) {
    value = read_typed(row, column);
  }
  if (!value || std::abs(value->number) <= largest_number) return value;
  reject(row, column, "is too large", "Enter a number up to 1e15");
  return {};
}

}  // namespace stockade::read
