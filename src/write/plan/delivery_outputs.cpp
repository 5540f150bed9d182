#include "write/plan/delivery_outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/number_text.hpp"
#include "model/settings.hpp"
#include "model/words.hpp"
#include "simulation/verdict.hpp"
#include "study/delivery_figures.hpp"
#include "write/text_table.hpp"

namespace stockade::write {
namespace {

constexpr std::size_t stages_shown = 5;
constexpr std::size_t places_shown = 8;

Json total_json(const std::optional<Measurement>& measured) {
  const ServiceTotal unknown{0, NAN, {NAN, NAN, NAN}, 0, NAN, NAN, NAN, NAN};
  Json json{{"periods", measured ? measured->periods : 0}};
  add_service_total(json, measured ? measured->total : unknown);
  return json;
}

std::string line(std::string_view label, const std::string& text) {
  return fmt::format("{:<15}{}\n", label, text);
}

std::string service_lines(const Plan& plan, const ServiceTotal& total) {
  const Estimate& got = total.delivered;
  std::string text =
      line("Service", fmt::format("{} delivered against a target of {} (95% interval {} to {})",
                                  percent(got.value), percent(total.target), percent(got.low),
                                  percent(got.high)));
  const std::string stages = counted(total.customer_facing, "customer-facing stage");
  text += line("", total.missed == 0
                       ? fmt::format("the mean of {}, of which none is clearly short", stages)
                       : fmt::format("the mean of {}, with {} clearly short", stages,
                                     amount(static_cast<double>(total.missed))));
  const std::size_t ruled_out = plan.delivery->ruled_out.size();
  if (ruled_out > 0)
    text += line("", fmt::format("the limits rule out {}", counted(ruled_out, "target")));
  return text;
}

std::string stock_lines(const Plan& plan, const ServiceTotal& total) {
  const std::string worth =
      std::isnan(total.on_hand_value) ? "" : fmt::format("worth {}, ", amount(total.on_hand_value));
  std::string text =
      line("Stock on hand", fmt::format("{}costs {} to hold", worth, amount(total.on_hand_cost)));
  if (total.waiting_cost > 0)
    text += line("", fmt::format("{} of that is for components that wait for others",
                                 amount(total.waiting_cost)));
  if (const double allowance = study::allowance_cost(plan); allowance > 0) {
    text += line("", fmt::format("about {} of that is for demand worse than the history has shown",
                                 amount(allowance)));
  }
  if (total.backorder_cost > 0)
    text +=
        line("Backorders", fmt::format("cost {}, for a total of {}", amount(total.backorder_cost),
                                       amount(total.backorder_cost + total.on_hand_cost)));
  return text;
}

std::string start_lines(const Delivery& delivery, const ServiceTotal& tuned) {
  if (!delivery.start) return {};
  const ServiceTotal& start = delivery.start->total;
  const double extra = tuned.on_hand_cost - start.on_hand_cost;
  const std::string share =
      start.on_hand_cost > 0 ? fmt::format(" ({})", percent(std::abs(extra) / start.on_hand_cost))
                             : "";
  std::string text =
      line("Delivery costs",
           fmt::format(
               "{}{} {} than the {} for suppliers who expedite,", amount(std::abs(extra)), share,
               extra < 0 ? "less" : "more",
               delivery.start_status == Status::optimal ? "proved optimum" : "best plan found")) +
      line("", fmt::format("which {}delivers {} when they do not",
                           delivery.start_ignores_caps ? "must break the caps on stock, and " : "",
                           percent(start.delivered.value)));
  const double less_waiting = start.waiting_cost - tuned.waiting_cost;
  if (extra >= 0 || less_waiting < -extra / 4) return text;
  return text +
         line("", fmt::format(
                      "and spends {} more on parts that wait, which later orders would also save",
                      amount(less_waiting)));
}

std::string worst_service_text(const Plan& plan, const Measurement& measured) {
  TextTable table({"Least service against target", "target", "delivered", "95% interval"});
  for (const StageId id : study::least_served(plan, measured, stages_shown)) {
    const Target& target = plan.network.profile(id).target;
    const Estimate& got = simulation::delivered(measured.stages[id], target);
    table.add({plan.network.name(id), percent(target.level), percent(got.value),
               percent(got.low) + " to " + percent(got.high)});
  }
  return table.text();
}

std::string places_text(const Plan& plan, const Measurement& measured) {
  const std::vector<StockGroup> groups = study::on_hand_by_place(plan, measured);
  TextTable table({"Where the stock sits", "stages", "value", "cost", "share"});
  for (const auto& [name, total] : std::span(groups).first(std::min(groups.size(), places_shown))) {
    table.add({name.empty() ? "(no location)" : name, amount(static_cast<double>(total.stages)),
               amount(total.value), amount(total.cost),
               percent(total.cost / measured.total.on_hand_cost)});
  }
  if (groups.size() <= places_shown) return table.text();
  return fmt::format("{}  and {}\n", table.text(),
                     counted(groups.size() - places_shown, "other location"));
}

std::string late_suppliers_text(const Plan& plan, const Measurement& measured) {
  const std::string delay =
      fmt::format("{}s of delay", model::period_word(plan.network.settings()));
  const auto& start = plan.delivery->start;
  TextTable table({"Suppliers that cause lateness", "on time", delay, "before tuning"});
  for (const StageId id : study::late_suppliers(*plan.delivery, stages_shown)) {
    table.add({plan.network.name(id), percent(measured.stages[id].fill_rate.value),
               fmt::format("{:.2f}", measured.stages[id].delay_caused),
               start ? fmt::format("{:.2f}", start->stages[id].delay_caused) : "-"});
  }
  return table.text();
}

}  // namespace

std::vector<Column> delivery_columns(const Plan& plan) {
  const Network& network = plan.network;
  const Delivery& delivery = *plan.delivery;
  std::vector<Column> columns;
  const auto add = [&](const char* name, const auto& figure) {
    std::vector<double> cells(network.size(), NAN);
    for (StageId id = 0; delivery.tuned && id < cells.size(); ++id)
      cells[id] = figure(delivery.tuned->stages[id], network.profile(id));
    columns.push_back({name, std::move(cells)});
  };
  using Service = const StageService&;
  using Profile = const StageProfile&;
  for (const auto& entry : {std::pair("delivered_service", &Estimate::value),
                            std::pair("delivered_service_low", &Estimate::low),
                            std::pair("delivered_service_high", &Estimate::high)}) {
    add(entry.first, [&](Service service, Profile profile) {
      return profile.serves_demand ? simulation::delivered(service, profile.target).*entry.second
                                   : NAN;
    });
  }
  add("mean_on_hand", [](Service service, Profile) { return service.mean_on_hand.value; });
  add("mean_waiting", [](Service service, Profile) {
    return service.waiting_for_slower + service.waiting_for_late;
  });
  add("on_hand_cost",
      [](Service service, Profile profile) { return service.all_stock() * profile.holding_cost; });
  add("delay_caused", [](Service service, Profile) { return service.delay_caused; });
  columns.push_back({"unseen_allowance", delivery.unseen_allowance});
  return columns;
}

Json delivery_json(const Plan& plan) {
  const Delivery& delivery = *plan.delivery;
  const auto stage_json = [&](StageId id) {
    return Json{{"item", plan.network.stage(id).item},
                {"location", plan.network.stage(id).location}};
  };
  Json json = total_json(delivery.tuned);
  json["seed"] = plan.solver.seed;
  json["cut_short"] = delivery.cut_short;
  json["unseen_allowance_cost"] = study::allowance_cost(plan);
  json["topped_up_cost"] = delivery.topped_up_cost;
  json["start"] = total_json(delivery.start);
  json["start"]["status"] = name_of(delivery.start_status);
  json["start"]["ignores_caps"] = delivery.start_ignores_caps;
  json["start"]["cost"] = delivery.start_cost;
  Json& ruled_out = json["ruled_out"] = Json::array();
  for (const StageId id : delivery.ruled_out) {
    const Target& target = plan.network.profile(id).target;
    Json& row = ruled_out.emplace_back(stage_json(id));
    row["target"] = target.level;
    row["delivered"] =
        delivery.tuned ? simulation::delivered(delivery.tuned->stages[id], target).value : NAN;
  }
  Json& suppliers = json["late_suppliers"] = Json::array();
  for (const StageId id : study::late_suppliers(delivery, 2 * stages_shown)) {
    Json& row = suppliers.emplace_back(stage_json(id));
    row["delay_caused"] = delivery.tuned ? delivery.tuned->stages[id].delay_caused : NAN;
    row["delay_caused_at_start"] = delivery.start ? delivery.start->stages[id].delay_caused : NAN;
  }
  return json;
}

std::string delivery_text(const Plan& plan) {
  const Delivery& delivery = *plan.delivery;
  const std::string status =
      line("Status",
           fmt::format("tuned in {:.1f} s for suppliers who do not expedite{}; nothing is proved",
                       plan.seconds, delivery.cut_short ? ", and cut short" : ""));
  if (!delivery.tuned) return line("Service", "not measured") + status;
  const Measurement& measured = *delivery.tuned;
  const std::string basis =
      fmt::format("on {} that the tuning never saw, with seed {}{}",
                  counted(static_cast<std::size_t>(measured.periods),
                          model::period_word(plan.network.settings())),
                  plan.solver.seed, plan.network.has_history() ? " and history in blocks" : "");
  return service_lines(plan, measured.total) + stock_lines(plan, measured.total) +
         start_lines(delivery, measured.total) + status + line("Measured", basis) +
         worst_service_text(plan, measured) + places_text(plan, measured) +
         late_suppliers_text(plan, measured);
}

}  // namespace stockade::write
