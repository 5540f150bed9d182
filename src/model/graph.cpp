#include "model/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "base/disjoint_sets.hpp"
#include "base/parallel.hpp"
#include "model/name_order.hpp"

namespace stockade::model {
namespace {

bool is_valid_link(const Link& link, std::size_t stages) {
  return std::max(link.supplier, link.customer) < stages && link.quantity > 0 &&
         std::isfinite(link.quantity);
}

void report_link(const Link& link, const NetworkData& data, Findings& findings) {
  if (const StageId last = std::max(link.supplier, link.customer); last >= data.stages.size()) {
    findings.error(link, fmt::format("a link names stage {}, which does not exist", last),
                   fmt::format("Use ids below {}", data.stages.size()));
    return;
  }
  findings.error(
      link,
      fmt::format("{} cannot take {} units of {}", stage_name(data.stages[link.customer]),
                  link.quantity, stage_name(data.stages[link.supplier])),
      "Enter a quantity above 0");
}

/// The model's own links if all are valid, or else those that are, which `kept` then holds.
std::span<const Link> valid_links(const NetworkData& data, Findings& findings,
                                  std::vector<Link>& kept) {
  const auto is_valid = [&](const Link& link) { return is_valid_link(link, data.stages.size()); };
  if (std::ranges::all_of(data.links, is_valid)) return data.links;
  for (const Link& link : data.links)
    is_valid(link) ? kept.push_back(link) : report_link(link, data, findings);
  return kept;
}

std::vector<StageId> places_in(std::span<const StageId> order) {
  std::vector<StageId> places(order.size());
  for (StageId index = 0; index < order.size(); ++index) places[order[index]] = index;
  return places;
}

/// A depth-first walk up the supply links that lists each stage after its suppliers.
class SupplyWalk {
 public:
  SupplyWalk(const Graph& graph, const NetworkData& data, Findings& findings)
      : graph_(graph), data_(data), findings_(findings), depth_(data.stages.size(), unseen) {
    order_.reserve(data.stages.size());
  }

  void visit(StageId start) {
    if (depth_[start] == unseen) enter(start);
    while (!path_.empty()) {
      Step& step = path_.back();
      const auto links = graph_.suppliers(step.stage);
      if (step.next == links.size()) {
        depth_[step.stage] = done;
        order_.push_back(step.stage);
        path_.pop_back();
      } else if (const Link& link = links[step.next++]; depth_[link.supplier] == unseen) {
        enter(link.supplier);
      } else if (depth_[link.supplier] != done) {
        report_cycle(link);
      }
    }
  }

  std::vector<StageId> take_order() { return std::move(order_); }
  bool found_cycle() const { return found_cycle_; }

 private:
  struct Step {
    StageId stage;
    std::size_t next;
  };
  static constexpr StageId unseen = -1;
  static constexpr StageId done = -2;

  void enter(StageId id) {
    depth_[id] = static_cast<StageId>(path_.size());
    path_.push_back({id, 0});
  }

  void report_cycle(const Link& link) {
    constexpr std::size_t longest_shown = 20;
    found_cycle_ = true;
    const std::size_t between = path_.size() - 1 - depth_[link.supplier];
    const std::string first = stage_name(data_.stages[link.supplier]);
    std::string text = first;
    for (std::size_t index = 0; index < std::min(between, longest_shown); ++index) {
      text += " -> " + stage_name(data_.stages[path_[path_.size() - 1 - index].stage]);
    }
    if (between > longest_shown) text += fmt::format(" -> ({} more)", between - longest_shown);
    findings_.error(link, fmt::format("supply runs in a cycle: {} -> {}", text, first),
                    "Remove one of these links");
  }

  const Graph& graph_;
  const NetworkData& data_;
  Findings& findings_;
  std::vector<StageId> depth_;
  std::vector<Step> path_;
  std::vector<StageId> order_;
  bool found_cycle_ = false;
};

std::vector<Link> forward_links(std::span<const Link> links, std::span<const StageId> order) {
  const std::vector<StageId> places = places_in(order);
  std::vector<Link> kept;
  std::ranges::copy_if(links, std::back_inserter(kept), [&](const Link& link) {
    return places[link.supplier] < places[link.customer];
  });
  return kept;
}

/// Each stage's connected component, named by one of its stages, and by that name their sizes.
struct Components {
  std::vector<StageId> of_stage;
  std::vector<std::uint32_t> sizes;
};

Components components_of(std::span<const Link> links, std::size_t stages) {
  DisjointSets sets(stages);
  for (const Link& link : links) sets.join(link.supplier, link.customer);
  Components components{std::vector<StageId>(stages), std::vector<std::uint32_t>(stages)};
  for (StageId id = 0; id < stages; ++id)
    ++components.sizes[components.of_stage[id] = sets.find(id)];
  return components;
}

/// Components that are small share a subnetwork with those that follow them in `order`.
std::vector<std::vector<StageId>> subnetworks_of(const Components& components,
                                                 std::span<const StageId> order) {
  constexpr std::uint32_t none = UINT32_MAX;
  std::vector<std::uint32_t> homes(order.size(), none);
  std::vector<std::vector<StageId>> subnetworks;
  std::size_t last_size = light_grain;
  for (const StageId id : order) {
    const StageId component = components.of_stage[id];
    if (homes[component] == none) {
      if (last_size >= light_grain) {
        subnetworks.emplace_back().reserve(components.sizes[component]);
        last_size = 0;
      }
      homes[component] = subnetworks.size() - 1;
      last_size += components.sizes[component];
    }
    subnetworks[homes[component]].push_back(id);
  }
  return subnetworks;
}

}  // namespace

Graph::Graph(const NetworkData& data, Findings& findings) {
  const std::size_t count = data.stages.size();
  const std::vector<StageId> by_name = stages_by_name(data, findings);
  const std::vector<StageId> rank = places_in(by_name);
  std::vector<Link> kept;
  std::span<const Link> links = valid_links(data, findings, kept);
  const auto grouped = [&](StageId Link::*end, StageId Link::*far) {
    Adjacency adjacency(links, end, count);
    adjacency.sort_and_merge(far, rank);
    return adjacency;
  };
  SupplyWalk walk(*this, data, findings);
  Components components;
  side_by_side(
      count,
      [&] {
        inbound_ = grouped(&Link::customer, &Link::supplier);
        for (const StageId id : by_name) walk.visit(id);
      },
      [&] {
        outbound_ = grouped(&Link::supplier, &Link::customer);
        components = components_of(links, count);
      });
  order_ = walk.take_order();
  subnetworks_ = subnetworks_of(components, order_);
  if (!walk.found_cycle()) return;
  links = kept = forward_links(links, order_);
  inbound_ = grouped(&Link::customer, &Link::supplier);
  outbound_ = grouped(&Link::supplier, &Link::customer);
}

}  // namespace stockade::model
