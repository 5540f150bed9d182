// Lead-time demand for an empirical distribution: the n-fold convolution of one period's observed
// frequencies, on a lattice. It is exact for counts, and keeps the lumps of intermittent demand
// that a fitted gamma would smooth away.
//
// Once a sum has no lumps left and spreads over many points, every other point says as much. A fill
// rate turns on the mean shortage, which is smooth in the stock, so it can use such a coarser
// lattice.

#pragma once

#include <cstddef>
#include <memory_resource>
#include <span>
#include <vector>

#include "stock/rules/convolution.hpp"
#include "stock/rules/demand_sum.hpp"
#include "stockade/network.hpp"

namespace stockade::stock {

/// A distribution on evenly spaced points. It is for one thread, since it remembers its tails.
/// Its figures, and those of the sums made from it, are in a store that must outlive them.
class CountSum final : public DemandSum {
 public:
  /// Certainly 0.
  explicit CountSum(std::pmr::memory_resource& store);
  /// One period of a history without gaps, which must vary. Counts of a modest range stay exact.
  /// Other values are shared between their two nearest points, which keeps the mean.
  CountSum(std::span<const double> values, std::pmr::memory_resource& store);

  /// The points that have a chance.
  std::vector<Atom> atoms() const;
  /// The sum with an independent `period`, which has the same spacing unless this is 0.
  CountSum plus(const CountSum& period, std::span<const Atom> its_atoms) const;
  /// On every other point, with the same first three moments.
  CountSum coarser() const;
  /// Whether its chances change as gently as a normal's whose deviation is so many points.
  bool is_smooth_over(double points) const;
  bool is_coarse() const { return coarse_; }
  std::size_t size() const { return chances_.size(); }
  /// The chance of `stock` or more.
  double chance_from(double stock) const;

  /// The least stock that is enough with the chance `level`.
  double quantile(double level) const;
  Tail tail(double stock) const override;

 private:
  CountSum with_chances(double first, std::span<const double> chances) const;
  void extend_tails(std::size_t count) const;
  double point(std::size_t index) const { return first_ + step_ * static_cast<double>(index); }

  std::pmr::memory_resource* store_;
  std::span<const double> chances_;
  double first_ = 0;
  double step_ = 1;
  bool rounded_ = false;
  bool coarse_ = false;
  /// Of each point and those above, from the top as far as asked. There is room for all.
  mutable std::span<Tail> tails_;
};

/// Demand over whole numbers of periods that are each drawn from a history.
class CountSums {
 public:
  /// Goes up to `longest` periods, or stops earlier once the sums spread over many points.
  CountSums(std::span<const double> values, double longest, TargetKind kind);

  bool reaches(double periods) const { return periods < static_cast<double>(sums_.size()); }
  const CountSum& over(double periods) const;

 private:
  /// A stage has a hundred arrays or so, which would otherwise be allocated one by one.
  std::pmr::monotonic_buffer_resource store_{64 << 10};
  std::vector<CountSum> sums_;
};

}  // namespace stockade::stock
