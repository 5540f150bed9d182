#include "plan/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "base/parallel.hpp"
#include "plan/pricing.hpp"

namespace stockade::plan {
namespace {

constexpr double any_finite_cost = std::numeric_limits<double>::max();

class LimitCheck {
 public:
  explicit LimitCheck(const stock::StockModel& model)
      : model_(model), network_(model.network()), service_(network_.size()) {}

  std::vector<Steps> run() && {
    const auto is_limited = [&](StageId id) {
      return model_.service_range(id).low > Steps(0) || model_.is_capped(id);
    };
    if (indices_where(network_.size(), is_limited).empty()) return std::move(service_);
    for (const StageId id : network_.order()) settle(id);
    if (problems_.empty()) return std::move(service_);
    std::ranges::stable_sort(problems_, {}, &Problem::row);
    if (unlisted_ > 0) {
      problems_.push_back({.message = fmt::format("{} more conflicts are not listed", unlisted_),
                           .remedy = "Settle those above, and run again"});
    }
    throw InfeasibleError(std::move(problems_));
  }

 private:
  /// After a conflict it goes on as if the remedy were taken, so that all remedies work together.
  void settle(StageId id) {
    const StepRange range = model_.service_range(id);
    service_[id] = range.low;
    if (range.low > Steps(0) && range.low > model_.service_limit(id)) report_times(id);
    if (!model_.is_capped(id)) return;
    const Steps inbound = inbound_steps(network_, id, service_);
    service_[id] = shortest_time_within(model_, id, inbound, range, any_finite_cost);
    if (service_[id] <= range.high) return;
    const double least = capped_stock(id, inbound, range.high);
    service_[id] = range.low;
    while (capped_stock(id, inbound, service_[id]) > least) ++service_[id];
    report_stock(id, inbound, least);
  }

  double capped_stock(StageId id, Steps inbound, Steps service) const {
    const stock::StockFormula formula = model_.formula(id);
    return formula.capped_stock(formula.net_lead_time((inbound - service).count()),
                                model_.variance(id, inbound, service));
  }

  double periods(Steps steps) const { return model_.grid().time_at(steps).count(); }

  const char* cap_name(StageId id) const {
    return network_.stage(id).stocking ? "max_safety_stock" : "stocking";
  }

  std::string cap_text(StageId id) const {
    if (!network_.stage(id).stocking) return "stocking no";
    return fmt::format("max_safety_stock {:g}", model_.formula(id).ceiling);
  }

  std::string service_limit_text(StageId id) const {
    const std::optional<double>& limit = network_.stage(id).max_service_time;
    return limit ? fmt::format("max_service_time {:g}", *limit)
                 : "max_service_time 0 (the default for a stage with customers)";
  }

  /// The limits upstream that keep a stage waiting.
  std::string causes_of_wait(StageId id) const {
    constexpr std::size_t most_named = 8;
    std::vector<std::string> causes;
    while (causes.size() < most_named && inbound_steps(network_, id, service_) > Steps(0)) {
      id = std::ranges::max(network_.suppliers(id), {}, [&](const Link& link) {
             return service_[link.supplier];
           }).supplier;
      const bool is_minimum = service_[id] == model_.service_range(id).low;
      const double minimum = network_.stage(id).min_service_time;
      causes.push_back(fmt::format(
          "{} at {}", is_minimum ? fmt::format("min_service_time {:g}", minimum) : cap_text(id),
          fmt::format("{} (row {})", network_.name(id), network_.stage(id).row)));
      if (is_minimum) break;
    }
    return fmt::format("{}", fmt::join(causes, " and "));
  }

  void report_times(StageId id) {
    const double low = periods(model_.service_range(id).low);
    report(id, "min_service_time",
           fmt::format("no service time of {} meets both min_service_time {:g} and {} in steps of "
                       "{:g}",
                       network_.name(id), network_.stage(id).min_service_time,
                       service_limit_text(id), periods(one_step)),
           fmt::format("Raise max_service_time to {:.12g}, or lower min_service_time to {:.12g}",
                       low, periods(model_.service_limit(id))));
  }

  void report_stock(StageId id, Steps inbound, double least) {
    std::string message = fmt::format("{} has {}, but needs {} units", network_.name(id),
                                      cap_text(id), at_least(least));
    std::string remedy =
        network_.stage(id).stocking
            ? fmt::format("Raise max_safety_stock to {} units", at_least(least))
            : fmt::format("Set stocking to yes, with room for {} units", at_least(least));
    if (least == model_.formula(id).floor) {
      report(id, cap_name(id), message + " for its min_safety_stock", std::move(remedy));
      return;
    }
    if (model_.service_limit(id) <= model_.service_range(id).high) {
      message += " with " + service_limit_text(id);
    }
    if (inbound > Steps(0)) {
      message += fmt::format(", since it waits {:g} periods for supply because of {}",
                             periods(inbound), causes_of_wait(id));
    }
    // A longer promise could bring conflicts of its own to the stages below.
    const StepRange any{service_[id], Steps(2 * max_horizon_steps)};
    const Steps longer = shortest_time_within(model_, id, inbound, any, any_finite_cost);
    if (longer <= any.high && network_.customers(id).empty() &&
        network_.profile(id).customer_facing) {
      remedy += fmt::format(", or raise max_service_time to {:.12g}", periods(longer));
    }
    report(id, cap_name(id), std::move(message), std::move(remedy));
  }

  void report(StageId id, const char* column, std::string message, std::string remedy) {
    constexpr std::size_t most_conflicts = 50;
    if (problems_.size() == most_conflicts) {
      ++unlisted_;
      return;
    }
    problems_.push_back({Severity::error, network_.data().origin.stages, network_.stage(id).row,
                         column, std::move(message), std::move(remedy)});
  }

  const stock::StockModel& model_;
  const Network& network_;
  std::vector<Steps> service_;
  std::vector<Problem> problems_;
  std::size_t unlisted_ = 0;
};

}  // namespace

std::string at_least(double value) {
  if (!(value > 0)) return fmt::format("{:g}", value);
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 5);
  return fmt::format("{:.6g}", std::ceil(value / unit * (1 - 1e-14)) * unit);
}

Steps shortest_time_within(const stock::StockModel& model, StageId id, Steps inbound,
                           StepRange range, double cost) {
  Steps end = range.high + one_step;
  while (range.low < end) {
    const Steps middle = range.low + Steps((end - range.low).count() / 2);
    if (model.cost(id, inbound, middle) <= cost) {
      end = middle;
    } else {
      range.low = middle + one_step;
    }
  }
  return end;
}

std::vector<Steps> shortest_service_times(const stock::StockModel& model) {
  return LimitCheck(model).run();
}

}  // namespace stockade::plan
