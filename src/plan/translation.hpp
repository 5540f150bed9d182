// The guaranteed-service model as a pairwise cost function network. Each service time is a
// variable, and so is the inbound service time of a stage with several suppliers. A stage's cost is
// a binary term on its (SI, S), and S(supplier) <= SI is a binary constraint (Eq. 3).

#pragma once

#include <span>
#include <vector>

#include "solver/problem.hpp"
#include "stock/stock_model.hpp"

namespace stockade::plan {

/// The stock model as the solver sees it. A stage's cost is the cost function with its id.
class Translation final : public solver::Costs {
 public:
  /// Makes one problem for each of the `subnetworks`, which list every stage after its suppliers.
  /// They and `model` must outlive it. `shortest` are the shortest service times within the limits.
  Translation(const stock::StockModel& model, std::span<const Steps> shortest,
              std::span<const std::vector<StageId>> subnetworks);
  /// Makes one problem of all the stages.
  Translation(const stock::StockModel& model, std::span<const Steps> shortest);
  Translation(const Translation&) = delete;
  Translation& operator=(const Translation&) = delete;

  std::span<const solver::Problem> problems() const { return problems_; }
  /// By stage, from the labels of each problem.
  std::vector<Steps> service_times(std::span<const solver::Labels> labels) const;

  double at(solver::CostId id, int tail, int head) const override;
  void fill(solver::CostId id, solver::End varying, std::span<const int> fixed, int first,
            std::size_t count, std::size_t stride, double* out) const override;
  std::vector<solver::Range> blocks(solver::CostId id, solver::End end,
                                    solver::Range range) const override;
  void fill_diagonals(solver::CostId id, solver::Range tail, solver::Range head,
                      double* out) const override;
  bool may_be_infinite(solver::CostId id) const override;
  void fetch(solver::CostId id) const override { model_.fetch(id); }

 private:
  void translate(std::span<const Steps> shortest);
  solver::Problem problem_of(std::span<const StageId> stages, std::span<const Steps> shortest);
  solver::Variable add_inbound_time(solver::Problem& problem,
                                    std::span<const Link> suppliers) const;

  const stock::StockModel& model_;
  std::vector<std::span<const StageId>> subnetworks_;
  std::vector<solver::Problem> problems_;
  std::vector<solver::Variable> service_;  ///< By stage, in its own problem.
};

}  // namespace stockade::plan
