#include "read/network/bom_lines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/huge_pages.hpp"
#include "base/number_text.hpp"
#include "base/parallel.hpp"
#include "read/headings/column_values.hpp"
#include "read/headings/words.hpp"
#include "read/network/bom_selection.hpp"
#include "read/network/links.hpp"
#include "read/part.hpp"
#include "read/values/numbers.hpp"
#include "table/number.hpp"
#include "table/text.hpp"

namespace stockade::read {
namespace {

/// A column of rates, whose bare numbers are percentages or else fractions.
class Rates {
 public:
  Rates(const Records& bom, const Numbers& numbers, Field field)
      : bom_(bom), numbers_(numbers), column_(bom.column(field)) {
    if (column_ == Records::absent) return;
    double largest = 0;
    for (std::size_t row = 0; row < bom.size(); ++row) {
      const table::Cell cell = bom.cell(row, column_);
      const table::TypedNumber typed = table::parse_number(cell.text());
      if (!cell.is_percent() && !typed.percent)
        largest = std::max(largest, typed.with_point.value_or(typed.with_comma.value_or(0)));
    }
    const bool says_percent = bom.heading(column_).value_or(Heading{}).percent ||
                              Words(bom.title(column_).text()).has("ausch ewahr percentage");
    // A scrap of 1 is 1%, whereas a yield of 1 is all.
    const bool is_scrap = field == Field::scrap;
    const bool is_large = in_any_part(bom.context(), fmt::format("rates in percent {}", column_),
                                      is_scrap ? largest >= 1 : largest > 1);
    in_percent_ = is_large || (is_scrap && says_percent);
    if (!is_scrap || in_percent_ || largest == 0 || bom.is_stated(column_)) return;
    bom.report(Severity::warning, column_,
               fmt::format("is read as a fraction, so {:g} is {:g}%", largest, 100 * largest),
               "Add % to its name if it is in percent, or else " +
                   bom.context().columns.advice(bom.heading_name(column_), "scrap"));
  }

  std::optional<double> at(std::size_t row) const {
    if (column_ == Records::absent) return {};
    const auto value = numbers_.read(row, column_);
    if (!value) return {};
    if (value->number >= 0)
      return in_percent_ && !value->percent ? value->number / 100 : value->number;
    bom_.error(row, column_, table::quote(bom_.cell(row, column_).text()) + " is negative",
               "Enter zero or more");
    return {};
  }

 private:
  const Records& bom_;
  const Numbers& numbers_;
  std::size_t column_;
  bool in_percent_ = false;
};

class BomLineReader {
 public:
  BomLineReader(const Records& bom, const StageIndex& index)
      : bom_(bom),
        index_(index),
        numbers_(bom),
        scrap_(bom, numbers_, Field::scrap),
        yield_(bom, numbers_, Field::yield),
        usage_(bom, numbers_, Field::share) {
    const std::size_t column = bom.column(Field::quantity);
    if (column != Records::absent && bom.heading(column).value_or(Heading{}).percent)
      shares_.emplace(bom, numbers_, Field::quantity);
  }

  BomLine read(std::size_t row) const {
    // SAP shows a share of 0 on the lines that are in no group.
    const double usage = usage_.at(row).value_or(1);
    if (usage == 0 && !bom_.cell(row, Field::substitute_group).blank()) return {};
    const auto item = find_item(bom_, row, Field::item, index_);
    const auto component = find_item(bom_, row, Field::component, index_);
    const auto [stated, is_share] = stated_quantity(row);
    if (stated == 0)
      bom_.error(row, Field::quantity, "is zero", "Enter the units used, or delete the line");
    const double yield = yield_.at(row).value_or(0);
    const double quantity = stated * (1 + scrap_.at(row).value_or(0)) * (usage > 0 ? usage : 1) /
                            (yield > 0 ? yield : 1);
    if (!item || !component) return {};
    BomLine line{*item,   every_plant, *component, std::uint32_t(row), quantity > 0 ? quantity : 1,
                 is_share};
    if (bom_.cell(row, Field::location).blank()) return line;
    const auto stage = find_stage(bom_, row, index_);
    if (!stage) return {};
    line.plant = index_.location_of(*stage);
    return line;
  }

 private:
  /// With whether it is a share of the item.
  std::pair<double, bool> stated_quantity(std::size_t row) const {
    const table::Cell cell = bom_.cell(row, Field::quantity);
    if (shares_) return {shares_->at(row).value_or(1), true};
    if (cell.is_percent() || (cell.is_text() && cell.bytes().ends_with('%'))) {
      return {numbers_.share(row, Field::quantity).value_or(1), true};
    }
    return {numbers_.amount(row, Field::quantity).value_or(1) /
                numbers_.basis(row, Field::base_quantity),
            false};
  }

  const Records& bom_;
  const StageIndex& index_;
  Numbers numbers_;
  Rates scrap_;
  Rates yield_;
  Rates usage_;
  std::optional<Rates> shares_;
};

/// Without a quantity every line counts 1, which is wrong if it is there under another name.
void ask_for_quantity(const Records& bom) {
  constexpr std::string_view numberings =
      "id index level bomlevel line lineno linenumber pos position posnr seq sequence";
  if (bom.has(Field::quantity)) return;
  const ColumnMap& map = bom.context().columns;
  for (std::size_t column = 0; column < bom.width(); ++column) {
    const std::string title = bom.title(column).text();
    if (title.empty() || match_heading(title, bom_schema()) || is_remark(title) ||
        bom.is_stated(column) || bom.heading(column))
      continue;
    const ColumnValues values(bom, column);
    if (table::is_one_of(table::squeeze(title), numberings) || values.filled == 0 ||
        values.numbers < values.filled)
      continue;
    bom.report(
        Severity::error, column,
        fmt::format("holds numbers ({}), and the table has no quantity column", values.shown()),
        fmt::format("If it is that, {}; if not, {}",
                    map.advice(bom.heading_name(column), "quantity"),
                    map.line_for(bom.heading_name(column), ColumnMap::ignore)));
  }
}

void warn_of_blank_quantities(const Records& bom, std::span<const BomLine> lines) {
  std::vector<std::size_t> rows;
  for (const BomLine& line : lines) {
    if (bom.cell(line.row, Field::quantity).blank()) rows.push_back(line.row);
  }
  if (rows.empty() || rows.size() == lines.size()) return;
  bom.warn(rows.front(), Field::quantity,
           fmt::format("is blank on {}, and is taken as 1", counted(rows.size(), "line")),
           "Enter the units used, as on the other lines");
}

}  // namespace

std::vector<BomLine> read_bom_lines(const Records& bom, const StageIndex& index) {
  ask_for_quantity(bom);
  const BomLineReader reader(bom, index);
  const std::vector<bool> holds = lines_that_hold(bom);
  auto lines = filled_in_parallel<BomLine>(bom.size(), [&](std::size_t row, BomLine& line) {
    if (holds[row]) line = reader.read(row);
  });
  std::erase_if(lines, [](const BomLine& line) { return line.item == BomLine::unknown; });
  warn_of_blank_quantities(bom, lines);
  parallel_sort(lines.begin(), lines.end(),
                [](const BomLine& one, const BomLine& other) { return one.key() < other.key(); });
  return lines;
}

}  // namespace stockade::read
