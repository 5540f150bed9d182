#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "read/history/timeline.hpp"

namespace stockade::read {

/// The period column of a table. Each distinct label is kept, and later parsed, only once.
struct RowLabels {
  static constexpr std::uint32_t refused = UINT32_MAX;

  /// Reports blanks and spreadsheet errors, except on rows that are left out. Throws InputError
  /// past the limit on periods. `is_left_out` is called on several threads.
  explicit RowLabels(const Records& records,
                     const std::function<bool(std::size_t)>& is_left_out = {});

  std::vector<PeriodLabel> labels;
  std::vector<std::uint32_t> of_row;
};

}  // namespace stockade::read
