// What a command-line program asks of its console and its process, which differs between operating
// systems.

#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "stockade/api.hpp"

namespace stockade {

/// The arguments of main() after the program's name, in UTF-8.
STOCKADE_API std::vector<std::string> program_arguments(int argc, const char* const* argv);

/// Makes stdout and stderr pass bytes unchanged, and makes a write that fails an error and not the
/// end of the process.
STOCKADE_API void prepare_streams();

/// Whether stderr is a terminal on which a line can be redrawn.
STOCKADE_API bool stderr_is_terminal();

/// The first Ctrl-C raises the flag, which must outlive the process. A second one ends the process.
STOCKADE_API void raise_on_interrupt(std::atomic<bool>& flag);

/// Whether the console was opened for this program alone, as by a double click, and closes with it.
STOCKADE_API bool has_own_console();

/// For a whole program, before it starts threads: has the heap grow in large steps, where the C
/// library offers that. It saves a system call for every few histories or tables.
STOCKADE_API void prepare_heap();

}  // namespace stockade
