// On formulas of a few megabytes, a fifth of a run goes to the page faults of arrays that are made and freed.
#pragma once

#include <cstdint>
#include <cstdlib>

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace symbreak {

// Keeps freed memory for reuse, in huge pages where the system has them. This changes the whole process, so
// only the commands call it. It does nothing under a limit on memory, which the reserve would count against.
inline void tune_heap() {
#ifdef M_TOP_PAD
  constexpr int kReserve = 128 << 20, kLargestBlock = 16 << 20, kHugePage = 2 << 20;
  for (auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit; getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  mallopt(M_MMAP_THRESHOLD, kLargestBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * kReserve);
  mallopt(M_TOP_PAD, kReserve);
  const uintptr_t start = reinterpret_cast<uintptr_t>(sbrk(0)) / kHugePage * kHugePage + kHugePage;
  void* volatile block = std::malloc(kLargestBlock / 2);  // makes the heap grow
  std::free(block);
  if (const auto end = reinterpret_cast<uintptr_t>(sbrk(0)); end > start)
    madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
#endif
}

}  // namespace symbreak
