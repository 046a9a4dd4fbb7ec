#include "backend/vector/thread_pool.hpp"

#include <algorithm>
#include <atomic>
#include <charconv>
#include <condition_variable>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <string>
#include <system_error>
#include <thread>

#include "backend/vector/cpus.hpp"
#include "util/error.hpp"

#ifndef _WIN32
#include <pthread.h>
#endif

namespace hxopt {
namespace {

/// One call of `parallel_rows`, shared by the threads that work on it.
struct Job {
  std::size_t rows;
  std::size_t grain;
  std::size_t threads;
  RowWork work;
  const void* context;
  std::atomic<std::size_t> next{0};  ///< the first row that no thread has claimed

  /// Claims and processes chunks until no rows are left, by guided self-scheduling. Chunks start
  /// large, so that threads write to different memory pages, and shrink to `grain`, so that all
  /// threads finish together.
  void run_chunks() {
    std::size_t begin = next.load();
    while (begin < rows) {
      const std::size_t grains = std::max<std::size_t>((rows - begin) / (2 * threads * grain), 1);
      const std::size_t end = std::min(begin + (grains * grain), rows);
      if (next.compare_exchange_weak(begin, end)) {
        work(context, begin, end);
        begin = next.load();
      }
    }
  }
};

class Pool {
 public:
  /// Runs a job on the calling thread and the workers, or alone if another caller has the workers.
  void run(Job& job) {
    const std::unique_lock caller_lock(caller_mutex_, std::try_to_lock);
    if (!caller_lock.owns_lock()) {
      job.run_chunks();
      return;
    }
    start_workers(job.threads - 1);
    std::unique_lock lock(mutex_);
    job_ = &job;
    workers_wanted_ = job.threads - 1;
    lock.unlock();
    posted_.notify_all();
    job.run_chunks();
    lock.lock();
    workers_wanted_ = 0;
    finished_.wait(lock, [this] { return busy_ == 0; });
  }

 private:
  /// Grows the pool to this many workers.
  void start_workers(std::size_t workers) {
    try {
      for (; workers_ < workers; ++workers_) {
        std::thread([this] { worker_loop(); }).detach();
      }
    } catch (const std::system_error&) {
      return;  // No more threads can be started, so the existing ones do the work.
    }
  }

  [[noreturn]] void worker_loop() {
    std::unique_lock lock(mutex_);
    for (;;) {
      posted_.wait(lock, [this] { return workers_wanted_ > 0; });
      --workers_wanted_;
      ++busy_;
      Job* job = job_;
      lock.unlock();
      job->run_chunks();
      lock.lock();
      if (--busy_ == 0) {
        finished_.notify_one();
      }
    }
  }

  std::mutex caller_mutex_;  // held by the one caller that uses the workers; guards workers_
  std::size_t workers_ = 0;
  std::mutex mutex_;  // guards the rest
  std::condition_variable posted_;
  std::condition_variable finished_;
  Job* job_ = nullptr;
  std::size_t workers_wanted_ = 0;  // how many more workers may join the job
  std::size_t busy_ = 0;            // how many workers are running it
};

// Never destroyed: joining threads during exit can hang. A forked child has none of the parent's
// threads and may have inherited held locks, so it abandons the pool and makes its own.
std::atomic<Pool*> shared_pool{nullptr};

#ifndef _WIN32
[[maybe_unused]] const int fork_handler =
    pthread_atfork(nullptr, nullptr, [] { shared_pool.store(nullptr); });
#endif

Pool& pool() {
  Pool* current = shared_pool.load();
  if (current == nullptr) {
    auto fresh = std::make_unique<Pool>();
    if (shared_pool.compare_exchange_strong(current, fresh.get())) {
      current = fresh.release();
    }
  }
  return *current;
}

}  // namespace

int default_threads() {
  const char* setting = std::getenv("HXOPT_THREADS");
  if (setting == nullptr || *setting == '\0') {
    return std::clamp(usable_cpus(), 1, kMaxThreads);
  }
  const std::string text = setting;
  const char* const end = text.data() + text.size();
  int threads = 0;
  if (std::from_chars(text.data(), end, threads).ptr != end || threads < 1 ||
      threads > kMaxThreads) {
    throw InputError("HXOPT_THREADS is '" + text + "'; it must be a whole number from 1 to " +
                     std::to_string(kMaxThreads));
  }
  return threads;
}

void parallel_rows(std::size_t rows, std::size_t grain, int threads, RowWork work,
                   const void* context) {
  const std::size_t useful = std::min(static_cast<std::size_t>(threads), rows / grain);
  if (useful <= 1) {
    work(context, 0, rows);
    return;
  }
  Job job{.rows = rows, .grain = grain, .threads = useful, .work = work, .context = context};
  pool().run(job);
}

}  // namespace hxopt
