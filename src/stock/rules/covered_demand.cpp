#include "stock/rules/covered_demand.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "base/special_functions.hpp"

namespace stockade::stock {
namespace {

/// Past this shape the gamma's tail is the normal's to within 0.02 points.
constexpr double largest_band_shape = 1e6;
/// In deviations of lateness. The first and last band are open-ended.
constexpr double first_cut = -1.5;
constexpr double last_cut = 4.5;
constexpr double least_band_chance = 1e-9;
/// In deviations. The normal tail beyond, 1e-19, is lost in any share of service.
constexpr double normal_reach = 9;

template <class Measure>
auto measure_sum(double variance, double scale, const Measure& measure) {
  if (variance >= largest_band_shape * scale * scale) return measure(NormalSum(variance));
  if (variance >= CubedNormalSum::least_shape * scale * scale) {
    return measure(CubedNormalSum(variance, scale));
  }
  return measure(GammaSum(variance, scale));
}

/// The means of 1, the lateness and its square, each counted only where it is above a cut.
struct UpperMoments {
  double chance = 0;
  double first = 0;
  double second = 0;
};

UpperMoments moments_above(const Lateness& lateness, double cut) {
  return measure_sum(lateness.variance, lateness.scale, [&](const auto& sum) {
    const auto [chance, beyond, integral] = sum.tail(cut);
    return UpperMoments{chance, beyond + cut * chance,
                        2 * integral + cut * (2 * beyond + cut * chance)};
  });
}

/// In deviations of lateness. A band can be as wide as the noise in demand blurs.
double band_width(const PeriodDemand& demand, double periods, double sd) {
  const double blur = std::sqrt(demand.variance * std::max(periods, sd));
  return blur >= 3 * demand.mean * sd ? 3 : std::max(blur / (demand.mean * sd), 0.5);
}

}  // namespace

Lateness lateness_of(const Stage& stage, double variance) {
  if (variance == 0 || stage.lead_time == 0 || stage.lead_time >= 4 * stage.lead_time_sd) {
    return {variance, 0};
  }
  const double own = stage.lead_time_sd * stage.lead_time_sd;
  return {variance, own / stage.lead_time * std::min(own / variance, 1.0)};
}

CoveredDemand::CoveredDemand(const PeriodDemand& demand, double periods, const Lateness& lateness)
    : demand_(demand), periods_(periods) {
  if (lateness.variance == 0) {
    add_band(1, 0, 0);
    return;
  }
  const double sd = std::sqrt(lateness.variance);
  const double width = band_width(demand, periods, sd);
  // Far below the mean, the cut would only cost digits.
  UpperMoments from = moments_above(lateness, std::max(-periods, -10 * sd));
  for (int band = 0; from.chance > 0; ++band) {
    const double cut = first_cut + band * width;
    if (cut <= last_cut && cut * sd <= -periods) continue;
    const UpperMoments to = cut > last_cut ? UpperMoments{} : moments_above(lateness, cut * sd);
    if (const double chance = from.chance - to.chance; chance > least_band_chance) {
      const double late = (from.first - to.first) / chance;
      add_band(chance, late, std::max((from.second - to.second) / chance - late * late, 0.0));
    }
    from = to;
  }
}

void CoveredDemand::add_band(double chance, double late, double spread) {
  const double time = periods_ + late;
  if (time <= 0) return;
  const double from_demand = demand_.variance * time;
  const double variance = from_demand + demand_.mean * demand_.mean * spread;
  // For gamma demand this is the variance over the mean. A history keeps its further skew.
  const double scale = demand_.scale > 0 ? demand_.scale + demand_.mean * spread / time : 0;
  bands_.at(band_count_++) = {chance, demand_.mean * late, variance, scale};
}

Tail CoveredDemand::tail(double stock) const {
  Tail mean;
  for (const Band& band : std::span(bands_).first(band_count_)) {
    const double margin = stock - band.offset;
    const bool is_out_of_reach = band.scale == 0 && margin > 0 &&
                                 margin * margin > normal_reach * normal_reach * band.variance;
    if (is_out_of_reach) continue;
    const auto measure = [&](const auto& sum) { return sum.tail(margin); };
    mean.add(band.chance, measure_sum(band.variance, band.scale, measure));
  }
  return mean;
}

}  // namespace stockade::stock
