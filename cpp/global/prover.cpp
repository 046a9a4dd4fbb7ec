#include "global/prover.hpp"

#include <map>
#include <utility>

#include "backend/vector/thread_pool.hpp"
#include "global/box_processor.hpp"
#include "global/limit_propagation.hpp"

namespace hxopt::global {
namespace {

/// The number of boxes that are taken from the heap and examined in parallel.
constexpr std::size_t kBatchSize = 32;
/// The smallest number of boxes that a thread takes at a time.
constexpr std::size_t kBoxesPerChunk = 2;

}  // namespace

Prover::Prover(Tape tape) : tape_(std::move(tape)) {
  propagate_limits_backwards(tape_);
  Box box;
  // A variable that nothing depends on is fixed at its lower end.
  for (const Range& range : tape_.ranges) {
    box.variables.push_back(
        {range.low, tape_.depends_on(box.variables.size()) ? range.high : range.low});
  }
  open_.push_back({-kInfinity, box});
}

double Prover::bound() const {
  return std::min({cutoff_, unsplittable_bound_, open_.empty() ? kInfinity : open_.front().bound});
}

void Prover::advance(std::size_t boxes, double cutoff, int threads) {
  cutoff_ = std::min(cutoff_, cutoff);
  for (const std::size_t end = examined_ + boxes; !open_.empty() && examined_ < end;) {
    examine_batch(threads == 0 ? default_threads() : threads);
  }
}

void Prover::examine_batch(int threads) {
  std::vector<OpenBox> batch;
  while (batch.size() < kBatchSize && !open_.empty() && open_.front().bound < cutoff_) {
    std::pop_heap(open_.begin(), open_.end());
    batch.push_back(std::move(open_.back()));
    open_.pop_back();
  }
  if (batch.size() < kBatchSize) {
    open_.clear();  // any box that is left cannot beat the cutoff
  }

  // If an exception ends this batch, its boxes are lost. The bound must then stay at -infinity.
  const double saved_bound = std::exchange(unsplittable_bound_, -kInfinity);
  std::vector<BoxResult> results(batch.size());
  parallel_for(batch.size(), kBoxesPerChunk, threads, [&](std::size_t begin, std::size_t end) {
    BoxProcessor processor(tape_);
    for (std::size_t i = begin; i < end; ++i) {
      results[i] = processor.examine(std::move(batch[i].box), cutoff_);
      results[i].work = processor.take_work();
    }
  });
  unsplittable_bound_ = saved_bound;

  examined_ += batch.size();
  std::multimap<double, std::vector<double>> relaxed_solutions;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    BoxResult& result = results[i];
    const double bound = std::max(result.bound, batch[i].bound);
    unsplittable_bound_ =
        result.unsplittable ? std::min(unsplittable_bound_, bound) : unsplittable_bound_;
    work_ += result.work;
    if (result.best_design.objective < cutoff_) {
      cutoff_ = result.best_design.objective;
      best_design_ = std::move(result.best_design.design);
    }
    if (result.unsplittable || !result.children.empty()) {
      relaxed_solutions.emplace(bound, std::move(result.relaxed_solution));
    }
    for (Box& child : result.children) {
      open_.push_back({bound, std::move(child)});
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
