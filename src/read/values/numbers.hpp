#pragma once

#include <cmath>
#include <mutex>
#include <optional>
#include <vector>

#include "read/headings/records.hpp"
#include "read/values/decimal_marks.hpp"
#include "stockade/network.hpp"
#include "table/text.hpp"

namespace stockade::read {

/// Reads the numbers of one table, from any thread. A blank gives nothing. A bad cell is reported
/// and gives a harmless value, so that one mistake is listed once.
class Numbers {
 public:
  /// Reads the columns of the table's numeric fields.
  explicit Numbers(const Records& records);
  Numbers(const Records& records, std::vector<std::size_t> columns);

  /// Of either sign.
  std::optional<double> quantity(std::size_t row, std::size_t column,
                                 Measure measure = Measure::units) const {
    const table::Cell cell = records_.cell(row, column);
    if (cell.blank()) return {};
    const double whole = short_whole_number(cell.bytes());
    return whole >= 0 ? whole : filled_quantity(row, column, measure);
  }
  /// The same for a cell with a bare number, which cannot be at fault. NaN for any other.
  double plain_quantity(std::size_t row, std::size_t column) const {
    const table::Cell cell = records_.cell(row, column);
    if (cell.blank()) return NAN;
    const double whole = short_whole_number(cell.bytes());
    if (whole >= 0) return whole;
    return cell.is_number() && !cell.is_percent() && cell.label().empty() &&
                   std::abs(cell.number()) <= largest_number
               ? cell.number()
               : read_plain(cell, column).value_or(NAN);
  }
  /// How many units another figure on the row is for: above zero, and 1 if blank.
  double basis(std::size_t row, Field field) const;
  /// Never negative, and in periods if the field is a time.
  [[gnu::always_inline]] std::optional<double> amount(std::size_t row, Field field) const {
    if (records_.cell(row, field).blank()) return {};
    return filled_amount(row, records_.column(field));
  }
  /// The same, for a field that may be in units or in time.
  std::optional<StockAmount> stock(std::size_t row, Field field) const {
    if (records_.cell(row, field).blank()) return {};
    return filled_stock(row, records_.column(field));
  }
  /// Never negative. A bad cell gives nothing, since no share is harmless to a sum.
  std::optional<double> share(std::size_t row, Field field) const;
  /// Strictly between 0 and 1, from `0.975`, `97.5` or `97.5%`.
  std::optional<double> target(std::size_t row, Field field) const;

  struct Value {
    double number = 0;
    bool percent = false;
    std::optional<TimeUnit> unit;
    std::string_view currency;
  };
  /// Whatever the cell says. Nothing if it is blank or was reported.
  std::optional<Value> read(std::size_t row, std::size_t column) const;

 private:
  /// Squares and long products of anything up to this stay finite.
  static constexpr double largest_number = 1e15;

  /// Most cells of a history are a few digits. Negative for any other.
  static double short_whole_number(std::string_view text) {
    constexpr std::size_t most_digits = 9;
    if (text.size() > most_digits) return -1;
    int value = 0;
    for (const char c : text) {
      if (!table::is_digit(c)) return -1;
      value = value * 10 + (c - '0');
    }
    return value;
  }

  double filled_quantity(std::size_t row, std::size_t column, Measure measure) const;
  /// Nothing unless the cell, which is not blank, is a short and unambiguous run of digits.
  std::optional<double> read_plain(table::Cell cell, std::size_t column) const;
  std::optional<Value> read_typed(std::size_t row, std::size_t column) const;
  double filled_amount(std::size_t row, std::size_t column) const;
  StockAmount filled_stock(std::size_t row, std::size_t column) const;
  std::optional<Value> read_as(std::size_t row, std::size_t column, Measure measure) const;
  /// What the row's `lead_time_unit` says of this column, if anything.
  std::optional<TimeUnit> unit_of_row(std::size_t row, std::size_t column) const;
  double in_periods(const Value& value, std::size_t row, std::size_t column) const;
  std::string_view first_currency() const;
  void check_currency(std::string_view currency, std::size_t row, std::size_t column) const;
  void reject(std::size_t row, std::size_t column, const char* fault, const char* remedy) const;

  const Records& records_;
  std::vector<std::size_t> columns_;
  DecimalMarks marks_;
  mutable std::once_flag currency_found_;
  mutable std::string_view currency_;
};

}  // namespace stockade::read
