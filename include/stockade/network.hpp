#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "stockade/api.hpp"
#include "stockade/error.hpp"
#include "stockade/options.hpp"
#include "stockade/shared_limits.hpp"

namespace stockade {

/// A stage's position in input order.
using StageId = std::uint32_t;

/// The longest path through a network may span this many time steps.
inline constexpr int max_horizon_steps = 100'000;

enum class Distribution { normal, gamma, empirical };
enum class TargetKind { service_level, fill_rate };

struct Target {
  TargetKind kind = TargetKind::service_level;
  double level = 0;  ///< Strictly between 0 and 1.
};

/// What was forecast for one period of a history, `age` periods before it.
struct Snapshot {
  int period = 0;
  int age = 0;
  double quantity = 0;
};

/// Demand by period. All histories of a network share one calendar; NaN marks a missing period.
struct History {
  std::vector<double> quantity;
  std::vector<double> forecast;  ///< Empty, or as long as `quantity`.
  /// By period and then age. `forecast` has those that suit the stage's own lead time.
  std::vector<Snapshot> snapshots{};
  bool forecast_is_pattern = false;  ///< `forecast` only foresees the days that are closed.
  /// Set by a Network for a stage with a Forecast: each past error over its expected size.
  std::vector<double> scaled_errors{};
};

/// Future demand, for each of `NetworkData::horizon`. No figure is negative.
struct Forecast {
  std::vector<double> quantity;
  std::vector<double> sd{};  ///< Of its error. Empty, or as long as `quantity` with NaN for none.
};

/// An amount of stock, in units or in periods of mean demand.
struct StockAmount {
  double value = 0;
  bool is_cover = false;
};

/// One item at one location, as the planner stated it. Times are in periods.
struct Stage {
  std::string item;
  std::string location;
  double lead_time = 0;
  double lead_time_sd = 0;
  double review_period = 0;
  double moq = 0;
  double supplier_service_time = 0;
  std::optional<double> holding_cost;
  std::optional<double> unit_cost;
  std::optional<double> added_cost;
  std::optional<double> demand_mean;
  std::optional<double> demand_sd;
  std::optional<Distribution> demand_distribution;
  std::shared_ptr<const History> history;
  std::optional<Target> target;
  std::optional<double> max_service_time;
  double min_service_time = 0;
  std::optional<StockAmount> min_safety_stock;
  std::optional<StockAmount> max_safety_stock;
  bool stocking = true;
  std::optional<double> current_safety_stock;
  std::size_t row = 0;  ///< In the stages table, for messages.

  /// `current_safety_stock` is in periods of mean demand. A Network restates it in units.
  bool current_is_cover = false;
  /// `lead_time` was estimated from receipts, so it is not what the planner's system holds today.
  bool lead_time_is_observed = false;
  /// An order is at least the MOQ, and then rounded up to a multiple of this. 0 for none.
  double order_multiple = 0;
  std::optional<double> current_reorder_point;
  /// In place of a target: the cost of a unit backordered, over the span of the holding cost.
  std::optional<double> shortage_cost;
  std::shared_ptr<const Forecast> forecast;
  std::optional<double> forecast_cv;  ///< The deviation of the error, as a share of the forecast.
  /// The most units that it can start in a period. The rest waits, oldest first.
  double capacity = std::numeric_limits<double>::infinity();
  std::string group;  ///< The name of a ServiceGroup, or empty.
  std::optional<double> unit_volume;
};

enum class LinkKind : std::uint8_t { source, sourcing, bom };

/// `quantity` units leave `supplier` for each unit of `customer`: 1, a share, or a BOM quantity.
struct Link {
  StageId supplier = 0;
  StageId customer = 0;
  double quantity = 1;
  LinkKind kind = LinkKind::source;
  std::uint32_t row = 0;  ///< In the table that `kind` names, for messages.
};

/// Where a model came from, for messages and so that no output overwrites an input.
struct Origin {
  std::string stages = "stages";
  std::string bom = "bom";
  std::string sourcing = "sourcing";
  std::string demand = "demand";
  std::vector<std::filesystem::path> files;
  /// The planner's own name for each column of the stages table: `SKU` for `item`.
  std::map<std::string, std::string, std::less<>> stage_columns;
  std::string forecast = "forecast";
  std::string groups = "groups";
  std::string locations = "locations";
};

/// Everything that a Network is built from. Copy it, change it and build again for a what-if.
struct NetworkData {
  std::vector<Stage> stages;
  std::vector<Link> links;
  ModelOptions options;
  Origin origin;
  std::vector<Problem>
      problems;  ///< Found while reading; reported together with the network's own.
  /// The planner's name for each period of the forecasts. Empty if no stage has one.
  std::vector<std::string> horizon;
  SharedLimits shared;
  /// Empty, or by StageId. A plan's network has its members' levels here, and optimize() sets new
  /// ones.
  std::vector<MemberLevel> mix;
};

struct Demand {
  double mean = 0;
  double sd = 0;
  Distribution distribution = Distribution::normal;
};

/// What follows for one stage from the whole network.
struct StageProfile {
  Demand own;     ///< From its own customers.
  Demand pooled;  ///< All that it serves. `empirical` only if that is its own history alone.
  double holding_cost = 0;
  std::optional<double> value;  ///< Of one unit, where the costs given imply it.
  Target target;                ///< Meaningful if `serves_demand`.
  bool customer_facing = false;
  bool serves_demand = false;           ///< Customer-facing, or upstream of a stage that is.
  std::optional<double> shortage_cost;  ///< If that, and no stated target, sets `target`.
  /// Its capacity less its mean demand, or less still for the peak of a forecast. Infinite if it
  /// has no capacity, or one that is ignored.
  double spare_capacity = std::numeric_limits<double>::infinity();
  /// For a member, its group in Network::shared(). Its `target` is its level, or the group's rate.
  std::optional<std::uint32_t> group;
  double min_fill_rate = 0;
  /// By StorageMeasure: the limits in Network::shared() that its stock counts toward.
  std::array<std::uint32_t, 2> storage{no_limit, no_limit};
};

/// Where the size of a forecast's error comes from.
enum class ErrorBasis { none, sd, forecast_cv, demand_sd, past_forecasts, history, other_stages };

/// One stage's demand in each period of the horizon. Its StageProfile has the means of these.
struct Outlook {
  std::vector<double> own_mean;  ///< These two are empty for a stage without a forecast.
  std::vector<double> own_sd;
  std::vector<double> mean;  ///< Of all that it serves, in the period in which that is sold.
  std::vector<double> variance;
  bool moves = false;  ///< `mean` or `variance` differs between periods.
  ErrorBasis basis = ErrorBasis::none;
  std::optional<double> bias;  ///< Past forecasts over past demand, less 1.
  double correction = 1;       ///< `own_mean` is the forecast times this.
};

/// A valid, acyclic supply network. It never changes, and copies share their data.
class STOCKADE_API Network {
 public:
  /// Throws InputError with every problem found, those in `data.problems` included.
  explicit Network(NetworkData data);

  std::size_t size() const;
  const Stage& stage(StageId id) const;
  const StageProfile& profile(StageId id) const;
  /// The links into a stage, one for each supplier.
  std::span<const Link> suppliers(StageId id) const;
  /// The links out of a stage, one for each stage it supplies.
  std::span<const Link> customers(StageId id) const;
  /// Every stage, suppliers before their customers.
  std::span<const StageId> order() const;
  /// The same stages in sets that no link joins, each in that order. A set may be made of several
  /// small networks.
  std::span<const std::vector<StageId>> subnetworks() const;
  const Settings& settings() const;
  const std::vector<Problem>& warnings() const;
  const NetworkData& data() const;
  /// `item at location`, or the item alone at the unnamed location.
  std::string name(StageId id) const;
  /// Whether any stage has one.
  bool has_history() const;
  /// The periods that are forecast; 0 without a forecast.
  std::size_t horizon() const { return data().horizon.size(); }
  /// Empty without a forecast.
  const Outlook& outlook(StageId id) const;
  /// Those in force, in the order of their names. With a budget there is one group.
  const SharedLimits& shared() const;

 private:
  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

}  // namespace stockade
