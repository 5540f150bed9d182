#include "table/csv_rows.hpp"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "dice.hpp"
#include "stockade/error.hpp"

namespace stockade::table {
namespace {

struct WrittenRow {
  std::size_t number;
  std::vector<std::string> cells;
};

std::string quoted_text(const std::string& cell) {
  std::string text = "\"";
  for (const char c : cell) text += c == '"' ? "\"\"" : std::string(1, c);
  return text + '"';
}

/// Long enough for several threads. Rows from `first_quoted` on may have quotation marks.
std::string random_csv(Dice& dice, std::size_t first_quoted, std::vector<WrittenRow>& rows) {
  const std::string line_end = dice.pick({"\n", "\r\n", "\r\r\n", "\r"});
  std::string text;
  for (std::size_t number = 1; number <= 12'000; ++number) {
    if (number > 1) text += line_end;
    if (dice.chance(0.01)) {
      text += dice.pick({";;", " ; ", "-----"});
      continue;
    }
    WrittenRow& row = rows.emplace_back(WrittenRow{number, {"Item-" + std::to_string(number)}});
    text += row.cells[0];
    for (int column = dice.between(0, 6); column > 0; --column) {
      const bool is_quoted = number >= first_quoted && dice.chance(0.1);
      const std::string cell = is_quoted ? dice.pick({"a;b", "12\" pipe", "two\nlines", ""})
                                         : dice.pick({"", "17.25", "New York", "Köln", "a,b"});
      const std::string margin = dice.pick({"", "", "", " "});
      text.append(";").append(margin).append(is_quoted ? quoted_text(cell) : cell).append(margin);
      row.cells.push_back(cell);
    }
  }
  return dice.chance(0.5) ? text + line_end : text;
}

TEST(CsvRows, ALongFileKeepsEveryCellAndRowNumber) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    std::vector<WrittenRow> rows;
    const Sheet sheet = split_csv("a.csv", random_csv(dice, seed % 3 * 8'000, rows), ';');
    ASSERT_EQ(sheet.rows(), rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      ASSERT_EQ(sheet.row_number(row), rows[row].number);
      ASSERT_EQ(sheet.width(row), rows[row].cells.size());
      for (std::size_t column = 0; column < sheet.width(row); ++column)
        ASSERT_EQ(sheet.cell(row, column).bytes(), rows[row].cells[column]);
    }
  }
}

TEST(CsvRows, ABrokenQuoteFarDownIsReportedAtItsRow) {
  std::string text;
  for (int row = 0; row < 40'000; ++row) text += "Tablet,Cork,1\r\n";
  try {
    split_csv("a.csv", text + "\"Vial,Cork,2\r\n" + text, ',');
    FAIL() << "it was accepted";
  } catch (const InputError& error) {
    EXPECT_EQ(error.problems().front().row, 40'001);
  }
}

}  // namespace
}  // namespace stockade::table
