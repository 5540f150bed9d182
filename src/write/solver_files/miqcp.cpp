// The paper's MIQCP. Constraint `c11_7` is Eq. 11 at the seventh stage.

#include "write/solver_files/miqcp.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formulation/breakpoints.hpp"
#include "formulation/miqcp_bounds.hpp"
#include "formulation/names.hpp"
#include "write/solver_files/lp_writer.hpp"

namespace stockade::write {
namespace {

/// The variables and constraints of one stage.
class StageRows {
 public:
  StageRows(const stock::StockModel& model, StageId id, const formulation::StageBounds& bounds,
            LpWriter& lp)
      : network_(model.network()), formula_(model.formula(id)), bounds_(bounds), lp_(lp), id_(id) {}

  /// Eq. 10. Under a service level, Eq. 8 makes the safety factor a coefficient.
  void add_cost(Expression& objective) const {
    if (formula_.floor > 0) {
      objective.add(formula_.holding_cost, name("SS"));
    } else {
      // The format halves products in an objective.
      add_stock(objective, formula_.holding_cost * (has_fill_rate() ? 2 : 1));
    }
  }

  void write(const formulation::LossChords& chords) {
    write_times();
    if (bounds_.may_need_stock()) write_deviation();
    if (has_fill_rate()) write_fill_rate(chords);
    if (formula_.floor > 0) write_floor(chords);
  }

 private:
  std::string name(const char* symbol) const { return formulation::lp_name(symbol, id_); }
  std::string name(const char* symbol, std::size_t index) const {
    return fmt::format("{}_{}", name(symbol), index + 1);
  }
  bool has_fill_rate() const { return bounds_.may_need_stock() && formula_.allowed_shortage > 0; }

  void add_stock(Expression& sum, double weight) const {
    if (has_fill_rate()) {
      sum.add_product(weight * bounds_.unit, name("K"), name("U"));
    } else if (bounds_.may_need_stock()) {
      sum.add(weight * bounds_.unit * formula_.safety_factor, name("U"));
    }
  }

  void write_times() {
    lp_.continuous(name("S"), bounds_.service);
    lp_.continuous(name("SI"), bounds_.inbound);
    lp_.continuous(name("NLT"), bounds_.net_lead_time);
    for (const Link& link : network_.suppliers(id_)) {
      const Expression wait =
          Expression().add(1, name("SI")).add(-1, formulation::lp_name("S", link.supplier));
      lp_.constrain(name("c3", link.supplier), wait, ">=", 0);
    }
    Expression lag = Expression().add(1, name("S")).add(-1, name("SI"));
    lp_.constrain(name("c4"), lag, "<=", bounds_.replenishment_time);
    lp_.constrain(name("c6"), lag.add(1, name("NLT")), ">=", bounds_.replenishment_time);
  }

  /// Eq. 11. A variance with a single step is a constant.
  void write_deviation() {
    const double unit_squared = bounds_.unit * bounds_.unit;
    const double weight = formula_.mean * formula_.mean / unit_squared;
    const bool stepped = bounds_.steps.size() > 1;
    Expression row;
    row.add(-formula_.demand_variance / unit_squared, name("NLT"));
    if (stepped) row.add(-weight, name("X"));
    row.add_product(1, name("U"), name("U"));
    lp_.continuous(name("U"), bounds_.deviation);
    lp_.constrain(name("c11"), row, ">=", stepped ? 0 : weight * bounds_.steps[0].variance);
    if (stepped) write_steps();
  }

  void write_steps() {
    Expression above = Expression().add(1, name("NLT"));
    Expression below = above;
    Expression chosen;
    Expression variance = Expression().add(1, name("X"));
    for (std::size_t index = 0; index < bounds_.steps.size(); ++index) {
      const formulation::PaperStep& step = bounds_.steps[index];
      const std::string active = name("V", index);
      lp_.binary(active);
      above.add(-step.net_lead_time.low, active);
      below.add(-step.net_lead_time.high, active);
      chosen.add(1, active);
      variance.add(-step.variance, active);
    }
    lp_.continuous(name("X"), {bounds_.steps.front().variance, bounds_.steps.back().variance});
    lp_.constrain(name("c12"), above, ">=", 0);
    lp_.constrain(name("c13"), below, "<=", 0);
    lp_.constrain(name("c14"), chosen, "=", 1);
    lp_.constrain(name("c15"), variance, "=", 0);
  }

  double largest_factor(const formulation::LossChords& chords) const {
    if (!has_fill_rate()) return bounds_.factor.high;
    return std::min(bounds_.factor.high + chords.error() + 1e-6, chords.breakpoints().back());
  }

  /// Y is the loss with its sign turned, as in the paper.
  void write_fill_rate(const formulation::LossChords& chords) {
    Expression loss = Expression().add(1, name("Y"));
    Expression chosen;
    Expression factor = Expression().add(-1, name("K"));
    for (std::size_t segment = 0; segment < chords.segments(); ++segment) {
      const std::string active = name("W", segment);
      const std::string part = name("KS", segment);
      const formulation::Interval span{chords.breakpoints()[segment],
                                       chords.breakpoints()[segment + 1]};
      lp_.binary(active);
      lp_.continuous(part, {0, span.high});
      const Expression alone = Expression().add(1, part);
      lp_.constrain(name("c17", segment), Expression(alone).add(-span.low, active), ">=", 0);
      lp_.constrain(name("c18", segment), Expression(alone).add(-span.high, active), "<=", 0);
      loss.add(chords.slope(segment), part).add(chords.intercept(segment), active);
      chosen.add(1, active);
      factor.add(1, part);
    }
    const formulation::Interval range{bounds_.factor.low, largest_factor(chords)};
    lp_.continuous(name("K"), range);
    lp_.continuous(name("Y"), {-chords.loss(range.low), -chords.loss(range.high)});
    lp_.constrain(name("c16"), loss, "=", 0);
    lp_.constrain(name("c19"), chosen, "=", 1);
    lp_.constrain(name("c20"), factor, "=", 0);
    const double weight = bounds_.unit / formula_.allowed_shortage;
    lp_.constrain(name("c21"), Expression().add_product(weight, name("U"), name("Y")), ">=", -1);
  }

  /// Not in the paper: the stock paid for is the larger of the need and `min_safety_stock`.
  void write_floor(const formulation::LossChords& chords) {
    const double most = largest_factor(chords) * bounds_.deviation.high * bounds_.unit;
    lp_.continuous(name("SS"), {formula_.floor, std::max(formula_.floor, most)});
    Expression surplus = Expression().add(1, name("SS"));
    add_stock(surplus, -1);
    lp_.constrain(name("floor"), surplus, ">=", 0);
  }

  const Network& network_;
  stock::StockFormula formula_;
  const formulation::StageBounds& bounds_;
  LpWriter& lp_;
  StageId id_;
};

/// One function serves every stage. It ends at the first tenth above the largest factor needed.
formulation::LossChords fit_chords(const stock::StockModel& model,
                                   const std::vector<formulation::StageBounds>& bounds, int count) {
  double largest = 0;
  for (StageId id = 0; id < bounds.size(); ++id) {
    if (model.formula(id).allowed_shortage > 0) largest = std::max(largest, bounds[id].factor.high);
  }
  return largest > 0 ? formulation::LossChords(count, std::floor(largest * 10 + 1) / 10)
                     : formulation::LossChords();
}

std::vector<Column> miqcp_names(const std::vector<formulation::StageBounds>& bounds) {
  std::vector<std::string> names;
  std::vector<double> units;
  for (StageId id = 0; id < bounds.size(); ++id) {
    names.push_back(formulation::lp_name("S", id));
    units.push_back(bounds[id].may_need_stock() ? bounds[id].unit : NAN);
  }
  return {{"service_time_variable", std::move(names)}, {"units_per_u", std::move(units)}};
}

}  // namespace

std::vector<Column> write_miqcp(const stock::StockModel& model, int breakpoints,
                                const Monitor& monitor, table::OutputFile& file, Export& result) {
  const std::vector<formulation::StageBounds> bounds = formulation::miqcp_bounds(model);
  const formulation::LossChords chords = fit_chords(model, bounds, breakpoints);
  LpWriter lp(file);
  Expression objective;
  for (StageId id = 0; id < bounds.size(); ++id) {
    StageRows(model, id, bounds[id], lp).add_cost(objective);
  }
  lp.minimize("Safety stock placement: the MIQCP of Achkar, Brunaud and Grossmann.", objective);
  for (StageId id = 0; id < bounds.size(); ++id) {
    if (monitor.stop != nullptr && *monitor.stop) throw Interrupted();
    StageRows(model, id, bounds[id], lp).write(chords);
  }
  const std::string mark = formulation::lp_mark(model.network());
  lp.continuous(mark, {1, 1});
  lp.constrain("mark", Expression().add(1, mark), "=", 1);
  lp.finish();
  result.constraints = lp.constraints();
  result.continuous_variables = lp.continuous_variables();
  result.integer_variables = lp.binary_variables();
  result.breakpoints = chords.breakpoints();
  result.safety_factor_error = chords.error();
  return miqcp_names(bounds);
}

}  // namespace stockade::write
