// Passes along the links of a Network or a Graph, with a subnetwork to each thread. A visit may
// read what was left for a stage's neighbours, and write what is its own or theirs.

#pragma once

#include <exception>
#include <span>
#include <vector>

#include "base/parallel.hpp"
#include "base/prefetch.hpp"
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

inline void fetch_nothing(StageId /*id*/) {}

/// Calls `visit` with each stage, after its suppliers. A walk jumps about in memory, so `fetch` is
/// told of each stage a little earlier.
template <class Supply, class Visit, class Fetch = decltype(fetch_nothing)>
void walk_downstream(const Supply& network, const Visit& visit,
                     const Fetch& fetch = fetch_nothing) {
  for_each_subnetwork(network, [&](std::span<const StageId> stages) {
    visit_fetching(stages.begin(), stages.end(), fetch, visit);
  });
}

/// The same, with each stage after its customers.
template <class Supply, class Visit, class Fetch = decltype(fetch_nothing)>
void walk_upstream(const Supply& network, const Visit& visit, const Fetch& fetch = fetch_nothing) {
  for_each_subnetwork(network, [&](std::span<const StageId> stages) {
    visit_fetching(stages.rbegin(), stages.rend(), fetch, visit);
  });
}

}  // namespace stockade::model
