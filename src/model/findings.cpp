#include "model/findings.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stockade::model {

std::string stage_name(const Stage& stage) {
  return stage.location.empty() ? stage.item : stage.item + " at " + stage.location;
}

Findings::Findings(const NetworkData& data) : data_(data) {
  for (const Problem& problem : data.problems) {
    if (problem.severity != Severity::error) continue;
    has_errors_ = true;
    refused_tables_.insert(problem.file);
    if (problem.file == data.origin.stages) refused_cells_.emplace(problem.row, problem.column);
  }
}

void Findings::add(Problem problem, StageId id) {
  if (problem.severity == Severity::error) has_errors_ = true;
  log_.add(std::move(problem), id);
}

std::string Findings::title_of(std::string_view column) const {
  const auto found = data_.origin.stage_columns.find(column);
  return found == data_.origin.stage_columns.end() ? std::string(column) : found->second;
}

void Findings::error(StageId id, std::string_view column, std::string message, std::string remedy) {
  if (refused(id, {column})) return;
  add({Severity::error, data_.origin.stages, data_.stages[id].row, title_of(column),
       std::move(message), std::move(remedy)},
      id);
}

void Findings::error(const Link& link, std::string message, std::string remedy) {
  const Origin& origin = data_.origin;
  const bool bom = link.kind == LinkKind::bom;
  const std::string& other = link.kind == LinkKind::source ? origin.stages : origin.sourcing;
  add({Severity::error, bom ? origin.bom : other, link.row, bom ? "component" : "source",
       std::move(message), std::move(remedy)});
}

void Findings::warn(std::span<const StageId> ids, std::string_view column, std::string_view message,
                    std::string remedy, Doubt doubt) {
  if (ids.empty()) return;
  const std::size_t shown = std::min<std::size_t>(ids.size(), 5);
  std::string names;
  for (const StageId id : ids.first(shown)) {
    names += (names.empty() ? "" : ", ") + stage_name(data_.stages[id]);
  }
  if (ids.size() > shown) names += fmt::format(" and {} more", ids.size() - shown);
  add({Severity::warning, data_.origin.stages, data_.stages[ids.front()].row, title_of(column),
       fmt::format("{}: {}", message, names), std::move(remedy), doubt});
}

bool Findings::refused(StageId id, std::initializer_list<std::string_view> columns) const {
  if (refused_cells_.empty()) return false;
  return std::ranges::any_of(columns, [&](std::string_view column) {
    return refused_cells_.contains({data_.stages[id].row, title_of(column)}) ||
           refused_cells_.contains({0, title_of(column)});
  });
}

std::vector<Problem> Findings::finish() {
  std::vector<Problem> problems = data_.problems;
  std::ranges::move(added(), std::back_inserter(problems));
  if (has_errors_) throw InputError(std::move(problems));
  return problems;
}

}  // namespace stockade::model
