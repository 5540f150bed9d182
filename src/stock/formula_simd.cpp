// StockFormula::cost for many cells at once. The operations and their order are those of the scalar
// code, so that every processor gives the same bits.

#include <algorithm>

#include "stock/fill_rate.hpp"
#include "stock/formula.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stock/formula_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stockade::stock::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
using Vector = hn::Vec<Tag>;

HWY_INLINE Vector stock_ratio(const double* polynomials, Vector spread) {
  const Tag d;
  const hn::RebindToSigned<Tag> di;
  spread = hn::Max(spread, hn::Set(d, 1));
  const auto bits = hn::ShiftRight<fill_rate::segment_shift>(hn::BitCast(di, spread));
  const Vector offset = spread - hn::BitCast(d, hn::ShiftLeft<fill_rate::segment_shift>(bits));
  const auto segment = bits - hn::Set(di, fill_rate::first_segment);
  static_assert(fill_rate::terms == 4 + 2);
  const auto index = hn::ShiftLeft<2>(segment) + hn::ShiftLeft<1>(segment);
  Vector ratio = hn::GatherIndex(d, polynomials + fill_rate::terms - 1, index);
  for (int power = fill_rate::terms - 2; power >= 0; --power) {
    ratio = ratio * offset + hn::GatherIndex(d, polynomials + power, index);
  }
  return ratio;
}

/// False if a fill rate's spread lies beyond the table.
template <bool FillRate>
bool fill_lines(const StockFormula& given, std::span<const CostLine> lines, double direction,
                const double* varying, std::size_t stride, double* HWY_RESTRICT out) {
  const Tag d;
  const StockFormula formula = given;
  const Vector zero = hn::Zero(d);
  const Vector sign = hn::Set(d, direction);
  const double* polynomials = FillRate ? fill_rate::polynomials() : nullptr;
  const Vector scale = hn::Set(d, FillRate ? formula.spread_scale() : formula.safety_factor);
  for (const CostLine& line : lines) {
    Vector lag = hn::Set(d, line.lag) + sign * hn::Iota(d, 0);
    for (std::size_t at = 0; at < stride; at += hn::Lanes(d)) {
      const Vector net = (lag + hn::Set(d, formula.lead_steps)) * hn::Set(d, formula.time_step);
      const Vector variance =
          hn::Max(sign * (hn::LoadU(d, varying + at) - hn::Set(d, line.variance)), zero);
      const Vector exposure = hn::Max(net, zero) * hn::Set(d, formula.demand_variance) +
                              hn::Set(d, formula.mean * formula.mean) * variance;
      Vector stock = zero;
      if constexpr (FillRate) {
        const Vector spread = exposure * scale;
        if (!hn::AllTrue(d, spread <= hn::Set(d, fill_rate::largest_tabulated))) return false;
        if (!hn::AllTrue(d, spread <= hn::Set(d, 1))) {
          stock = hn::Set(d, formula.allowed_shortage) * stock_ratio(polynomials, spread);
        }
      } else if (!hn::AllTrue(d, exposure == zero)) {
        stock = scale * hn::Sqrt(exposure);
      }
      stock =
          hn::Max(stock + hn::Set(d, formula.mean) * hn::Min(net, zero), hn::Set(d, formula.floor));
      hn::StoreU(hn::IfThenElse(stock > hn::Set(d, formula.ceiling), hn::Set(d, unlimited),
                                hn::Set(d, formula.holding_cost) * stock),
                 d, out + at);
      lag = lag + hn::Set(d, direction * static_cast<double>(hn::Lanes(d)));
    }
    out += stride;
  }
  return true;
}

bool fill_normal_lines(const StockFormula& formula, std::span<const CostLine> lines,
                       double direction, const double* varying, std::size_t stride, double* out) {
  return formula.allowed_shortage > 0
             ? fill_lines<true>(formula, lines, direction, varying, stride, out)
             : fill_lines<false>(formula, lines, direction, varying, stride, out);
}

}  // namespace stockade::stock::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stockade::stock {

HWY_EXPORT(fill_normal_lines);

void fill_cost_lines(const StockFormula& formula, std::span<const CostLine> lines, double direction,
                     const double* varying, std::size_t count, std::size_t stride, double* out) {
  if (formula.sizing == nullptr && formula.moving == nullptr && !formula.queue.exists() &&
      HWY_DYNAMIC_DISPATCH(fill_normal_lines)(formula, lines, direction, varying, stride, out)) {
    return;
  }
  for (const CostLine& line : lines) {
    fill_any_cost_line(formula, line, direction, varying, {out, count});
    std::fill(out + count, out + stride, 0.0);
    out += stride;
  }
}

}  // namespace stockade::stock
#endif
