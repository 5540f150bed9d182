#include "base/special_functions.hpp"
#include "stock/rules/normal_tails.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stock/rules/normal_tails_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef STOCKADE_NORMAL_TABLE
#define STOCKADE_NORMAL_TABLE
namespace stockade::stock {
namespace {

constexpr int points_a_unit = 128;
constexpr int table_reach = 9;
constexpr int taylor_terms = 7;

struct NormalTable {
  /// The last point of each is 0.
  std::array<double, table_reach * points_a_unit + 1> tails{};
  std::array<double, table_reach * points_a_unit + 1> densities{};

  NormalTable() {
    for (std::size_t at = 0; at + 1 < tails.size(); ++at) {
      tails[at] = normal_tail(static_cast<double>(at) / points_a_unit);
      densities[at] = normal_density(static_cast<double>(at) / points_a_unit);
    }
  }
};

}  // namespace
}  // namespace stockade::stock
#endif

HWY_BEFORE_NAMESPACE();
namespace stockade::stock::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void evaluate_normal_tails(const NormalTable& table, const double* variances, const double* stocks,
                           std::size_t count, std::array<double*, 3> results) {
  const hn::CappedTag<double, 8> d;
  const hn::RebindToSigned<decltype(d)> di;
  // Adding this rounds to a whole number, which then stands in the lowest bits.
  const auto rounder = hn::Set(d, 0x1p52);
  for (std::size_t at = 0; at < count; at += hn::Lanes(d)) {
    const auto variance = hn::LoadU(d, variances + at);
    const auto stock = hn::LoadU(d, stocks + at);
    const auto sd = hn::Sqrt(variance);
    const auto ratio = hn::Abs(stock) / sd;
    const auto size =
        hn::IfThenElse(ratio < hn::Set(d, table_reach), ratio, hn::Set(d, table_reach));
    const auto rounded = size * hn::Set(d, points_a_unit) + rounder;
    const auto centre = (rounded - rounder) * hn::Set(d, 1.0 / points_a_unit);
    const auto offset = size - centre;
    auto before = hn::Zero(d);
    auto term = hn::Set(d, 1);
    auto series = term;
    auto integral = term;
    for (int power = 1; power < taylor_terms; ++power) {
      const auto step = offset * hn::Set(d, -1.0 / power);
      const auto next = step * centre * term + step * offset * before;
      before = term;
      term = next;
      series = series + term;
      integral = integral + term * hn::Set(d, 1.0 / (power + 1));
    }
    const auto place = hn::BitCast(di, rounded) - hn::BitCast(di, rounder);
    const auto density = hn::GatherIndex(d, table.densities.data(), place);
    const auto beyond = hn::GatherIndex(d, table.tails.data(), place) - density * offset * integral;
    const auto chance = hn::IfThenElse(stock < hn::Zero(d), hn::Set(d, 1) - beyond, beyond);
    const auto shortage = sd * (density * series) - stock * chance;
    hn::StoreU(chance, d, results[0] + at);
    hn::StoreU(shortage, d, results[1] + at);
    hn::StoreU((variance * chance - stock * shortage) * hn::Set(d, 0.5), d, results[2] + at);
  }
}

}  // namespace stockade::stock::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stockade::stock {

HWY_EXPORT(evaluate_normal_tails);

void NormalTails::evaluate() {
  static const NormalTable table;
  HWY_DYNAMIC_DISPATCH(evaluate_normal_tails)
  (table, variances_.data(), stocks_.data(), count_,
   {chances_.data(), shortages_.data(), integrals_.data()});
}

}  // namespace stockade::stock
#endif
