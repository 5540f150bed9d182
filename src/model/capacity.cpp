#include "model/capacity.hpp"

#include <fmt/core.h>

#include "base/number_text.hpp"
#include "base/parallel.hpp"
#include "model/profiles.hpp"

namespace stockade::model {
namespace {

/// What must be made early for a forecast that passes the capacity, as a remedy.
std::string build_ahead_text(std::span<const double> load, double capacity,
                             std::span<const std::string> labels) {
  constexpr std::size_t spans_named = 3;
  // By period: the stock that must be on hand at its start.
  std::vector<double> ahead(load.size() + 1);
  for (std::size_t period = load.size(); period-- > 0;) {
    ahead[period] = std::max(ahead[period + 1] + load[period] - capacity, 0.0);
  }
  std::vector<std::string> parts;
  if (ahead[0] > 0) parts.push_back(fmt::format("{} units before {}", amount(ahead[0]), labels[0]));
  for (std::size_t first = 0; first < load.size(); ++first) {
    if (ahead[first + 1] <= ahead[first]) continue;
    std::size_t last = first;
    while (last + 1 < load.size() && ahead[last + 2] > ahead[last + 1]) ++last;
    const std::string span =
        first == last ? labels[first] : fmt::format("{} to {}", labels[first], labels[last]);
    parts.push_back(fmt::format("{} units in {}", amount(ahead[last + 1] - ahead[first]), span));
    first = last;
  }
  if (parts.empty()) return "Raise the capacity above the forecast";
  std::string text = "Raise the capacity, or build ahead " + parts[0];
  for (std::size_t part = 1; part < std::min(parts.size(), spans_named); ++part) {
    text += ", " + parts[part];
  }
  if (parts.size() > spans_named)
    text += ", and in " + counted(parts.size() - spans_named, "later span");
  return text + ", and move that into the forecast";
}

void refuse_load(const ProfileContext& context, StageId id, std::span<const double> load) {
  const Stage& stage = context.data.stages[id];
  const auto peak = std::ranges::max_element(load);
  const bool moves = load.size() > 1;
  const std::string when =
      moves ? "in " + context.data.horizon[static_cast<std::size_t>(peak - load.begin())]
            : "a period";
  context.findings.warn(
      {&id, 1}, "capacity",
      fmt::format("a capacity of {} cannot meet a demand of {} {}, and is ignored",
                  amount(stage.capacity), amount(*peak), when),
      moves ? build_ahead_text(load, stage.capacity, context.data.horizon)
            : "Enter more than the mean demand, in units a period",
      Doubt::unfit);
}

/// The spare capacity that would give the mean period the longest queue of any period.
double tightest_spare(const Outlook& outlook, const StageProfile& profile, double capacity) {
  double spare = capacity - profile.pooled.mean;
  const double variance = profile.pooled.sd * profile.pooled.sd;
  for (std::size_t period = 0; period < outlook.mean.size(); ++period) {
    if (outlook.variance[period] == 0) continue;
    spare =
        std::min(spare, (capacity - outlook.mean[period]) * variance / outlook.variance[period]);
  }
  return spare;
}

}  // namespace

void derive_spare_capacity(const ProfileContext& context) {
  if (!context.in_use.capacity) return;
  std::vector<StageId> slow_to_settle;
  const auto is_limited = [&](StageId id) { return context.data.stages[id].capacity < INFINITY; };
  for (const StageId id : indices_where(context.profiles.size(), is_limited)) {
    const double capacity = context.data.stages[id].capacity;
    StageProfile& profile = context.profiles[id];
    if (profile.pooled.mean == 0 && profile.pooled.sd == 0) continue;
    const bool moves = !context.outlooks.empty() && context.outlooks[id].moves;
    const auto load = moves ? std::span<const double>(context.outlooks[id].mean)
                            : std::span<const double>(&profile.pooled.mean, 1);
    // A sum of shares can fall short of the capacity by rounding alone.
    if (std::ranges::max(load) >= capacity * (1 - 1e-9)) {
      refuse_load(context, id, load);
      continue;
    }
    profile.spare_capacity = moves ? tightest_spare(context.outlooks[id], profile, capacity)
                                   : capacity - profile.pooled.mean;
    if (settling_time(profile) > longest_settling_time) slow_to_settle.push_back(id);
  }
  context.findings.warn(
      slow_to_settle, "capacity",
      fmt::format("demand is so near the capacity that the queue takes over {} periods to settle, "
                  "so simulated service is too high and tuned stock too low",
                  amount(longest_settling_time)),
      "Raise the capacity, or use the stock that `stockade optimize` gives");
}

}  // namespace stockade::model
