#include "stock/variance_steps.hpp"

#include <algorithm>
#include <utility>

namespace stockade::stock {

/// It halves without branching: lookups are unpredictable.
std::size_t steps_started(VarianceSteps steps, double time) {
  // Comparisons that do not wait for each other are quicker than halving, while there are few.
  if (steps.size() <= 8) {
    std::size_t started = 0;
    for (const VarianceStep& step : steps) started += step.start <= time ? 1 : 0;
    return started;
  }
  // A long chain of quick stages has a step at every time.
  const double offset = time - steps.front().start;
  if (steps.size() > 32 && offset >= 0 && offset < static_cast<double>(steps.size() - 1)) {
    const auto guess = static_cast<std::size_t>(static_cast<int>(offset));
    if (steps[guess].start <= time && time < steps[guess + 1].start) return guess + 1;
  }
  std::size_t first = 0;
  for (std::size_t count = steps.size(); count > 1; count -= count / 2) {
    first += steps[first + count / 2].start <= time ? count / 2 : 0;
  }
  return first + (steps[first].start <= time ? 1 : 0);
}

double variance_at(VarianceSteps steps, double time) {
  const std::size_t started = steps_started(steps, time);
  return started == 0 ? 0 : steps[started - 1].variance;
}

void sample_variance(VarianceSteps steps, double added, int first, std::span<double> values) {
  const std::size_t started = steps_started(steps, first);
  double variance = started == 0 ? 0 : steps[started - 1].variance;
  auto from = values.begin();
  for (const VarianceStep& step : steps.subspan(started)) {
    const auto start = static_cast<std::ptrdiff_t>(step.start) - first;
    if (start >= std::ssize(values)) break;
    std::fill(from, values.begin() + start, variance + added);
    from = values.begin() + start;
    variance = step.variance;
  }
  std::fill(from, values.end(), variance + added);
}

void keep_upper_envelope(std::vector<VarianceStep>& steps) {
  const auto key = [](const VarianceStep& step) { return std::pair(step.start, -step.variance); };
  if (!std::ranges::is_sorted(steps, {}, key)) std::ranges::sort(steps, {}, key);
  double highest = 0;
  std::size_t kept = 0;
  for (const VarianceStep& step : steps) {
    if (step.variance <= highest) continue;
    highest = step.variance;
    steps[kept++] = step;
  }
  steps.resize(kept);
}

}  // namespace stockade::stock
