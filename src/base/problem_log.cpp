#include "base/problem_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace stockade {
namespace {

/// A wide table has thousands of columns. Past this many, they share one group.
constexpr std::size_t most_groups = 200;

}  // namespace

void ProblemLog::add(Problem problem, std::size_t place) {
  const std::scoped_lock lock(mutex_);
  has_errors_ |= problem.severity == Severity::error;
  file_order_.try_emplace(problem.file, file_order_.size());
  std::tuple key(problem.file, problem.column, problem.severity);
  if (groups_.size() >= most_groups && !groups_.contains(key)) std::get<1>(key).clear();
  Group& group = groups_[key];
  const std::size_t row = problem.row;
  group.by_row.emplace(std::pair(row, place), std::move(problem));
  if (group.by_row.size() <= listed_a_column) return;
  const auto last = std::prev(group.by_row.end());
  group.unlisted_doubt = std::max(group.unlisted_doubt, last->second.doubt);
  group.by_row.erase(last);
  ++group.unlisted;
}

void ProblemLog::warn(Problem problem) {
  problem.severity = Severity::warning;
  add(std::move(problem));
}

void ProblemLog::doubt(Problem problem, Doubt doubt) {
  problem.doubt = doubt;
  warn(std::move(problem));
}

bool ProblemLog::excuse(const std::string& file, const std::string& column) {
  std::vector<Problem> errors;
  {
    const std::scoped_lock lock(mutex_);
    const auto is_error = [](const auto& entry) {
      return std::get<2>(entry.first) == Severity::error;
    };
    const auto is_excused = [&](const auto& entry) {
      return is_error(entry) && std::get<0>(entry.first) == file &&
             (column.empty() || std::get<1>(entry.first) == column);
    };
    for (const auto& entry : groups_) {
      if (!is_excused(entry)) continue;
      for (const auto& [row, problem] : entry.second.by_row) errors.push_back(problem);
    }
    std::erase_if(groups_, is_excused);
    has_errors_ = std::ranges::any_of(groups_, is_error);
  }
  for (const Problem& error : errors) doubt(error, Doubt::unfit);
  return !errors.empty();
}

bool ProblemLog::has_errors() const {
  const std::scoped_lock lock(mutex_);
  return has_errors_;
}

bool ProblemLog::has_errors_in(const std::string& file) const {
  const std::scoped_lock lock(mutex_);
  return std::ranges::any_of(groups_, [&](const auto& entry) {
    return std::get<0>(entry.first) == file && std::get<2>(entry.first) == Severity::error;
  });
}

std::vector<Problem> ProblemLog::list() const {
  const std::scoped_lock lock(mutex_);
  std::vector<Problem> problems;
  for (const auto& [key, group] : groups_) {
    for (const auto& [row, problem] : group.by_row) problems.push_back(problem);
  }
  std::ranges::stable_sort(problems, {}, [&](const Problem& problem) {
    return std::pair(file_order_.at(problem.file), problem.row);
  });
  for (const auto& [key, group] : groups_) {
    if (group.unlisted == 0) continue;
    const auto& [file, column, severity] = key;
    problems.push_back({.severity = severity,
                        .file = file,
                        .column = column,
                        .message = fmt::format("{} more problems are not listed", group.unlisted),
                        .remedy = "Correct those above, and check again",
                        .doubt = group.unlisted_doubt});
  }
  return problems;
}

bool refuse_doubts(std::span<Problem> problems, const ModelOptions& options) {
  const bool strict = options.strict.value_or(false);
  bool any = false;
  for (Problem& problem : problems) {
    const bool is_unfit = problem.doubt == Doubt::unfit && options.refuse_unfit;
    if (!is_unfit && (!strict || problem.doubt == Doubt::none)) continue;
    problem.severity = Severity::error;
    any = true;
  }
  return any;
}

}  // namespace stockade
