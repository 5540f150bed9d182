#include "table/csv_rows.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <exception>
#include <span>
#include <utility>
#include <vector>

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"
#include "table/limits.hpp"
#include "table/text.hpp"

namespace stockade::table {
namespace {

/// Whole lines of the text, which one thread splits.
struct Stretch {
  std::size_t from = 0;
  std::size_t to = 0;
  std::size_t line_ends = 0;
  std::size_t delimiters = 0;
  bool has_quotes = false;
  /// What comes before it: lines, and room in `Sheet::Layout`.
  std::size_t first_line = 0;
  std::size_t first_start = 0;
  std::size_t first_row = 0;
  std::size_t rows = 0;
  std::exception_ptr fault;

  std::size_t most_rows() const { return line_ends + 1; }
};

/// A line ends with LF, CR, CR LF or CR CR LF. It reads two bytes past a CR, or up to the text's
/// end.
void count_marks(const std::string& text, char delimiter, Stretch& stretch) {
  // Counts of one byte let the compiler use every lane of a vector.
  constexpr std::size_t longest_run = 240;
  std::size_t returns = 0;
  for (std::size_t at = stretch.from; at < stretch.to; at += longest_run) {
    std::array<unsigned char, 4> counts{};
    for (const char c : std::string_view(&text[at], std::min(longest_run, stretch.to - at))) {
      counts[0] += c == '\n';
      counts[1] += c == delimiter;
      counts[2] += c == '"';
      counts[3] += c == '\r';
    }
    stretch.line_ends += counts[0];
    stretch.delimiters += counts[1];
    stretch.has_quotes |= counts[2] > 0;
    returns += counts[3];
  }
  for (std::size_t at = stretch.from; returns > 0; --returns) {
    at = text.find('\r', at) + 1;
    stretch.line_ends += text[at] != '\n' && (text[at] != '\r' || text[at + 1] != '\n');
  }
}

std::vector<Stretch> stretches_of(const std::string& text, char delimiter) {
  const std::size_t length = std::clamp<std::size_t>(text.size() / 16, 128 << 10, 2 << 20);
  std::vector<Stretch> stretches;
  for (std::size_t from = 0; from < text.size(); from = stretches.back().to) {
    stretches.push_back({from, std::min(text.find('\n', from + length), text.size() - 1) + 1});
  }
  parallel_for(stretches.size(), 1,
               [&](std::size_t at) { count_marks(text, delimiter, stretches[at]); });
  // Within quotation marks a line break ends no row, so all from the first of them on is one.
  const auto quoted = std::ranges::find_if(stretches, &Stretch::has_quotes);
  while (stretches.end() - quoted > 1) {
    quoted->to = text.size();
    quoted->line_ends += stretches.back().line_ends;
    quoted->delimiters += stretches.back().delimiters;
    stretches.pop_back();
  }
  return stretches;
}

class RowSplitter {
 public:
  /// `name` is null for a sample.
  RowSplitter(const std::string* name, char delimiter, const Stretch& stretch,
              Sheet::Layout& layout)
      : name_(name),
        delimiter_(delimiter),
        text_(layout.bytes.data()),
        at_(stretch.from),
        end_(stretch.to),
        number_(stretch.first_line + 1),
        all_starts_(layout.starts.data()),
        starts_(all_starts_ + stretch.first_start) {
    for (std::size_t c = 0; c < kinds_.size(); ++c) kinds_[c] = c <= ' ' || c >= 0x80 ? spacing : 0;
    kinds_[static_cast<unsigned char>(delimiter)] = 0;
    for (const unsigned char c : {'\n', '\r', '"', '\0'}) kinds_[c] = stop;
  }

  /// Returns how many of `rows` it has filled.
  std::size_t split(std::span<Sheet::Row> rows) && {
    std::size_t count = 0;
    for (; at_ < end_ && count < rows.size(); ++number_) {
      skip_rule();
      starts_[0] = at_;
      std::uint32_t width = split_plain_row();
      if (width == 0) width = split_any_row();
      skip_line_end();
      if (starts_[width] - starts_[0] == width) continue;
      rows[count++] = {std::uint32_t(starts_ - all_starts_), width, std::uint32_t(number_)};
      starts_ += width + 1;
    }
    return count;
  }

 private:
  /// Kinds of byte: one that may have to be trimmed, and one that no plain cell holds.
  static constexpr unsigned char spacing = 1;
  static constexpr unsigned char stop = 2;

  char peek(std::size_t ahead = 0) const { return at_ + ahead < end_ ? text_[at_ + ahead] : '\n'; }
  bool at_line_end() const { return peek() == '\n' || peek() == '\r'; }

  void skip_line_end() {
    const bool is_return = peek() == '\r';
    if (is_return && peek(1) == '\r' && peek(2) == '\n') ++at_;
    at_ += is_return && peek(1) == '\n' ? 2 : 1;
  }

  /// Printed lists, such as SAP's, frame their rows with lines of dashes.
  void skip_rule() {
    if (peek(1) != '-' || peek(2) != '-' || peek(3) != '-' || at_line_end()) return;
    std::size_t length = 0;
    while (std::string_view("-|+ ").find(peek(length)) != std::string_view::npos) ++length;
    if (peek(length) == '\n' || peek(length) == '\r') at_ += length;
  }

  /// The width of a row without quotation marks, or else 0. Where a cell ends is hard to predict,
  /// so the loop does not branch on it.
  std::uint32_t split_plain_row() {
    const char delimiter = delimiter_;
    std::uint32_t* const starts = starts_;
    std::uint32_t width = 1;
    unsigned char seen = 0;
    std::size_t at = at_;
    for (unsigned char kind = 0; (kind = kinds_[static_cast<unsigned char>(text_[at])]) != stop;) {
      seen |= kind;
      const bool ends_cell = text_[at++] == delimiter;
      starts[width] = at;
      width += ends_cell;
    }
    if (text_[at] == '"' || (text_[at] == 0 && at < end_) || at - at_ > max_cell_bytes) return 0;
    starts[width] = at + 1;
    at_ = at;
    if (seen == spacing) trim_cells(width);
    return width;
  }

  void trim_cells(std::uint32_t width) {
    for (std::uint32_t column = 0, from = starts_[0]; column < width; ++column) {
      const std::uint32_t next = starts_[column + 1];
      keep(column, {text_ + from, next - from - 1});
      from = next;
    }
  }

  std::uint32_t split_any_row() {
    for (std::uint32_t column = 0;; ++at_) {
      while (peek() == ' ') ++at_;
      // ="00123" is how some exports keep a spreadsheet from dropping zeros.
      if (peek() == '=' && peek(1) == '"') ++at_;
      const std::string_view cell = peek() == '"' ? quoted_cell() : plain_cell();
      if (cell.size() > max_cell_bytes && name_ != nullptr) refuse_long_cell(*name_, number_);
      keep(column++, cell);
      if (at_line_end()) return column;
    }
  }

  /// Moves a cell up to the one before it.
  void keep(std::uint32_t column, std::string_view cell) {
    cell = trim(cell);
    char* const place = text_ + starts_[column];
    if (!cell.empty() && cell.data() != place) std::memmove(place, cell.data(), cell.size());
    starts_[column + 1] = starts_[column] + cell.size() + 1;
  }

  std::string_view plain_cell() {
    const std::size_t start = at_;
    while (peek() != delimiter_ && !at_line_end()) ++at_;
    return {text_ + start, at_ - start};
  }

  std::string_view quoted_cell() {
    const std::size_t start = ++at_;
    std::size_t end = start;
    for (; at_ < end_ && (peek() != '"' || peek(1) == '"'); ++at_) {
      if (peek() == '"') ++at_;
      text_[end++] = text_[at_];
    }
    if (at_ >= end_) {
      broken_quote("a quotation mark is never closed");
      return {};
    }
    ++at_;
    if (!trim(plain_cell()).empty())
      broken_quote("a cell goes on after its closing quotation mark");
    const std::string_view cell(text_ + start, end - start);
    const bool wrapped =
        cell.size() > 2 && cell.starts_with("=\"") && cell.find('"', 2) == cell.size() - 1;
    return wrapped ? cell.substr(2, cell.size() - 3) : cell;
  }

  void broken_quote(const char* message) const {
    if (name_ == nullptr) return;
    refuse(*name_, number_, message,
           "Put the whole cell in quotation marks, and double each one inside it");
  }

  const std::string* name_;
  char delimiter_;
  char* text_;
  std::size_t at_;
  std::size_t end_;
  std::size_t number_;
  std::uint32_t* all_starts_;
  std::uint32_t* starts_;  ///< Of the row in hand.
  std::array<unsigned char, 256> kinds_{};
};

/// Gives each stretch its room. A file that is too long is refused before its cells take memory.
Sheet::Layout make_room(const std::string& name, std::string text, std::span<Stretch> stretches) {
  std::size_t lines = 0;
  std::size_t starts = 0;
  std::size_t rows = 0;
  for (Stretch& stretch : stretches) {
    stretch.first_line = std::exchange(lines, lines + stretch.line_ends);
    stretch.first_row = std::exchange(rows, rows + stretch.most_rows());
    stretch.first_start =
        std::exchange(starts, starts + stretch.delimiters + 2 * stretch.most_rows());
  }
  if (lines > max_rows + 1) refuse_size(name, max_rows, "rows");
  if (starts - 2 * rows + lines > max_cells) refuse_size(name, max_cells, "cells");
  Sheet::Layout layout{std::move(text)};
  reserve_huge(layout.starts, starts);
  reserve_huge(layout.rows, rows);
  layout.starts.resize(starts);
  layout.rows.resize(rows);
  return layout;
}

}  // namespace

Sheet split_csv(const std::string& name, std::string text, char delimiter) {
  std::vector<Stretch> stretches = stretches_of(text, delimiter);
  Sheet::Layout layout = make_room(name, std::move(text), stretches);
  parallel_for(stretches.size(), 1, [&](std::size_t at) {
    Stretch& stretch = stretches[at];
    try {
      stretch.rows = RowSplitter(&name, delimiter, stretch, layout)
                         .split({&layout.rows[stretch.first_row], stretch.most_rows()});
    } catch (...) {
      stretch.fault = std::current_exception();
    }
  });
  std::size_t rows = 0;
  for (const Stretch& stretch : stretches) {
    if (stretch.fault) std::rethrow_exception(stretch.fault);
    std::memmove(&layout.rows[rows], &layout.rows[stretch.first_row],
                 stretch.rows * sizeof(Sheet::Row));
    rows += stretch.rows;
  }
  layout.rows.resize(rows);
  return {name, std::move(layout), delimiter};
}

Sheet split_csv_sample(std::string text, char delimiter, std::size_t rows) {
  Stretch all{.to = text.size()};
  count_marks(text, delimiter, all);
  Sheet::Layout layout = make_room({}, std::move(text), {&all, 1});
  layout.rows.resize(RowSplitter(nullptr, delimiter, all, layout)
                         .split({layout.rows.data(), std::min(rows, all.most_rows())}));
  return {{}, std::move(layout), delimiter};
}

}  // namespace stockade::table
