#pragma once

#include <atomic>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/network/key_index.hpp"
#include "read/values/units_of_measure.hpp"
#include "stockade/network.hpp"

namespace stockade::read {

using ItemId = std::uint32_t;
using LocationId = std::uint32_t;

/// Finds stages by name, whatever the case, spacing or Unicode form. Safe to share among threads.
class StageIndex {
 public:
  /// `stages` must outlive the index. Of stages with the same key, the first is found.
  explicit StageIndex(std::span<const Stage> stages);

  /// `[A1] Desk`, as Odoo writes a product, also finds the item `A1`.
  std::optional<ItemId> item(std::string_view name) const;
  std::optional<LocationId> location(std::string_view name) const;
  std::optional<StageId> find(ItemId item, LocationId location) const;
  std::optional<StageId> find(std::string_view item, std::string_view location) const;

  /// The unit of measure that a stage is stocked in. Empty if none is stated.
  const std::string& unit(StageId id) const { return units_.of_row(id); }
  bool has_units() const { return units_.any(); }
  void set_units(RowUnits units) { units_ = std::move(units); }

  /// One that no stage here is at.
  void add_location(std::string_view name);

  std::size_t size() const { return stages_.size(); }
  std::size_t item_count() const { return items_.size(); }
  const Stage& stage(StageId id) const { return stages_[id]; }
  ItemId item_of(StageId id) const { return item_of_[id]; }
  LocationId location_of(StageId id) const { return location_of_[id]; }
  std::span<const StageId> stages_of(ItemId item) const;
  /// The stages whose key an earlier one has.
  std::vector<StageId> repeats() const;
  /// `"item" at "location"`, for a message.
  std::string name(StageId id) const;
  /// `Did you mean "name"? `, or nothing if no name is close.
  std::string suggest_item(std::string_view name) const;
  std::string suggest_location(std::string_view name, std::optional<ItemId> item = {}) const;

 private:
  void number_items();
  void number_locations();
  bool may_search(std::size_t names) const;

  std::span<const Stage> stages_;
  RowUnits units_;
  KeyIndex items_;
  KeyIndex locations_;
  KeyIndex spellings_;  ///< Of the locations, which then need no folding.
  std::vector<LocationId> location_spelt_;
  std::vector<ItemId> item_of_;
  std::vector<LocationId> location_of_;
  std::vector<StageId> first_at_location_;
  std::vector<std::uint32_t> item_starts_;
  std::vector<StageId> by_item_;  ///< Sorted by item, location and row.
  mutable std::atomic<std::size_t> names_searched_{0};
};

/// `"item" at "location"`, or the item alone at the unnamed location.
std::string quote_key(std::string_view item, std::string_view location);

}  // namespace stockade::read
