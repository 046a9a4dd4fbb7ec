// A small pool of threads that share the rows of one batch.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>

namespace hxopt {

constexpr int kMaxThreads = 1024;

/// Returns the environment variable HXOPT_THREADS if it is set, or else `usable_cpus()`.
int default_threads();

/// A function that processes the rows [begin, end). It must not throw.
using RowWork = void (*)(const void* context, std::size_t begin, std::size_t end);

/// A parallel loop over [0, rows), on the calling thread and up to `threads` - 1 others. Every
/// chunk but the last is a multiple of `grain` rows. If another caller is using the pool, this one
/// does all its work itself. Safe to use after a fork.
void parallel_rows(std::size_t rows, std::size_t grain, int threads, RowWork work,
                   const void* context);

/// Like `parallel_rows`, for any callable `work(begin, end)`. If that throws, the first exception
/// is rethrown once all threads are done.
template <class Work>
void parallel_for(std::size_t rows, std::size_t grain, int threads, const Work& work) {
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto guarded = [&](std::size_t begin, std::size_t end) noexcept {
    try {
      work(begin, end);
    } catch (...) {
      if (!failed.exchange(true)) {
        failure = std::current_exception();
      }
    }
  };
  const auto run = [](const void* context, std::size_t begin, std::size_t end) {
    (*static_cast<decltype(&guarded)>(context))(begin, end);
  };
  parallel_rows(rows, grain, threads, run, &guarded);
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace hxopt
