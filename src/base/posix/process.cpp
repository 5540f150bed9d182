#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "base/per_thread.hpp"
#include "base/system.hpp"
#include "stockade/console.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace stockade::os {

std::uint32_t process_id() { return ::getpid(); }

bool has_ended(std::uint32_t process) { return ::kill(pid_t(process), 0) != 0 && errno == ESRCH; }

void advise_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  ::madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

void advise_populate([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  ::madvise(start, bytes, MADV_POPULATE_WRITE);
#endif
}

void release_free_memory() {
#ifdef __GLIBC__
  ::malloc_trim(0);
#endif
}

}  // namespace stockade::os

void stockade::prepare_heap() {
#ifdef __GLIBC__
  constexpr int growth = 64 << 20;
  // Setting the growth stops this limit from adapting, and it starts at a mere 128 kB.
  constexpr int least_mapped_apart = 8 << 20;
  ::mallopt(M_TOP_PAD, growth);
  ::mallopt(M_MMAP_THRESHOLD, least_mapped_apart);
#endif
}

void stockade::keep_for_thread(std::shared_ptr<void> object) {
  thread_local std::vector<std::shared_ptr<void>> kept;
  kept.push_back(std::move(object));
}
