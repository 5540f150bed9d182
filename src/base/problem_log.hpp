#pragma once

#include <cstddef>
#include <map>
#include <mutex>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "stockade/error.hpp"
#include "stockade/options.hpp"

namespace stockade {

/// Collects problems from any thread. It keeps the first rows of each column and counts the rest,
/// so a million bad rows give a list that can be read, and always the same one.
class ProblemLog {
 public:
  static constexpr std::size_t listed_a_column = 50;

  /// `place` orders problems of one column and row, for those that come from several threads.
  void add(Problem problem, std::size_t place = 0);
  void warn(Problem problem);
  /// A warning that the input may be misread, or that a table is ignored as unfit.
  void doubt(Problem problem, Doubt doubt = Doubt::reading);
  /// Turns the errors in a file into `Doubt::unfit` warnings, and returns whether there were any.
  /// With a `column`, only those in it.
  bool excuse(const std::string& file, const std::string& column = {});
  bool has_errors() const;
  bool has_errors_in(const std::string& file) const;
  /// By file, in the order of reading, and then by row: a cause comes before what follows from it.
  std::vector<Problem> list() const;

 private:
  struct Group {
    std::multimap<std::pair<std::size_t, std::size_t>, Problem> by_row;
    std::size_t unlisted = 0;
    Doubt unlisted_doubt = Doubt::none;
  };

  mutable std::mutex mutex_;
  std::map<std::tuple<std::string, std::string, Severity>, Group> groups_;
  std::map<std::string, std::size_t> file_order_;
  bool has_errors_ = false;
};

/// Makes errors of the doubts that the options do not allow, and returns whether there were any.
bool refuse_doubts(std::span<Problem> problems, const ModelOptions& options);

}  // namespace stockade
