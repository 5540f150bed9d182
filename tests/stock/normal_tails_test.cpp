#include "stock/rules/normal_tails.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "dice.hpp"
#include "simd_targets.hpp"

namespace stockade::stock {
namespace {

TEST(NormalTails, MatchTheNormalSumWithTheSameBitsOnEverySimdTarget) {
  std::vector<double> first_bits;
  on_each_simd_target([&] {
    Dice dice(1);
    std::vector<double> bits;
    for (int trial = 0; trial < 300; ++trial) {
      const double sd = std::exp(dice.real(-5, 10));
      std::vector<double> stocks(dice.between(1, NormalTails::most));
      NormalTails tails;
      for (double& stock : stocks) {
        stock = sd * (dice.chance(0.1) ? dice.pick({0.0, -1e30, 1e30}) : dice.real(-11, 11));
        tails.ask(sd * sd, stock);
      }
      tails.evaluate();
      for (std::size_t at = 0; at < stocks.size(); ++at) {
        const Tail exact = NormalSum(sd * sd).tail(stocks[at]);
        ASSERT_NEAR(tails[at].chance, exact.chance, 1e-13 * exact.chance + 2e-19);
        ASSERT_NEAR(tails[at].shortage, exact.shortage, 1e-11 * exact.shortage + 2e-19 * sd);
        ASSERT_NEAR(tails[at].shortage_integral, exact.shortage_integral,
                    1e-9 * exact.shortage_integral + 2e-19 * sd * sd);
        bits.push_back(tails[at].shortage_integral);
      }
    }
    if (first_bits.empty()) first_bits = bits;
    ASSERT_EQ(bits, first_bits);
  });
}

}  // namespace
}  // namespace stockade::stock
