#include "sharing/current_service.hpp"

#include <algorithm>
#include <cmath>

#include "model/shared_limits.hpp"
#include "plan/pricing.hpp"
#include "sharing/member.hpp"

namespace stockade::sharing {

double current_fill_rate(const Network& network) {
  const stock::StockModel model(network);
  const std::vector<double> weights = model::member_weights(network);
  std::vector<Steps> service(network.size());
  double shortage = 0;
  for (const StageId id : network.order()) {
    const double stock = network.stage(id).current_safety_stock.value_or(0);
    const stock::StockFormula formula = model.formula(id);
    const StepRange range = model.service_range(id);
    const Steps inbound = plan::inbound_steps(network, id, service);
    const Steps whole = inbound + Steps(static_cast<int>(std::ceil(formula.lead_steps)));
    const bool is_member = network.profile(id).group == 0U;
    service[id] = stock > 0 && !is_member ? range.low : std::clamp(whole, range.low, range.high);
    if (!is_member) continue;
    const Cover cover = Member(network, id, formula, 0)
                            .cover(formula.net_lead_time((inbound - service[id]).count()),
                                   model.variance(id, inbound, service[id]));
    if (cover.deviation == 0) continue;
    const double factor = (stock + formula.mean * cover.slack) / cover.deviation;
    shortage += weights[id] * std::min(cover.exposure * normal_loss(factor), 1.0);
  }
  return 1 - shortage;
}

}  // namespace stockade::sharing
