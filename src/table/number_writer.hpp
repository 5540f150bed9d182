#pragma once

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace stockade::table {

/// Writes the shortest text that reads back as the same number. It remembers the recent ones: a
/// plan repeats many, within rows and across them.
class NumberWriter {
 public:
  static constexpr std::size_t longest = 24;

  /// Needs room for `longest` bytes. Returns the end of the text, which is empty for NaN.
  char* write(char* out, double value) {
    if (std::isnan(value)) return out;
    // Whole numbers are the common case, and their shortest form could be 1e+05.
    if (std::abs(value) < 1e15 && value == double(std::int64_t(value))) {
      return std::to_chars(out, out + longest, std::int64_t(value)).ptr;
    }
    Recent& recent = recent_[std::bit_cast<std::uint64_t>(value) * 0x9E3779B97F4A7C15U >> 56];
    if (recent.value != value) {
      recent.value = value;
      recent.length = write_fraction(recent.text.data(), value) - recent.text.data();
    }
    std::memcpy(out, recent.text.data(), longest);
    return out + recent.length;
  }

 private:
  /// The text of std::to_chars, in half its time. It copies whole words, and so needs twice the
  /// room.
  static char* write_fraction(char* out, double value);

  struct Recent {
    double value = 0;
    std::ptrdiff_t length = 0;
    std::array<char, 2 * longest> text;
  };
  std::array<Recent, 256> recent_;
};

}  // namespace stockade::table
