// A small pool of threads that share the rows of one batch.
#pragma once

#include <cstddef>

namespace hxopt {

constexpr int kMaxThreads = 1024;

/// HXOPT_THREADS if it is set, or else the number of CPUs that this thread may run on.
int default_threads();

/// Work on the rows [begin, end). It must not throw.
using RowWork = void (*)(const void* context, std::size_t begin, std::size_t end);

/// Covers [0, rows) in pieces of `grain` rows, on the calling thread and up to `threads` - 1
/// others. If another caller has the pool, this one works alone. Safe to use after a fork.
void parallel_rows(std::size_t rows, std::size_t grain, int threads, RowWork work,
                   const void* context);

}  // namespace hxopt
