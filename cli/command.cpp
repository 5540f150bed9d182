#include "command.hpp"

#include <algorithm>
#include <cstdio>
#include <new>
#include <sstream>
#include <utility>

#include "model_arguments.hpp"
#include "notes.hpp"
#include "stockade/console.hpp"
#include "stockade/files.hpp"
#include "stockade/threads.hpp"

namespace stockade::cli {
namespace {

std::vector<Command>& commands() {
  static std::vector<Command> all;
  return all;
}

std::atomic<bool> stop_requested{false};

int fail(ExitCode code, const ProblemError& error) {
  print_problems(error.problems());
  return code;
}

int fail(ExitCode code, const char* message) {
  print_note("error: {}\n", message);
  return code;
}

int run_action(const Action& action, const CLI::Option* threads) {
  try {
    const Watcher watcher(stop_requested);
    ExitCode code = exit_done;
    with_threads(threads != nullptr && *threads ? threads->as<int>() : 0, [&] { code = action(); });
    return code;
  } catch (const InputError& error) {
    return fail(exit_bad_input, error);
  } catch (const InfeasibleError& error) {
    return fail(exit_infeasible, error);
  } catch (const Interrupted& error) {
    return fail(exit_interrupted, error.what());
  } catch (const std::bad_alloc&) {
    return fail(exit_fault, "out of memory. Try a larger --time-step, or split the model.");
  } catch (const std::exception& error) {
    // fmt throws when stdout refuses its text, and run() reports that.
    return std::ferror(stdout) != 0 ? exit_fault : fail(exit_fault, error.what());
  }
}

int answer_parser(const CLI::App& app, const CLI::ParseError& error) {
  std::ostringstream help;
  std::ostringstream complaint;
  const int code = app.exit(error, help, complaint);
  print_text(stdout, help.str());
  print_text(stderr, complaint.str());
  return code == 0 ? exit_done : exit_bad_input;
}

int parse_and_run(const std::vector<std::string>& arguments) {
  CLI::App app("Stockade places safety stock in a supply network at the least holding cost.",
               "stockade");
  app.set_version_flag("--version", std::string("stockade ") + version());
  app.require_subcommand(0, 1);
  // On Windows a path that starts with a slash would be taken for a flag.
  app.allow_windows_style_options(false);
  std::ranges::sort(commands(), {}, &Command::position);
  std::vector<std::pair<const CLI::App*, Action>> actions;
  for (const Command& command : commands()) {
    CLI::App* subcommand = app.add_subcommand(command.name, command.summary);
    actions.emplace_back(subcommand, command.declare(*subcommand));
  }
  try {
    app.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::ParseError& error) {
    return answer_parser(app, error);
  }
  raise_on_interrupt(stop_requested);
  for (const auto& [subcommand, action] : actions) {
    if (subcommand->parsed())
      return run_action(action, subcommand->get_option_no_throw("--threads"));
  }
  print_note("{}", app.help());
  return exit_bad_input;
}

/// Text larger than the buffer is written at once, and its failure leaves only the error flag.
bool all_output_was_written() { return std::fflush(stdout) == 0 && std::ferror(stdout) == 0; }

/// A file that is dropped on the program's icon comes as its only argument.
bool is_dropped_model(const std::vector<std::string>& arguments) {
  if (arguments.size() != 1) return false;
  const std::filesystem::path path = utf8_path(arguments[0]);
  // No command's name is either.
  return (path.is_absolute() || path.has_extension()) && path_kind(path) != PathKind::absent;
}

}  // namespace

Registration::Registration(const Command& command) noexcept { commands().push_back(command); }

const std::atomic<bool>& stop_flag() { return stop_requested; }

int run(int argc, const char* const* argv) {
  prepare_heap();
  prepare_streams();
  std::vector<std::string> arguments = program_arguments(argc, argv);
  const bool opens_app = arguments.empty() ? has_own_console() : is_dropped_model(arguments);
  if (opens_app) arguments.insert(arguments.begin(), "app");
  const int code = parse_and_run(arguments);
  if (opens_app && code != exit_done && has_own_console()) {
    print_note("Press Enter to close this window.\n");
    static_cast<void>(std::getchar());
  }
  return all_output_was_written() ? code : fail(exit_fault, "cannot write to standard output");
}

}  // namespace stockade::cli
