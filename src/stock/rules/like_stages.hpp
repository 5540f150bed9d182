// Pooling among like stages, by empirical Bayes (Efron and Morris, 1972).
//
// The log y of a stage's deviation lies about a line in the log of its size, with a variance t that
// is real and a variance v that is only the noise of a short history. The estimate moves the share
// v / (t + v) of the way to that line. So where stages truly differ, or a history is long, it stays
// where it is. It never moves further than the noise could explain, which protects a stage that is
// unlike the others.

#pragma once

#include <atomic>
#include <cstddef>
#include <vector>

#include "demand/observed_spread.hpp"

namespace stockade::stock {

/// One stage's history, or a part of it.
struct Observed {
  demand::ObservedSpread spread;
  double size = 0;  ///< Its demand a period, or a fixed share of that.
};

/// What one history shows for one length of time.
struct Sighting {
  double variance = 0;  ///< For each period.
  double log_size = 0;
  double log_deviation = 0;
  double evidence = 0;  ///< 0 if it has no logs.

  Sighting() = default;
  Sighting(Observed& stage, double periods);
};

/// The sightings of a group's stages for 1, 2, 4 and so on periods.
class Survey {
 public:
  /// For times up to `longest`. It takes none of stages that are read whole.
  Survey(std::size_t stages, demand::Reading reading, double longest);

  bool is_wanted() const { return !by_time_.empty(); }
  /// From any thread, once for a stage that has enough history.
  void add(std::size_t place, Observed& stage);

 private:
  friend class LikeStages;

  demand::Reading reading_;
  std::vector<std::vector<Sighting>> by_time_;
  std::atomic<std::size_t> added_ = 0;
};

class LikeStages {
 public:
  /// Leaves every stage to itself.
  LikeStages() = default;
  /// The same if the survey has too few stages.
  explicit LikeStages(const Survey& survey);

  /// For each period of this time.
  double variance(Observed& stage, double periods) const;
  double variance(const Sighting& point, double periods) const;

 private:
  struct Line {
    double intercept = 0;
    double slope = 0;
    double variance = 0;  ///< t
  };

  Line fit(std::vector<Sighting> points) const;

  double noise_ = 0;         ///< v for one observation.
  std::vector<Line> lines_;  ///< For 1, 2, 4 and so on periods.
};

}  // namespace stockade::stock
