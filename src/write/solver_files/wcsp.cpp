// toulbar2's format: a header, the domain sizes, then each cost function as its scope, its default
// cost and its exceptions. Costs are whole numbers, and the header's bound stands for "forbidden".

#include "write/solver_files/wcsp.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "formulation/names.hpp"

namespace stockade::write {
namespace {

void check_cell_count(const stock::StockModel& model) {
  double cells = 0;
  for (StageId id = 0; id < model.network().size(); ++id) {
    cells += 1.0 * model.inbound_range(id).size() * model.service_range(id).size();
  }
  if (cells <= max_wcsp_cells) return;
  throw InputError(fmt::format("the wcsp file would have {:.0f} costs, and the limit is {:.0f}",
                               cells, max_wcsp_cells),
                   "Use a larger --time-step");
}

/// A stage's cost, or what its ceiling would cost if it needs more than that.
double capped_cost(const stock::StockModel& model, StageId id, Steps inbound, Steps service) {
  const stock::StockFormula formula = model.formula(id);
  const double cost = model.cost(id, inbound, service);
  return std::isfinite(cost) ? cost : formula.holding_cost * formula.ceiling;
}

struct WholeCosts {
  int exponent = 0;
  double scale = 1;
  std::int64_t forbidden = 1;
};

/// Gives the plan in which each stage covers its own lead time about eleven digits, unless the
/// dearest plan would then come near the end of toulbar2's range.
WholeCosts choose_scale(const stock::StockModel& model) {
  double typical = 0;
  double dearest = 0;
  for (StageId id = 0; id < model.network().size(); ++id) {
    const Steps service = model.service_range(id).low;
    typical += capped_cost(model, id, model.inbound_range(id).low, service);
    dearest += capped_cost(model, id, model.inbound_range(id).high, service);
  }
  WholeCosts costs;
  if (dearest == 0) return costs;
  const double size = std::max(typical, dearest / 1e4);
  costs.exponent = std::min(10 - static_cast<int>(std::floor(std::log10(size))), 300);
  costs.scale = std::pow(10.0, costs.exponent);
  costs.forbidden += std::llround(dearest * costs.scale) + model.network().size();
  return costs;
}

class WcspWriter {
 public:
  WcspWriter(const stock::StockModel& model, const Monitor& monitor, table::OutputFile& file)
      : model_(model),
        monitor_(monitor),
        file_(file),
        layout_(model),
        costs_(choose_scale(model)) {}

  void write(Export& result) {
    const Network& network = model_.network();
    result.integer_variables = layout_.ranges.size() + layout_.mark.size();
    result.constraints = network.size() + layout_.mark.size();
    for (StageId id = 0; id < network.size(); ++id) {
      if (network.suppliers(id).size() > 1) result.constraints += network.suppliers(id).size();
    }
    result.cost_scale = costs_.scale;
    result.rounding_error = 0.5 * static_cast<double>(network.size()) / costs_.scale;
    write_header(result);
    for (StageId id = 0; id < network.size(); ++id) {
      write_stage(id);
      if (network.suppliers(id).size() > 1) write_waits(id);
    }
    std::size_t variable = layout_.ranges.size();
    for (const int digit : layout_.mark) {
      file_.write(fmt::format("1 {} {} 1\n{} 0\n", variable++, costs_.forbidden, digit));
    }
  }

 private:
  void write_header(const Export& result) {
    std::vector<int> sizes(result.integer_variables, formulation::WcspLayout::mark_base);
    std::ranges::transform(layout_.ranges, sizes.begin(), &StepRange::size);
    file_.write(fmt::format("cost_times_1e{} {} {} {} {}\n{}\n", costs_.exponent, sizes.size(),
                            std::ranges::max(sizes), result.constraints, costs_.forbidden,
                            fmt::join(sizes, " ")));
  }

  /// Calls `visit(inbound value, service value, cost)` for each cost that is not 0.
  template <class Visit>
  void for_each_cost(StageId id, const Visit& visit) const {
    const StepRange inbound = model_.inbound_range(id);
    const StepRange service = model_.service_range(id);
    for (Steps wait = inbound.low; wait <= inbound.high; ++wait) {
      if (monitor_.stop != nullptr && *monitor_.stop) throw Interrupted();
      for (Steps quote = service.low; quote <= service.high; ++quote) {
        const double cost = model_.cost(id, wait, quote);
        const std::int64_t whole =
            std::isfinite(cost) ? std::llround(cost * costs_.scale) : costs_.forbidden;
        if (whole > 0) visit((wait - inbound.low).count(), (quote - service.low).count(), whole);
      }
    }
  }

  void write_stage(StageId id) {
    const std::optional<std::size_t> inbound = layout_.inbound[id];
    std::size_t count = 0;
    for_each_cost(id, [&](int, int, std::int64_t) { ++count; });
    file_.write(inbound ? fmt::format("2 {} {} 0 {}\n", *inbound, id, count)
                        : fmt::format("1 {} 0 {}\n", id, count));
    for_each_cost(id, [&](int wait, int quote, std::int64_t cost) {
      char line[48];
      char* end = inbound ? fmt::format_to(line, FMT_COMPILE("{} "), wait) : line;
      end = fmt::format_to(end, FMT_COMPILE("{} {}\n"), quote, cost);
      file_.write({line, end});
    });
  }

  /// Eq. 3 in toulbar2's short form: `-1 >= c 0` says that the first value is at least the second
  /// plus c.
  void write_waits(StageId id) {
    for (const Link& link : model_.network().suppliers(id)) {
      const Steps offset = model_.service_range(link.supplier).low - model_.inbound_range(id).low;
      file_.write(fmt::format("2 {} {} -1 >= {} 0\n", layout_.inbound[id].value_or(0),
                              link.supplier, offset.count()));
    }
  }

  const stock::StockModel& model_;
  const Monitor& monitor_;
  table::OutputFile& file_;
  formulation::WcspLayout layout_;
  WholeCosts costs_;
};

std::vector<Column> wcsp_names(const stock::StockModel& model) {
  const double step = model.network().settings().time_step;
  std::vector<double> variables;
  std::vector<double> first_times;
  for (StageId id = 0; id < model.network().size(); ++id) {
    variables.push_back(id);
    first_times.push_back(model.service_range(id).low.count() * step);
  }
  return {{"service_time_variable", std::move(variables)},
          {"time_at_value_0", std::move(first_times)},
          {"time_step", std::vector<double>(model.network().size(), step)}};
}

}  // namespace

std::vector<Column> write_wcsp(const stock::StockModel& model, const Monitor& monitor,
                               table::OutputFile& file, Export& result) {
  check_cell_count(model);
  WcspWriter(model, monitor, file).write(result);
  return wcsp_names(model);
}

}  // namespace stockade::write
