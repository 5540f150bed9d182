#include "table/number_writer.hpp"

#include <gtest/gtest.h>

#include <string>

#include "dice.hpp"

namespace stockade::table {
namespace {

TEST(NumberWriter, GivesTheTextOfToCharsForEveryFraction) {
  NumberWriter writer;
  const auto expect_same = [&](double value) {
    if (value == std::floor(value)) return;
    std::array<char, NumberWriter::longest> ours{};
    std::array<char, NumberWriter::longest> theirs{};
    ASSERT_EQ(std::string(ours.data(), writer.write(ours.data(), value)),
              std::string(theirs.data(), std::to_chars(theirs.begin(), theirs.end(), value).ptr));
  };
  Dice dice(1);
  for (int exponent = -6; exponent <= 16; ++exponent) {
    const double power = std::pow(10.0, exponent);
    for (const double edge :
         {power, std::nextafter(power, 0), std::nextafter(power, 1e20), power + 0.5})
      expect_same(edge);
    for (int trial = 0; trial < 1000; ++trial) {
      expect_same(dice.pick({1, 1, -1}) * power * dice.real(1, 10) / 3);
      expect_same(power * dice.between(1, 999) / 1000);
    }
  }
}

}  // namespace
}  // namespace stockade::table
