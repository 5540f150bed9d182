#include <gtest/gtest.h>

#include <memory_resource>
#include <vector>

#include "dice.hpp"
#include "simd_targets.hpp"
#include "stock/rules/count_sums.hpp"

namespace stockade::stock {
namespace {

// Only some processors can fuse a multiply and an add, which rounds differently.
TEST(Convolution, HasTheSameBitsOnEverySimdTarget) {
  Dice dice(1);
  std::vector<double> sales(97);
  for (double& sold : sales) sold = dice.between(0, 40);
  std::vector<double> first_bits;
  on_each_simd_target([&] {
    std::pmr::monotonic_buffer_resource store;
    const CountSum period(sales, store);
    const std::vector<Atom> atoms = period.atoms();
    std::vector<double> bits;
    for (const Atom& atom : period.plus(period, atoms).plus(period, atoms).atoms())
      bits.push_back(atom.chance);
    ASSERT_GT(bits.size(), 100);
    if (first_bits.empty()) first_bits = bits;
    ASSERT_EQ(bits, first_bits);
  });
}

}  // namespace
}  // namespace stockade::stock
