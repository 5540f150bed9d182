#include "sharing/pieces.hpp"

#include <algorithm>
#include <set>

#include "base/disjoint_sets.hpp"

namespace stockade::sharing {
namespace {

constexpr std::size_t most_stages_in_a_piece = 100;

}  // namespace

/// A stage that can move is in one piece with all its customers. Those with fewest are taken first.
std::optional<Cutting> cut_large_parts(const Parts& parts) {
  bool has_large = false;
  for (std::size_t part = 0; part < parts.size(); ++part)
    has_large = has_large || parts[part].stages.size() > 2 * most_stages_in_a_piece;
  if (!has_large) return std::nullopt;
  const Network& network = parts.usage().network();
  std::vector<StageId> order(network.order().begin(), network.order().end());
  std::ranges::stable_sort(order, {}, [&](StageId id) { return network.customers(id).size(); });
  DisjointSets sets(network.size());
  std::vector<std::size_t> sizes(network.size(), 1);
  Cutting cutting{.is_held = std::vector<bool>(network.size())};
  for (const StageId id : order) {
    std::set<StageId> leaders{sets.find(id)};
    for (const Link& link : network.customers(id)) leaders.insert(sets.find(link.customer));
    std::size_t size = 0;
    for (const StageId leader : leaders) size += sizes[leader];
    cutting.is_held[id] = leaders.size() > 1 && size > most_stages_in_a_piece;
    if (cutting.is_held[id]) continue;
    for (const StageId leader : leaders) sets.join(id, leader);
    sizes[sets.find(id)] = size;
  }
  std::map<StageId, std::size_t> places;
  for (const StageId id : network.order()) {
    const auto [place, is_new] = places.try_emplace(sets.find(id), cutting.pieces.size());
    if (is_new) cutting.pieces.emplace_back();
    cutting.pieces[place->second].push_back(id);
  }
  return cutting;
}

Choices shares_of_choices(Parts& pieces, const Parts& whole, const Choices& choices) {
  Choices shares(pieces.size());
  Times times;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    const std::vector<StageId>& stages = pieces[piece].stages;
    const auto offer = [&](const auto& time_of) {
      times.clear();
      for (const StageId id : stages) times.push_back(pieces.held_time(id).value_or(time_of(id)));
      pieces.work += 0.02 * static_cast<double>(stages.size());
      if (pieces[piece].known.contains(times) || !pieces.allows(piece, times)) return;
      shares[piece].push_back(&pieces.placement(piece, times));
    };
    offer([&](StageId id) { return pieces.centre()[id]; });
    for (const Placement* choice : choices[whole.part_of(stages.front())])
      offer([&](StageId id) { return choice->times[whole.place_of(id)]; });
  }
  return shares;
}

std::vector<Steps> service_times(const Parts& parts, std::span<Placement* const> placements) {
  std::vector<Steps> service(parts.usage().network().size());
  for (StageId id = 0; id < service.size(); ++id)
    service[id] = placements[parts.part_of(id)]->times[parts.place_of(id)];
  return service;
}

}  // namespace stockade::sharing
