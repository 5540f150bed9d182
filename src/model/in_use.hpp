#pragma once

#include <limits>

#include "stockade/network.hpp"

namespace stockade::model {

/// Which of the rarer figures some stage has. Stages are large, so it pays to skip a pass over
/// them.
struct InUse {
  bool supplier_service_time = false;
  bool history = false;
  bool current_cover = false;
  bool shortage_cost = false;
  bool forecast = false;
  bool capacity = false;
  bool unit_volume = false;

  static InUse at(const Stage& stage) {
    return {.supplier_service_time = stage.supplier_service_time > 0,
            .history = stage.history != nullptr,
            .current_cover = stage.current_is_cover,
            .shortage_cost = stage.shortage_cost.has_value(),
            .forecast = stage.forecast != nullptr,
            .capacity = stage.capacity != std::numeric_limits<double>::infinity(),
            .unit_volume = stage.unit_volume.has_value()};
  }

  void add(const InUse& other) {
    supplier_service_time |= other.supplier_service_time;
    history |= other.history;
    current_cover |= other.current_cover;
    shortage_cost |= other.shortage_cost;
    forecast |= other.forecast;
    capacity |= other.capacity;
    unit_volume |= other.unit_volume;
  }
};

}  // namespace stockade::model
