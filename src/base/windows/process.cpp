#include "base/per_thread.hpp"
#include "base/system.hpp"
#include "base/windows/api.hpp"
#include "stockade/console.hpp"

namespace stockade::os {

std::uint32_t process_id() { return GetCurrentProcessId(); }

bool has_ended(std::uint32_t process) {
  const Handle handle(OpenProcess(SYNCHRONIZE, FALSE, process));
  if (!handle) return GetLastError() == ERROR_INVALID_PARAMETER;
  return WaitForSingleObject(handle.get(), 0) == WAIT_OBJECT_0;
}

// Large pages need a privilege that planners' accounts do not have.
void advise_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}
void advise_populate(void* /*start*/, std::size_t /*bytes*/) {}

void release_free_memory() {}

}  // namespace stockade::os

void stockade::prepare_heap() {}

void stockade::keep_for_thread(std::shared_ptr<void> object) {
  using Kept = std::vector<std::shared_ptr<void>>;
  static const DWORD slot = FlsAlloc([](void* kept) { delete static_cast<Kept*>(kept); });
  if (FlsGetValue(slot) == nullptr && FlsSetValue(slot, new Kept) == 0) throw std::bad_alloc();
  static_cast<Kept*>(FlsGetValue(slot))->push_back(std::move(object));
}
