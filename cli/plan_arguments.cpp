#include "plan_arguments.hpp"

#include <utility>

#include "model_arguments.hpp"
#include "written_files.hpp"

namespace stockade::cli {
namespace {

/// The system frees a process's memory far sooner than the destructors of a large model do.
void keep_until_exit(const Plan& plan) {
  using Kept = std::pair<Network, decltype(plan.model)>;
  // Volatile, so that it is stored and a leak checker finds it.
  [[maybe_unused]] static const Kept* const volatile kept = new Kept(plan.network, plan.model);
}

}  // namespace

PlanArguments::PlanArguments(CLI::App& app) {
  output_.declare(app, app.get_name() == "plan" ? "plan.csv, erp.csv and summary.json"
                                                : "plan.csv and summary.json");
  app.add_flag("--report", files_.report, "Write report.html, to DIR or the current folder");
  app.add_flag("--xlsx", files_.xlsx, "Write plan.xlsx, to DIR or the current folder");
  app.add_flag("--erp", files_.erp, "Write erp.csv, to DIR or the current folder");
}

void PlanArguments::prepare(const Network& network, bool with_curve) {
  files_.tables = !output_.folder.empty();
  files_.page = {.curve = with_curve, .monitor = {.stop = &stop_flag()}};
  paths_ = check_outputs(network, output_.folder, files_);
}

ExitCode PlanArguments::write_and_print(const Plan& plan) const {
  set_activity("Writing");
  print_problems(plan.warnings);
  const Explanation explained(plan);
  write_outputs(explained, output_.folder, files_);
  if (files_.tables) {
    warn_of_stale_files(output_, paths_,
                        {{"report.html", "Add --report"},
                         {"plan.xlsx", "Add --xlsx"},
                         {"erp.csv", "Add --erp"},
                         {"targets.csv", "Add a forecast"}});
  }
  output_.print(explained);
  list_written(output_, paths_);
  keep_until_exit(plan);
  return stop_flag() ? exit_interrupted : exit_done;
}

}  // namespace stockade::cli
