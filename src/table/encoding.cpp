#include "table/encoding.hpp"

#include <fmt/core.h>
#include <uchardet/uchardet.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "base/code_pages.hpp"
#include "table/code_pages.hpp"
#include "table/sheet.hpp"
#include "table/text.hpp"

namespace stockade::table {
namespace {

using namespace std::string_view_literals;

constexpr const char* save_as_utf8 = "Save it as CSV UTF-8";

std::optional<std::string> convert(std::string_view bytes, const std::string& encoding) {
  std::optional<std::string> text = to_utf8(bytes, encoding);
  if (text && !is_utf8(*text)) return {};
  return text;
}

/// UTF-16 or UTF-32, told by the byte-order mark or by the zero bytes that ASCII has in UTF-16.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 1024);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < sample; ++at) zeros[at % 2] += bytes[at] == 0;
  if (zeros[1] > sample / 8 + 4 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > sample / 8 + 4 * zeros[1]) return "UTF-16BE";
  return nullptr;
}

/// Western text has accents among plain letters. Other scripts fill whole words with high bytes.
bool looks_western(std::string_view bytes) {
  std::size_t high = 0;
  std::size_t in_runs = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (is_ascii(bytes[at])) continue;
    ++high;
    in_runs += at >= 2 && !is_ascii(bytes[at - 1]) && !is_ascii(bytes[at - 2]);
  }
  return in_runs * 8 < high;
}

std::string detect_code_page(std::string_view bytes) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  const std::size_t first = utf8_prefix(bytes);
  const std::string_view sample = bytes.substr(first - std::min<std::size_t>(first, 256), 1 << 16);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  std::string guess = uchardet_get_charset(detector.get());
  // On a few names the detector cannot tell Latin code pages apart, so the commonest one wins.
  const bool central = guess == "WINDOWS-1250" || guess == "ISO-8859-2";
  const bool has_central_letters =
      sample.find_first_of("\x8D\x8F\x9D\x9F\xA5\xB3\xB9\xBF") != sample.npos;
  if (central && has_central_letters) return "WINDOWS-1250";
  if (guess == "SHIFT_JIS") return "CP932";
  if (guess == "GB18030") return "GBK";
  // What reaches here is not UTF-8, whatever the detector says.
  return guess.empty() || guess == "UTF-8" || looks_western(sample) ? "WINDOWS-1252" : guess;
}

/// The first lines that are not ASCII.
std::string foreign_lines(std::string_view bytes) {
  constexpr std::size_t enough = 1 << 14;
  std::string lines;
  while (!bytes.empty() && lines.size() < enough) {
    const std::string_view line = bytes.substr(0, bytes.find_first_of("\r\n"));
    if (!std::ranges::all_of(line, is_ascii)) lines.append(line).append(1, '\n');
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
  }
  return lines;
}

std::string sample_of(std::string_view text) {
  constexpr std::size_t most_cells = 4;
  std::string sample;
  for (std::size_t cells = 0; !text.empty() && cells < most_cells;) {
    const std::string_view cell = text.substr(0, text.find_first_of(",;\t|\"\n"));
    if (!std::ranges::all_of(cell, is_ascii) && sample.find(cell) == sample.npos)
      sample.append(cells++ > 0 ? ", " : "").append(cell);
    text.remove_prefix(std::min(cell.size() + 1, text.size()));
  }
  return quote(sample);
}

/// The likeliest first. Among equals, that of an earlier file wins, and then the detector's.
std::vector<CodePageGuess> guess_code_pages(std::string_view bytes, const std::string& likely) {
  constexpr double worth_offering = 0.35;
  constexpr double head_start = 0.02;
  const std::string lines = foreign_lines(bytes);
  std::vector<std::string> names = common_code_pages();
  const std::string detected = detect_code_page(bytes);
  names.insert(names.begin(), {likely.empty() ? detected : likely, detected});
  std::multimap<double, CodePageGuess, std::greater<>> ranked;
  for (std::size_t at = 0; at < names.size(); ++at) {
    const auto text = convert(lines, names[at]);
    if (!text) continue;
    // The detector's rarer code pages have no list of letters to be tested against.
    const bool is_common = std::count(names.begin() + 2, names.end(), names[at]) > 0;
    const double start = at >= 2 ? 0 : (is_common ? head_start : -head_start);
    ranked.emplace(plausibility(names[at], lines, *text) + start,
                   CodePageGuess{names[at], sample_of(*text)});
  }
  std::vector<CodePageGuess> guesses;
  for (const auto& [score, guess] : ranked) {
    if (score < ranked.begin()->first - worth_offering) break;
    if (std::ranges::count(guesses, guess.sample, &CodePageGuess::sample) == 0)
      guesses.push_back(guess);
  }
  return guesses;
}

std::size_t line_at(std::string_view text, std::size_t at) {
  return 1 + std::count(text.begin(), text.begin() + at, '\n');
}

/// Text in a code page forms valid UTF-8 only here and there, by chance.
bool is_mostly_utf8(std::string_view bytes) {
  std::size_t valid = 0;
  std::size_t invalid = 0;
  while (!bytes.empty()) {
    const std::string_view run = bytes.substr(0, utf8_prefix(bytes));
    valid += std::ranges::count_if(run, std::not_fn(is_ascii));
    invalid += run.size() < bytes.size();
    bytes.remove_prefix(std::min(run.size() + 1, bytes.size()));
  }
  return valid > 2 * invalid;
}

Decoded decode_code_page(const std::string& name, std::string_view bytes, const std::string& stated,
                         const std::string& likely) {
  const std::size_t valid = utf8_prefix(bytes);
  if (stated.empty() && is_mostly_utf8(bytes)) {
    refuse(name, line_at(bytes, valid), "mixes UTF-8 with another encoding",
           "Retype this row, and save the file as CSV UTF-8");
  }
  std::vector<CodePageGuess> guesses =
      stated.empty() ? guess_code_pages(bytes, likely) : std::vector<CodePageGuess>{{stated}};
  for (; !guesses.empty(); guesses.erase(guesses.begin())) {
    auto text = convert(bytes, guesses.front().name);
    if (!text) continue;
    if (!stated.empty()) guesses.clear();
    return {std::move(*text), std::move(guesses)};
  }
  refuse(name, line_at(bytes, valid),
         stated.empty() ? "is neither UTF-8 nor in a common code page"
                        : "is neither UTF-8 nor " + quote(stated),
         "Save it as CSV UTF-8, or name its code page with --encoding");
}

Decoded decode_any(const std::string& name, std::string bytes, const std::string& code_page,
                   const std::string& likely) {
  if (const char* encoding = wide_encoding(bytes)) {
    auto text = convert(bytes, encoding);
    if (!text) refuse(name, 0, fmt::format("is damaged {} text", encoding), save_as_utf8);
    return {std::move(*text)};
  }
  if (is_utf8(bytes) || bytes.find('\0') != std::string::npos) return {std::move(bytes)};
  return decode_code_page(name, bytes, code_page, likely);
}

}  // namespace

Decoded decode(const std::string& name, std::string bytes, const std::string& code_page,
               const std::string& likely) {
  Decoded decoded = decode_any(name, std::move(bytes), code_page, likely);
  std::string& text = decoded.text;
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    refuse(name, line_at(text, zero), "is not text: it has a zero byte", save_as_utf8);
  }
  if (text.starts_with("\uFEFF")) text.erase(0, 3);
  // Old Windows programs end a file with Ctrl-Z.
  if (text.ends_with('\x1A')) text.pop_back();
  return decoded;
}

}  // namespace stockade::table
