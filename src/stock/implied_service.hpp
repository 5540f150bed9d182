// The service that a given safety stock s implies at one stage under periodic review, with
// suppliers on time. With D the demand over the net lead time less its mean, the cycle service
// level is P(D <= s). The fill rate is one less the expected shortage that arises in a review over
// the mean demand in one. With an MOQ, both are averaged over the stationary inventory position.

#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/uninitialised.hpp"
#include "stockade/plan.hpp"

namespace stockade::stock {

struct ImpliedService {
  double service_level = 1;
  double fill_rate = 1;
  double service_level_without_moq = 1;
};

/// What a stage's stock delivers if its demand is normal, or else gamma with the same mean and
/// deviation. The stage must serve demand.
ImpliedService implied_service(const Network& network, StageId id, const StagePlan& planned);

/// The implied service of some stages of one network, worked out once.
class ImpliedServices {
 public:
  ImpliedServices() = default;
  ImpliedServices(const Plan& plan, std::span<const StageId> stages);

  /// Worked out afresh for any other stage, and for one whose plan has changed since.
  ImpliedService of(const Plan& plan, StageId id) const;

 private:
  struct Entry {
    std::array<double, 3> inputs{};
    ImpliedService service;
  };

  Uninitialised<Entry> entries_;
  std::vector<std::uint32_t> places_;  ///< By stage. Past the entries for one that has none.
};

}  // namespace stockade::stock
