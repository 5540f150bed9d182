#pragma once

#include <atomic>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/problem_log.hpp"
#include "stockade/network.hpp"

namespace stockade::model {

/// `item at location`, or the item alone at the unnamed location.
std::string stage_name(const Stage& stage);

/// The problems of one model, from any thread. A cell that the reader has refused is not blamed a
/// second time.
class Findings {
 public:
  explicit Findings(const NetworkData& data);

  void add(Problem problem, StageId id = 0);
  void error(StageId id, std::string_view column, std::string message, std::string remedy);
  void error(const Link& link, std::string message, std::string remedy);
  /// One warning for all of `ids`, placed at the first and followed by their names.
  void warn(std::span<const StageId> ids, std::string_view column, std::string_view message,
            std::string remedy, Doubt doubt = Doubt::none);

  bool has_errors() const { return has_errors_; }
  /// Whether the reader refused one of these columns, on the stage's row or as a whole.
  bool refused(StageId id, std::initializer_list<std::string_view> columns) const;
  /// Whether the reader found an error in the given table.
  bool refused_table(const std::string& file) const { return refused_tables_.contains(file); }
  /// Without those of the reader.
  std::vector<Problem> added() const { return log_.list(); }
  /// Returns the warnings, or throws InputError with everything if there is an error.
  std::vector<Problem> finish();

 private:
  std::string title_of(std::string_view column) const;

  const NetworkData& data_;
  ProblemLog log_;
  std::set<std::pair<std::size_t, std::string>> refused_cells_;
  std::set<std::string> refused_tables_;
  std::atomic<bool> has_errors_ = false;
};

}  // namespace stockade::model
