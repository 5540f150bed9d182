// Demand over a random time: D(t + E), where t is the net lead time and E the deviation of the lead
// time from its mean. It is a compound distribution, approximated by a finite mixture over
// intervals of E, with each component matched to its conditional mean and variance. This
// measures what a given stock delivers. gamma_needs.hpp finds the stock for a target.

#pragma once

#include <array>

#include "stock/rules/demand_sum.hpp"
#include "stockade/network.hpp"

namespace stockade::stock {

/// One period's demand.
struct PeriodDemand {
  double mean = 0;
  double variance = 0;
  double scale = 0;  ///< Of the gamma that stands in for it. 0 for normal demand.
};

/// How far a delivery comes after its mean time.
struct Lateness {
  double variance = 0;
  double scale = 0;  ///< Of a gamma with its skew. 0 for none.
};

/// Of a stage that covers this lead-time variance. Its own lead time is skewed if it varies widely,
/// since it cannot be negative.
Lateness lateness_of(const Stage& stage, double variance);

/// Demand over `periods` plus lateness, and none if a delivery is so early that this is below 0.
/// Stock is counted from the mean demand over `periods`, which may be negative.
///
/// No one gamma fits: near a net lead time of 0, half the cycles are not exposed at all and the
/// rest meet whole lumps. So the lateness is cut into bands, and each band has its own.
class CoveredDemand final : public DemandSum {
 public:
  CoveredDemand(const PeriodDemand& demand, double periods, const Lateness& lateness);

  Tail tail(double stock) const override;

 private:
  struct Band {
    double chance;
    double offset;  ///< Its mean demand, counted as stock is.
    double variance;
    double scale;
  };

  /// `late` and `spread` are the mean and variance of the lateness within the band.
  void add_band(double chance, double late, double spread);

  PeriodDemand demand_;
  double periods_;
  /// Bands are at least half a deviation wide, and the cuts span six.
  static constexpr std::size_t most_bands = 14;
  std::array<Band, most_bands> bands_;
  std::size_t band_count_ = 0;
  bool are_all_normal_ = true;
};

}  // namespace stockade::stock
