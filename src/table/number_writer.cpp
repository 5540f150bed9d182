#include "table/number_writer.hpp"

#include <dragonbox/dragonbox.h>

#include <algorithm>

namespace stockade::table {
namespace {

/// "0000" to "9999".
constexpr auto four_digits = [] {
  std::array<std::array<char, 4>, 10'000> all{};
  for (std::size_t number = 0; number < all.size(); ++number) {
    for (std::size_t place = 4, rest = number; place-- > 0; rest /= 10)
      all[number][place] = static_cast<char>('0' + rest % 10);
  }
  return all;
}();

constexpr std::size_t most_digits = 20;

/// With leading zeros, so that no branch depends on the length.
void write_all_digits(char* out, std::uint64_t number) {
  const auto high = static_cast<std::uint32_t>(number / 100'000'000);
  const auto low = static_cast<std::uint32_t>(number % 100'000'000);
  for (const std::uint32_t group :
       {high / 100'000'000, high / 10'000 % 10'000, high % 10'000, low / 10'000, low % 10'000}) {
    out = std::ranges::copy(four_digits[group], out).out;
  }
}

}  // namespace

char* NumberWriter::write_fraction(char* out, double value) {
  // Outside these, an exponent may be shorter.
  if (!(value >= 1e-3 && value < 1e15)) return std::to_chars(out, out + longest, value).ptr;
  const auto decimal = jkj::dragonbox::to_decimal(value);
  std::array<char, most_digits + longest> digits{};
  write_all_digits(digits.data(), decimal.significand);
  const auto decimals = static_cast<std::size_t>(-decimal.exponent);
  std::size_t whole = 1 + (value >= 1e1) + (value >= 1e2) + (value >= 1e3) + (value >= 1e4);
  for (double power = 1e5; value >= power; power *= 10) ++whole;
  const char* const point = &digits[most_digits - decimals];
  std::memcpy(out, point - whole, 16);
  out[whole] = '.';
  std::memcpy(out + whole + 1, point, longest);
  return out + whole + 1 + decimals;
}

}  // namespace stockade::table
