#include "read/network/links.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "base/huge_pages.hpp"
#include "read/values/numbers.hpp"
#include "table/text.hpp"

namespace stockade::read {
namespace {

/// Three shares typed as 0.333 pass, and are scaled to sum to 1.
constexpr double share_tolerance = 0.0015;

std::optional<StageId> find_source(const Records& records, std::size_t row, StageId customer,
                                   const StageIndex& index) {
  const ItemId item = index.item_of(customer);
  const auto stage_at = [&](std::string_view place) {
    const auto location = index.location(place);
    return location ? index.find(item, *location) : std::nullopt;
  };
  if (const table::Cell cell = records.cell(row, Field::source); cell.is_plain_name()) {
    if (const auto source = stage_at(cell.bytes())) return source;
  }
  const auto name = records.key(row, Field::source);
  if (!name) return {};
  if (const auto source = stage_at(*name)) return source;
  records.error(row, Field::source,
                fmt::format("the source {} is unknown: no stage is {}", table::quote(*name),
                            quote_key(index.stage(customer).item, *name)),
                index.suggest_location(*name, item) +
                    "Add that stage, or leave the source blank if the item is made or bought here");
  return {};
}

struct Share {
  StageId customer;
  std::optional<StageId> supplier;
  std::optional<double> share;
  std::size_t row;
};

std::vector<Share> read_shares(const Records& records, const StageIndex& index) {
  const Numbers numbers(records);
  std::vector<Share> shares;
  for (std::size_t row = 0; row < records.size(); ++row) {
    const auto share = numbers.share(row, Field::share);
    if (records.cell(row, Field::share).blank()) {
      records.error(row, Field::share, "is blank", "Enter this source's share, such as 0.6");
    }
    if (const auto customer = find_stage(records, row, index)) {
      shares.push_back({*customer, find_source(records, row, *customer, index), share, row});
    }
  }
  std::ranges::sort(shares, {}, [](const Share& each) {
    return std::tie(each.customer, each.supplier, each.row);
  });
  return shares;
}

/// Links one stage to its sources. Shares may also be percentages that sum to 100.
void link_shares(const Records& records, std::span<const Share> shares, const StageIndex& index,
                 Supply& supply) {
  double sum = 0;
  for (const Share& each : shares) sum += each.share.value_or(NAN);
  if (!std::isnan(sum) && !shares_are_whole(sum)) {
    records.error(
        std::ranges::min(shares, {}, &Share::row).row, Field::share,
        fmt::format("the shares of {} sum to {:.6g}", index.name(shares[0].customer), sum),
        "Make them sum to 1");
  }
  const double scale = std::abs(sum - 1) > 1e-12 ? sum : 1;
  const Share* previous = nullptr;
  for (const Share& each : shares) {
    if (each.supplier && previous && previous->supplier == each.supplier) {
      records.error(each.row, Field::source,
                    fmt::format("is a duplicate of row {}", records.row_number(previous->row)),
                    "Keep one row for each source of a stage");
    } else if (each.supplier && each.share != 0) {
      supply.links.push_back({*each.supplier, each.customer,
                              std::isnan(sum) ? 1 : each.share.value_or(1) / scale,
                              LinkKind::sourcing, std::uint32_t(records.row_number(each.row))});
    }
    previous = &each;
  }
}

}  // namespace

bool shares_are_whole(double sum) {
  return std::abs(sum - 1) <= share_tolerance || std::abs(sum / 100 - 1) <= share_tolerance;
}

std::optional<ItemId> find_item(const Records& records, std::size_t row, Field field,
                                const StageIndex& index) {
  if (const table::Cell cell = records.cell(row, field); cell.is_plain_name()) {
    if (const auto item = index.item(cell.bytes())) return item;
  }
  const auto name = records.key(row, field);
  if (!name) return {};
  if (const auto item = index.item(*name)) return item;
  records.error(row, field, table::quote(*name) + " is unknown: no stage has this item",
                index.suggest_item(*name) + "Add it to the stages, or correct the name");
  return {};
}

std::optional<StageId> find_stage(const Records& records, std::size_t row,
                                  const StageIndex& index) {
  const table::Cell item_cell = records.cell(row, Field::item);
  const table::Cell location_cell = records.cell(row, Field::location);
  if (!item_cell.blank() && item_cell.is_text() && location_cell.is_text()) {
    if (const auto stage = index.find(item_cell.bytes(), location_cell.bytes())) return stage;
  }
  const auto item = find_item(records, row, Field::item, index);
  const auto name = records.key(row, Field::location);
  if (!item || !name) return {};
  if (const auto location = index.location(*name)) {
    if (const auto stage = index.find(*item, *location)) return stage;
  }
  const auto stages = index.stages_of(*item);
  const std::string& item_name = index.stage(stages.front()).item;
  if (!name->empty()) {
    records.error(
        row, Field::location, quote_key(item_name, *name) + " is unknown: no stage has this key",
        index.suggest_location(*name, item) + "Add it to the stages, or correct the name");
  } else if (stages.size() == 1) {
    return stages.front();
  } else {
    records.error(row, Field::item,
                  fmt::format("{} is at {} locations", table::quote(item_name), stages.size()),
                  "Say which one in a column named location");
  }
  return {};
}

void link_sources(const Records& stages, const StageIndex& index, Supply& supply) {
  supply.has_source.resize(index.size());
  const std::vector<StageId> supplied = indices_where(
      index.size(), [&](StageId id) { return !stages.cell(id, Field::source).blank(); });
  // Room for the lines of a BOM too. What stays unused is never touched.
  reserve_huge(supply.links, supplied.size() + 4 * (index.size() - supplied.size()));
  prepare_pages(supply.links.data(), supplied.size() * sizeof(Link), true);
  supply.links.resize(supplied.size());
  constexpr StageId unknown = UINT32_MAX;
  parallel_for(supplied.size(), light_grain, [&](std::size_t at) {
    const StageId id = supplied[at];
    supply.links[at] = {find_source(stages, id, id, index).value_or(unknown), id, 1,
                        LinkKind::source, std::uint32_t(stages.row_number(id))};
  });
  for (const StageId id : supplied) supply.has_source[id] = true;
  std::erase_if(supply.links, [](const Link& link) { return link.supplier == unknown; });
}

void link_sourcing(const Records& sourcing, const StageIndex& index, Supply& supply) {
  const std::vector<Share> shares = read_shares(sourcing, index);
  std::vector<std::optional<StageId>> stated(index.size());
  for (const Link& link : supply.links) stated[link.customer] = link.supplier;
  std::vector<bool> shared(index.size());
  for (auto first = shares.begin(); first != shares.end();) {
    const StageId customer = first->customer;
    const auto last = std::find_if(first, shares.end(),
                                   [&](const Share& each) { return each.customer != customer; });
    // The stages table may name the main source, but not one that this table leaves out.
    if (const auto main = stated[customer];
        main && std::ranges::find(first, last, main, &Share::supplier) == last) {
      sourcing.error(first->row, Field::source,
                     fmt::format("{} also has the source {} in the stages table",
                                 index.name(customer), table::quote(index.stage(*main).location)),
                     "Clear the source there, or give it a share here");
    }
    link_shares(sourcing, {first, last}, index, supply);
    shared[customer] = supply.has_source[customer] = true;
    first = last;
  }
  std::erase_if(supply.links, [&](const Link& link) {
    return link.kind == LinkKind::source && shared[link.customer];
  });
}

}  // namespace stockade::read
