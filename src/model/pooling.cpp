#include "model/pooling.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cmath>
#include <iterator>
#include <utility>

#include "model/walks.hpp"

namespace stockade::model {
namespace {

std::vector<double> successor_variances(const Graph& graph, std::span<const double> own) {
  std::vector<double> variance(own.begin(), own.end());
  walk_upstream(graph, [&](StageId id) {
    for (const Link& link : graph.customers(id)) {
      variance[id] += link.quantity * link.quantity * variance[link.customer];
    }
  });
  return variance;
}

/// One stage's variance, by a pass over the whole network.
double swept_variance(const Graph& graph, std::span<const double> own, StageId hub) {
  std::vector<double> units(own.size());
  units[hub] = 1;
  double variance = 0;
  for (const StageId id : graph.order()) {
    if (units[id] == 0) continue;
    variance += units[id] * units[id] * own[id];
    for (const Link& link : graph.customers(id)) units[link.customer] += units[id] * link.quantity;
  }
  return variance;
}

/// A few stages that feed very many others, with everything upstream of them. Waiting for such a
/// stage would keep every demand below it apart, so each gets a pass of its own.
std::vector<StageId> find_hubs(const Graph& graph) {
  constexpr std::size_t many_customers = 256;
  constexpr std::size_t most_hubs = 32;
  const auto feeds_many = [&](StageId id) { return graph.customers(id).size() >= many_customers; };
  if (indices_where(graph.order().size(), feeds_many).empty()) return {};
  std::vector<StageId> candidates;
  std::ranges::copy_if(graph.order(), std::back_inserter(candidates), feeds_many);
  std::ranges::stable_sort(candidates, std::greater(),
                           [&](StageId id) { return graph.customers(id).size(); });
  std::vector<StageId> hubs;
  const auto include = [&](StageId id) {
    if (hubs.size() <= most_hubs && std::ranges::count(hubs, id) == 0) hubs.push_back(id);
  };
  for (const StageId candidate : candidates) {
    const std::size_t before = hubs.size();
    include(candidate);
    for (std::size_t next = before; next < hubs.size(); ++next) {
      for (const Link& link : graph.suppliers(hubs[next])) include(link.supplier);
    }
    if (hubs.size() > most_hubs) hubs.resize(before);
  }
  return hubs;
}

/// Writes each stage's demand as a sum of independent parts, from the customers up. Parts that
/// only one stage still holds can never meet again by another path, so they fold into one. That
/// keeps the sums short in chains and trees, whatever their size.
class ExactPooling {
 public:
  /// `stages` are a subnetwork. `places` is for this to use, at their ids.
  ExactPooling(const Graph& graph, std::span<const StageId> stages, std::span<std::uint32_t> places)
      : graph_(graph), stages_(stages), places_(places), states_(stages.size()) {
    for (std::uint32_t place = 0; place < stages.size(); ++place) places[stages[place]] = place;
  }

  /// Turns the stages' own variances into pooled ones, except at the hubs.
  void pool_all(const std::vector<bool>& is_hub, std::span<double> variances) {
    for (auto place = static_cast<std::uint32_t>(stages_.size()); place-- > 0;) {
      const StageId id = stages_[place];
      if (is_hub[id]) continue;
      for (const Link& link : graph_.suppliers(id))
        states_[place].readers += is_hub[link.supplier] ? 0 : 1;
      variances[id] = pool(place, variances[id]);
    }
  }

 private:
  struct Part {
    std::uint32_t source;  ///< The place of the stage where the part was formed.
    double sd;
  };

  struct State {
    boost::container::small_vector<Part, 1> sum;
    std::uint32_t readers = 0;  ///< Suppliers that have yet to read the sum.
    std::uint32_t holders = 0;  ///< Sums that hold the part that was formed here.
    double gathered = 0;        ///< Of that part, for the stage in hand.
  };

  double pool(std::uint32_t place, double own) {
    touched_.clear();
    for (const Link& link : graph_.customers(stages_[place])) gather(link);
    State& state = states_[place];
    double folded = own;
    double shared = 0;
    for (const std::uint32_t source : touched_) {
      const double sd = std::exchange(states_[source].gathered, 0);
      const bool is_shared = states_[source].holders > 0;
      (is_shared ? shared : folded) += sd * sd;
      if (is_shared && state.readers > 0) state.sum.push_back({source, sd});
    }
    if (folded > 0 && state.readers > 0) state.sum.push_back({place, std::sqrt(folded)});
    for (const Part& part : state.sum) ++states_[part.source].holders;
    return folded + shared;
  }

  void gather(const Link& link) {
    State& customer = states_[places_[link.customer]];
    const bool last = --customer.readers == 0;
    for (const Part& part : customer.sum) {
      State& source = states_[part.source];
      if (source.gathered == 0) touched_.push_back(part.source);
      source.gathered += link.quantity * part.sd;
      if (last) --source.holders;
    }
    if (!last || customer.sum.size() < 2) return;
    customer.sum.clear();
    customer.sum.shrink_to_fit();
  }

  const Graph& graph_;
  std::span<const StageId> stages_;
  std::span<const std::uint32_t> places_;
  std::vector<State> states_;
  std::vector<std::uint32_t> touched_;
};

}  // namespace

std::vector<double> pooled_variances(const Graph& graph, std::span<const double> own,
                                     Pooling pooling) {
  if (pooling == Pooling::successor) return successor_variances(graph, own);
  std::vector<double> variances(own.begin(), own.end());
  std::vector<bool> is_hub(own.size());
  for (const StageId hub : find_hubs(graph)) {
    is_hub[hub] = true;
    variances[hub] = swept_variance(graph, own, hub);
  }
  std::vector<std::uint32_t> places(own.size());
  for_each_subnetwork(graph, [&](std::span<const StageId> stages) {
    ExactPooling(graph, stages, places).pool_all(is_hub, variances);
  });
  return variances;
}

}  // namespace stockade::model
