// Lead-time variance as a step function of time (Achkar, Brunaud and Grossmann, Eqs. 12-15 and
// Figure 3). The longer a stage waits, the more lead times upstream are left uncovered, and each
// adds its variance. An assembly takes the upper envelope of its suppliers' functions.

#pragma once

#include <span>
#include <vector>

namespace stockade::stock {

/// From `start` on, counted in time steps, the lead-time variance is `variance`.
struct VarianceStep {
  double start = 0;
  double variance = 0;
};

/// A step function that is 0 before its first step. Starts and variances both rise strictly.
using VarianceSteps = std::span<const VarianceStep>;

/// How many steps have started by `time`.
std::size_t steps_started(VarianceSteps steps, double time);

double variance_at(VarianceSteps steps, double time);

/// Sets `values[i]` to the variance at `first + i`, plus `added`. The steps start at whole times.
void sample_variance(VarianceSteps steps, double added, int first, std::span<double> values);

/// Turns any steps into the largest of them at each time.
void keep_upper_envelope(std::vector<VarianceStep>& steps);

}  // namespace stockade::stock
