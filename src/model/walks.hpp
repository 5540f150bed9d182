// Passes along the links of a Network or a Graph, with a subnetwork to each thread. A visit may
// read what was left for a stage's neighbours, and write what is its own or theirs.

#pragma once

#include <exception>
#include <span>
#include <vector>

#include "base/parallel.hpp"
#include "stockade/network.hpp"

namespace stockade::model {

/// Calls `work` with the stages of each subnetwork, suppliers first. If several calls throw, the
/// earliest subnetwork's exception is passed on, whichever thread was first.
template <class Supply, class Work>
void for_each_subnetwork(const Supply& network, const Work& work) {
  const auto all = network.subnetworks();
  std::vector<std::exception_ptr> faults(all.size());
  parallel_for(all.size(), 1, [&](std::size_t at) {
    try {
      work(std::span<const StageId>(all[at]));
    } catch (...) {
      faults[at] = std::current_exception();
    }
  });
  for (const std::exception_ptr& fault : faults) {
    if (fault) std::rethrow_exception(fault);
  }
}

/// Calls `visit` with each stage, after its suppliers.
template <class Supply, class Visit>
void walk_downstream(const Supply& network, const Visit& visit) {
  for_each_subnetwork(network, [&](std::span<const StageId> stages) {
    for (const StageId id : stages) visit(id);
  });
}

/// Calls `visit` with each stage, after its customers.
template <class Supply, class Visit>
void walk_upstream(const Supply& network, const Visit& visit) {
  for_each_subnetwork(network, [&](std::span<const StageId> stages) {
    for (auto id = stages.rbegin(); id != stages.rend(); ++id) visit(*id);
  });
}

}  // namespace stockade::model
