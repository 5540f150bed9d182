#include "table/text.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace stockade::table {
namespace {

constexpr std::array<std::string_view, 9> wide_spaces = {
    "\u00A0", "\u2007", "\u2009", "\u200B", "\u200E", "\u200F", "\u202F", "\u3000", "\uFEFF"};

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

char lowered(char c) {
  const bool is_capital = static_cast<unsigned char>(c - 'A') <= 'Z' - 'A';
  return static_cast<char>(c + is_capital * ('a' - 'A'));
}

const utf8proc_uint8_t* as_utf8(const char* text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text);
}

/// Returns false if the text has more than ASCII, which is then copied as it is.
bool fold_ascii(std::string_view text, std::string& key) {
  key.resize(text.size());
  char* const out = key.data();
  // Most names have no space, and then need no branch.
  bool is_one_word = true;
  for (std::size_t at = 0; at < text.size(); ++at) {
    is_one_word &= static_cast<signed char>(text[at]) > ' ';
    out[at] = lowered(text[at]);
  }
  if (is_one_word) return true;
  std::size_t size = 0;
  bool ascii = true;
  for (const char c : text) {
    ascii &= is_ascii(c);
    if (!is_space(c)) {
      out[size++] = lowered(c);
    } else if (size > 0 && out[size - 1] != ' ') {
      out[size++] = ' ';
    }
  }
  key.resize(size > 0 && out[size - 1] == ' ' ? size - 1 : size);
  return ascii;
}

}  // namespace

std::size_t utf8_prefix(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    std::uint64_t word = 0x80;
    if (text.size() - at >= sizeof word) std::memcpy(&word, &text[at], sizeof word);
    if ((word & 0x8080808080808080) == 0) {
      at += sizeof word;
      continue;
    }
    utf8proc_int32_t point = 0;
    const auto length = utf8proc_iterate(as_utf8(&text[at]), text.size() - at, &point);
    if (length <= 0) break;
    at += length;
  }
  return at;
}

std::string_view trim_any_space(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    for (const std::string_view space : wide_spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

void fold(std::string_view text, std::string& key) {
  if (fold_ascii(text, key)) return;
  utf8proc_uint8_t* mapped = nullptr;
  const auto length = utf8proc_map(
      as_utf8(text.data()), text.size(), &mapped,
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT |
                                     UTF8PROC_CASEFOLD | UTF8PROC_IGNORE));
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  if (length >= 0) fold_ascii({reinterpret_cast<char*>(mapped), std::size_t(length)}, key);
}

std::string fold(std::string_view text) {
  std::string key;
  fold(text, key);
  return key;
}

std::string squeeze(std::string_view text) {
  std::string key = fold(text);
  std::erase_if(key, [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); });
  return key;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown(text.substr(0, utf8_prefix(text.substr(0, longest))));
  std::ranges::replace_if(
      shown, [](char c) { return is_ascii(c) && c < ' '; }, ' ');
  return '"' + shown + (shown.size() < text.size() ? "...\"" : "\"");
}

std::optional<std::size_t> whole_number(std::string_view text) {
  std::size_t value = 0;
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  return error == std::errc() && end == last ? std::optional(value) : std::nullopt;
}

bool is_one_of(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    const std::size_t length = std::min(words.find(' '), words.size());
    if (words.substr(0, length) == word) return true;
    words.remove_prefix(std::min(length + 1, words.size()));
  }
  return false;
}

}  // namespace stockade::table
