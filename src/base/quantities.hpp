// Times that must not mix. A planner states times in periods, and the solver counts them in time
// steps. Neither converts to the other, to a plain number or to a StageId unless that is asked for.

#pragma once

#include <cmath>
#include <compare>
#include <limits>

namespace stockade {

template <class Unit, class Value>
class Quantity {
 public:
  constexpr Quantity() = default;
  constexpr explicit Quantity(Value count) : count_(count) {}

  constexpr Value count() const { return count_; }

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 in a comparison for a pointer.
  constexpr auto operator<=>(const Quantity&) const = default;
  constexpr Quantity operator+(Quantity other) const { return Quantity(count_ + other.count_); }
  constexpr Quantity operator-(Quantity other) const { return Quantity(count_ - other.count_); }
  constexpr Quantity& operator++() {
    ++count_;
    return *this;
  }

 private:
  Value count_{};
};

using Periods = Quantity<struct PeriodUnit, double>;
using Steps = Quantity<struct StepUnit, int>;

inline constexpr Steps one_step{1};
inline constexpr Steps endless_steps{std::numeric_limits<int>::max()};

/// Both ends included.
struct StepRange {
  Steps low;
  Steps high;

  int size() const { return (high - low).count() + 1; }
};

/// The multiples of a time step, on which service times lie.
class TimeGrid {
 public:
  /// In steps. Far above the rounding of sums of times, and far below any time that is meant.
  static constexpr double tolerance = 1e-9;

  explicit TimeGrid(Periods step) : step_(step.count()) {}

  Periods step() const { return Periods(step_); }

  /// How many steps `time` spans. A hair's breadth from a whole number counts as that number.
  double span_of(Periods time) const {
    const double steps = time.count() / step_;
    if (std::abs(steps) < 1e9 && steps == static_cast<int>(steps)) return steps;
    return std::abs(steps - std::round(steps)) <= tolerance ? std::round(steps) : steps;
  }

  Steps nearest(Periods time) const {
    return Steps(static_cast<int>(std::lround(time.count() / step_)));
  }

  /// Three steps of 0.1 should read 0.3, which division gives and multiplication does not.
  Periods length_of(double span) const {
    if (step_ == 1) return Periods(span);
    const double per_period = span_of(Periods(1));
    const bool divides = per_period >= 1 && per_period == std::round(per_period);
    return Periods(divides ? span / per_period : span * step_);
  }

  Periods time_at(Steps steps) const { return length_of(steps.count()); }

 private:
  double step_;
};

}  // namespace stockade
