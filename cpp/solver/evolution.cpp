#include "solver/evolution.hpp"

#include <algorithm>
#include <cstdint>
#include <span>

#include "nlp/scaled.hpp"

namespace hxopt::solver {
namespace {

/// Returns a discrete range unchanged, and turns a continuous one into a list of grid values.
Range grid_of(Range range) {
  constexpr int kIntervals = 200;
  if (!range.discrete()) {
    const auto [low, high] = nlp::coordinate_range(range);
    std::vector<double> values = {range.low};
    for (int i = 1; i <= kIntervals; ++i) {
      const double value = nlp::from_coordinate(range, low + ((high - low) * i / kIntervals));
      values.push_back(std::clamp(value, values.back(), range.high));
    }
    range.choices = std::move(values);
  }
  return range;
}

double value_at(const Range& grid, double index) {
  return grid.choices.empty() ? grid.low + index : grid.choices[static_cast<std::size_t>(index)];
}

}  // namespace

Evolution::Evolution(std::vector<Range> ranges, Run& run, RandomStream& random,
                     std::size_t children, std::size_t parents)
    : grids_(std::move(ranges)),
      run_(&run),
      random_(&random),
      max_parents_(parents),
      indices_(children * grids_.size()),
      designs_(indices_.size()),
      parent_draws_(children) {
  std::ranges::transform(grids_, grids_.begin(), grid_of);
}

void Evolution::breed() {
  random_->uniform(indices_);
  random_->uniform(parent_draws_);
  const std::size_t size = grids_.size();
  for (std::size_t i = 0; i < size; ++i) {
    const double count = std::min(grids_[i].count(), 0x1p62);  // so that an index fits an integer
    const double reach = std::max(0.5 * count, 2.0);
    for (std::size_t child = 0; child < parent_draws_.size(); ++child) {
      double& index = indices_[(child * size) + i];
      if (parents_.empty()) {
        index *= count;
      } else {
        const auto parent =
            static_cast<std::size_t>(parent_draws_[child] * static_cast<double>(parents_.size()));
        // x is uniform in [-1, 1). The mutation x + reach x^9 is mostly small, but has long tails.
        const double x = (2 * index) - 1, cube = x * x * x;
        index = parents_[parent].indices[i] + 0.5 + x + (reach * cube * cube * cube);
      }
      index = static_cast<double>(static_cast<std::int64_t>(std::clamp(index, 0.0, count - 1)));
      designs_[(child * size) + i] = value_at(grids_[i], index);
    }
  }
}

void Evolution::select(const std::vector<Merit>& merits, const Ranking& ranking) {
  const std::size_t size = grids_.size();
  for (std::size_t child = 0; child < merits.size(); ++child) {
    const Merit merit = ranking(merits[child]);
    if (parents_.size() >= max_parents_ && !(merit < parents_.back().merit)) {
      continue;
    }
    const auto at = std::ranges::lower_bound(parents_, merit, {}, &Member::merit);
    if (at == parents_.end() || at->merit != merit) {
      const auto child_indices = std::span(indices_).subspan(child * size, size);
      parents_.insert(at, {merit, {child_indices.begin(), child_indices.end()}});
      parents_.resize(std::min(parents_.size(), max_parents_));
    }
  }
}

std::vector<double> Evolution::evolve(std::size_t generations, bool from_the_best,
                                      const Ranking& ranking) {
  parents_.clear();
  if (from_the_best) {
    Member& best = parents_.emplace_back(Member{ranking(run_->best()), {}});
    for (std::size_t i = 0; i < grids_.size(); ++i) {
      best.indices.push_back(grids_[i].count_within(grids_[i].low, run_->outcome.design[i]) - 1);
    }
  }
  for (std::size_t generation = 0; generation < generations; ++generation) {
    breed();
    select(run_->rate_and_record(designs_), ranking);
  }
  std::vector<double> design = parents_.front().indices;
  std::ranges::transform(grids_, design, design.begin(), value_at);
  return design;
}

}  // namespace hxopt::solver
