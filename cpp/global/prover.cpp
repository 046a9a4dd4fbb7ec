#include "global/prover.hpp"

#include <map>
#include <utility>

#include "backend/vector/thread_pool.hpp"
#include "global/examine.hpp"
#include "global/pull_back.hpp"

namespace hxopt::global {
namespace {

constexpr std::size_t kBatch = 32;  // boxes taken from the heap and examined in parallel
constexpr std::size_t kPiece = 2;   // boxes that a thread takes at a time

}  // namespace

Prover::Prover(Tape tape) : tape_(std::move(tape)) {
  pull_back_limits(tape_);
  Box box;
  for (const Range& range : tape_.ranges) {
    box.sides.push_back({range.low, tape_.reads(box.sides.size()) ? range.high : range.low});
  }
  open_.push_back({-kInfinity, box});
}

double Prover::bound() const {
  return std::min({cutoff_, stuck_, open_.empty() ? kInfinity : open_.front().bound});
}

void Prover::advance(std::size_t boxes, double cutoff, int threads) {
  cutoff_ = std::min(cutoff_, cutoff);
  for (const std::size_t end = examined_ + boxes; !open_.empty() && examined_ < end;) {
    examine_batch(threads == 0 ? default_threads() : threads);
  }
}

void Prover::examine_batch(int threads) {
  std::vector<Open> batch;
  while (batch.size() < kBatch && !open_.empty() && open_.front().bound < cutoff_) {
    std::pop_heap(open_.begin(), open_.end());
    batch.push_back(std::move(open_.back()));
    open_.pop_back();
  }
  if (batch.size() < kBatch) {
    open_.clear();
  }

  // If this batch fails, its boxes are lost, and nothing is proved any more.
  const double stuck = std::exchange(stuck_, -kInfinity);
  std::vector<BoxResult> results(batch.size());
  parallel_for(batch.size(), kPiece, threads, [&](std::size_t begin, std::size_t end) {
    BoxProcessor processor(tape_);
    for (std::size_t i = begin; i < end; ++i) {
      results[i] = processor.examine(std::move(batch[i].box), cutoff_);
      results[i].work = processor.take_work();
    }
  });
  stuck_ = stuck;

  examined_ += batch.size();
  std::multimap<double, std::vector<double>> relaxed_solutions;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    BoxResult& result = results[i];
    const double bound = std::max(result.bound, batch[i].bound);
    stuck_ = result.stuck ? std::min(stuck_, bound) : stuck_;
    work_ += result.work;
    if (result.found.objective < cutoff_) {
      cutoff_ = result.found.objective;
      found_ = std::move(result.found.design);
    }
    if (result.stuck || !result.parts.empty()) {
      relaxed_solutions.emplace(bound, std::move(result.relaxed_solution));
    }
    for (Box& part : result.parts) {
      open_.push_back({bound, std::move(part)});
      std::push_heap(open_.begin(), open_.end());
    }
  }
  if (!relaxed_solutions.empty()) {
    relaxed_solutions_.clear();
  }
  for (auto& [bound, relaxed_solution] : relaxed_solutions) {
    relaxed_solutions_.push_back(std::move(relaxed_solution));
  }
}

}  // namespace hxopt::global
