#include <array>
#include <numeric>

#include "demand/sums.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "demand/sums_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stockade::demand::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Of `term(tag, index)`, which gives as many terms from `index` on as the tag has lanes.
template <class Term>
HWY_INLINE double add_up(std::size_t count, const Term& term) {
  constexpr std::size_t lanes = 8;
  constexpr hn::CappedTag<double, lanes> d;
  constexpr std::size_t width = hn::MaxLanes(d);
  hn::Vec<decltype(d)> vectors[lanes / width];
  for (auto& vector : vectors) vector = hn::Zero(d);
  std::size_t index = 0;
  for (; index + lanes <= count; index += lanes) {
    for (std::size_t part = 0; part < lanes / width; ++part)
      vectors[part] = vectors[part] + term(d, index + part * width);
  }
  std::array<double, lanes> sums{};
  for (std::size_t part = 0; part < lanes / width; ++part)
    hn::StoreU(vectors[part], d, &sums[part * width]);
  for (; index < count; ++index) sums[0] += hn::GetLane(term(hn::CappedTag<double, 1>(), index));
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

template <class Tag>
HWY_INLINE auto totals_from(Tag d, const double* running, std::size_t length) {
  return hn::LoadU(d, running + length) - hn::LoadU(d, running);
}

double add_values(std::span<const double> values) {
  return add_up(values.size(),
                [&](auto d, std::size_t at) HWY_ATTR { return hn::LoadU(d, &values[at]); });
}

double add_squares(std::span<const double> values, double centre) {
  return add_up(values.size(), [&](auto d, std::size_t at) HWY_ATTR {
    const auto distance = hn::LoadU(d, &values[at]) - hn::Set(d, centre);
    return distance * distance;
  });
}

double add_weighted(std::span<const double> values, const double* weights) {
  return add_up(values.size(), [&](auto d, std::size_t at) HWY_ATTR {
    return hn::LoadU(d, weights + at) * hn::LoadU(d, &values[at]);
  });
}

double add_sales(std::span<const double> values) {
  return add_up(values.size(), [&](auto d, std::size_t at) HWY_ATTR {
    return hn::IfThenElseZero(hn::Abs(hn::LoadU(d, &values[at])) > hn::Zero(d), hn::Set(d, 1));
  });
}

double add_run_squares(Runs runs, const double* weights) {
  return add_up(runs.count, [&](auto d, std::size_t at) HWY_ATTR {
    const auto total = totals_from(d, runs.running + at, runs.length);
    return hn::LoadU(d, weights + at) * (total * total);
  });
}

double add_run_sizes(Runs runs, const double* weights) {
  return add_up(runs.count, [&](auto d, std::size_t at) HWY_ATTR {
    return hn::LoadU(d, weights + at) * hn::Abs(totals_from(d, runs.running + at, runs.length));
  });
}

double add_runs_within(Runs runs, double stock) {
  return add_up(runs.count, [&](auto d, std::size_t at) HWY_ATTR {
    return hn::IfThenElseZero(totals_from(d, runs.running + at, runs.length) <= hn::Set(d, stock),
                              hn::Set(d, 1));
  });
}

double add_late_shortages(Runs runs, std::size_t review, double stock) {
  return add_up(runs.count, [&](auto d, std::size_t at) HWY_ATTR {
    return hn::Max(totals_from(d, runs.running + at, runs.length), hn::Set(d, stock)) -
           hn::Max(totals_from(d, runs.running + at, runs.length - review), hn::Set(d, stock));
  });
}

}  // namespace stockade::demand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stockade::demand {

HWY_EXPORT(add_values);
HWY_EXPORT(add_squares);
HWY_EXPORT(add_weighted);
HWY_EXPORT(add_sales);
HWY_EXPORT(add_run_squares);
HWY_EXPORT(add_run_sizes);
HWY_EXPORT(add_runs_within);
HWY_EXPORT(add_late_shortages);

double sum_of(std::span<const double> values) { return HWY_DYNAMIC_DISPATCH(add_values)(values); }

double sum_of_squares(std::span<const double> values, double centre) {
  return HWY_DYNAMIC_DISPATCH(add_squares)(values, centre);
}

double weighted_sum(std::span<const double> values, std::span<const double> weights) {
  return HWY_DYNAMIC_DISPATCH(add_weighted)(values, weights.data());
}

std::size_t count_of_sales(std::span<const double> values) {
  return static_cast<std::size_t>(HWY_DYNAMIC_DISPATCH(add_sales)(values));
}

double weighted_squares(const Runs& runs, const double* weights) {
  return HWY_DYNAMIC_DISPATCH(add_run_squares)(runs, weights);
}

double weighted_sizes(const Runs& runs, const double* weights) {
  return HWY_DYNAMIC_DISPATCH(add_run_sizes)(runs, weights);
}

double count_within(const Runs& runs, double stock) {
  return HWY_DYNAMIC_DISPATCH(add_runs_within)(runs, stock);
}

double late_shortage(const Runs& runs, std::size_t review, double stock) {
  return HWY_DYNAMIC_DISPATCH(add_late_shortages)(runs, review, stock);
}

}  // namespace stockade::demand
#endif
