#pragma once

#include <span>
#include <vector>

#include "base/uninitialised.hpp"
#include "stockade/network.hpp"

namespace stockade::demand {

/// All the demand that each stage serves, on the common calendar. The network must outlive it.
class PooledSeries {
 public:
  explicit PooledSeries(const Network& network);
  PooledSeries(const PooledSeries&) = delete;
  PooledSeries& operator=(const PooledSeries&) = delete;

  /// Empty if none of that demand has a history.
  std::span<const double> of(StageId id) const { return stages_[id].series; }
  /// A period, of the demand that has none.
  double unseen_variance(StageId id) const { return stages_[id].unseen_variance; }

 private:
  struct Entry {
    std::span<const double> series;
    std::span<const double> own;  ///< Of its own customers.
    double unseen_variance = 0;
    std::vector<double> restated;  ///< Holds `own`, where that is not its history as it stands.
  };

  std::vector<std::size_t> lay_out(const Network& network);
  void take_own(const Network& network, StageId id);
  void pool(const Network& network, StageId id, std::size_t first, std::span<double> sums) const;

  std::vector<Entry> stages_;
  Uninitialised<double> sums_;  ///< The series of all stages that supply others.
};

}  // namespace stockade::demand
