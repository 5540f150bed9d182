#pragma once

#include <span>
#include <vector>

#include "stockade/backtest.hpp"
#include "study/backtest/split.hpp"

namespace stockade::study {

/// The totals of stock need all stages. The service needs only those with customers.
enum class Measured { all_stages, customer_facing };

/// Runs a plan that was made on the training periods through the held-out history of `full`.
RuleResult replay(Plan plan, const Network& full, const Split& split,
                  const BacktestOptions& options, const std::atomic<bool>* stop,
                  Measured measured = Measured::all_stages);

/// The stages that had sold when the plans were made, and whose service every result measured.
std::vector<StageId> scored_stages(std::span<const RuleResult> results);

/// Fills in the result's means and totals. `scored` is not empty.
void add_up(RuleResult& result, std::span<const StageId> scored);

}  // namespace stockade::study
