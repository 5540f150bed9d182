#include "read/forecast/model_columns.hpp"

#include <fmt/core.h>

#include <map>

#include "base/special_functions.hpp"
#include "read/headings/column_values.hpp"
#include "table/number.hpp"
#include "table/text.hpp"

namespace stockade::read {
namespace {

struct IntervalEnd {
  std::string model;
  bool is_high = false;
  double level = 0;
};

std::optional<IntervalEnd> interval_end(const std::string& title) {
  for (const std::string_view mark : {"-lo-", "-hi-"}) {
    const std::size_t at = title.rfind(mark);
    if (at == title.npos) continue;
    const auto level = table::parse_number(title.substr(at + mark.size())).with_point;
    if (level > 1 && level < 100) return IntervalEnd{title.substr(0, at), mark == "-hi-", *level};
  }
  return {};
}

std::string folded_title(const Records& records, std::size_t column) {
  return table::fold(records.title(column).text());
}

bool is_unclaimed(const Records& records, std::size_t column) {
  return !records.heading(column) && !records.is_stated(column) && records.reason(column).empty();
}

void take_only_model(Records& records) {
  std::vector<std::size_t> models;
  for (std::size_t column = 0; column < records.width(); ++column) {
    const std::string title = folded_title(records, column);
    if (!is_unclaimed(records, column) || interval_end(title)) continue;
    if (title == "y") {
      records.pass_over(column, "the demand table gives what was sold");
    } else if (title.empty() || title == "index") {
      records.pass_over(column, "it numbers the rows");
    } else if (ColumnValues(records, column).are_numbers()) {
      models.push_back(column);
    }
  }
  if (records.has(Field::quantity) || models.size() != 1) return;
  records.assign(
      models.front(),
      {.spec = records.spec(Field::quantity), .rank = Heading::guessed, .inferred = true}, "");
}

}  // namespace

std::optional<IntervalColumns> take_model_columns(Records& records) {
  const auto is_titled = [&](Field field, std::string_view title) {
    return records.has(field) && folded_title(records, records.column(field)) == title;
  };
  if (is_titled(Field::period, "ds")) take_only_model(records);
  std::map<double, std::pair<std::size_t, std::size_t>> ends;
  for (std::size_t column = 0; column < records.width(); ++column) {
    const auto end = interval_end(folded_title(records, column));
    if (!end || !is_unclaimed(records, column)) continue;
    records.pass_over(column, "it is an end of an interval");
    if (!is_titled(Field::quantity, end->model)) continue;
    auto& pair = ends.try_emplace(end->level, Records::absent, Records::absent).first->second;
    (end->is_high ? pair.second : pair.first) = column;
  }
  std::erase_if(ends, [](const auto& entry) {
    return entry.second.first == Records::absent || entry.second.second == Records::absent;
  });
  if (ends.empty() || records.has(Field::sd)) return {};
  const auto& [level, columns] = *ends.rbegin();
  records.note(columns.second,
               fmt::format("the forecast's {:g}% interval gives the deviation of its error", level),
               "Leave the intervals out to have the error measured on past forecasts");
  return IntervalColumns{columns.first, columns.second, 2 * normal_quantile(0.5 + level / 200)};
}

}  // namespace stockade::read
