#include "stock/rules/covered_demand.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "base/special_functions.hpp"
#include "stock/rules/normal_tails.hpp"

namespace stockade::stock {
namespace {

/// Past this shape the gamma's tail is the normal's to within 0.02 points.
constexpr double largest_band_shape = 1e6;
/// In deviations of lateness. The first and last band are open-ended.
constexpr double first_cut = -1.5;
constexpr double last_cut = 4.5;
constexpr double least_band_chance = 1e-9;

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

UpperMoments moments_of(const Tail& tail, double cut) {
  const auto [chance, beyond, integral] = tail;
  return {chance, beyond + cut * chance, 2 * integral + cut * (2 * beyond + cut * chance)};
}

void find_moments(const Lateness& lateness, std::span<const double> cuts, UpperMoments* moments) {
  if (lateness.scale > 0) {
    for (const double cut : cuts) {
      const auto measure = [&](const auto& sum) { return sum.tail(cut); };
      *moments++ = moments_of(measure_sum(lateness.variance, lateness.scale, measure), cut);
    }
    return;
  }
  NormalTails tails;
  for (const double cut : cuts) tails.ask(lateness.variance, cut);
  tails.evaluate();
  for (std::size_t at = 0; at < cuts.size(); ++at) moments[at] = moments_of(tails[at], cuts[at]);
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
  std::array<double, most_bands> cuts{std::max(-periods, -10 * sd)};
  std::size_t count = 1;
  for (int band = 0; first_cut + band * width <= last_cut; ++band) {
    if (const double cut = (first_cut + band * width) * sd; cut > -periods) cuts.at(count++) = cut;
  }
  std::array<UpperMoments, most_bands + 1> moments;
  find_moments(lateness, {cuts.data(), count}, moments.data());
  for (std::size_t band = 0; band < count && moments[band].chance > 0; ++band) {
    const UpperMoments& from = moments[band];
    const UpperMoments& to = moments[band + 1];
    if (const double chance = from.chance - to.chance; chance > least_band_chance) {
      const double late = (from.first - to.first) / chance;
      add_band(chance, late, std::max((from.second - to.second) / chance - late * late, 0.0));
    }
  }
}

void CoveredDemand::add_band(double chance, double late, double spread) {
  const double time = periods_ + late;
  if (time <= 0) return;
  const double from_demand = demand_.variance * time;
  const double variance = from_demand + demand_.mean * demand_.mean * spread;
  // For gamma demand this is the variance over the mean. A history keeps its further skew.
  const double scale = demand_.scale > 0 ? demand_.scale + demand_.mean * spread / time : 0;
  are_all_normal_ = are_all_normal_ && scale == 0 && variance > 0;
  bands_.at(band_count_++) = {chance, demand_.mean * late, variance, scale};
}

Tail CoveredDemand::tail(double stock) const {
  const std::span<const Band> bands(bands_.data(), band_count_);
  Tail mean;
  if (are_all_normal_ && bands.size() > 1) {
    NormalTails tails;
    for (const Band& band : bands) tails.ask(band.variance, stock - band.offset);
    tails.evaluate();
    for (std::size_t at = 0; at < bands.size(); ++at) mean.add(bands[at].chance, tails[at]);
    return mean;
  }
  for (const Band& band : bands) {
    const auto measure = [&](const auto& sum) { return sum.tail(stock - band.offset); };
    mean.add(band.chance, measure_sum(band.variance, band.scale, measure));
  }
  return mean;
}

}  // namespace stockade::stock
