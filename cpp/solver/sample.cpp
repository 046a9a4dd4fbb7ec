#include "solver/sample.hpp"

#include <algorithm>
#include <cmath>

#include "nlp/scaled.hpp"

namespace hxopt::solver {

std::vector<double> Sample::designs_at(std::vector<double> positions) const {
  const std::size_t n = problem_->design_size;
  for (std::size_t i = 0; i < n; ++i) {
    const Range& range = problem_->variables[i].range;
    const auto [low, high] = nlp::coordinate_range(range);
    for (std::size_t at = i; at < positions.size(); at += n) {
      positions[at] =
          range.nearest(nlp::from_coordinate(range, low + (positions[at] * (high - low))));
    }
  }
  return positions;
}

std::vector<double> Sample::design(std::size_t index) const {
  const double* first = &positions_[index * problem_->design_size];
  return designs_at({first, first + problem_->design_size});
}

std::vector<double> Sample::position_of(const std::vector<double>& design) const {
  std::vector<double> position(problem_->design_size);
  for (std::size_t i = 0; i < position.size(); ++i) {
    const Range& range = problem_->variables[i].range;
    const auto [low, high] = nlp::coordinate_range(range);
    position[i] = high > low ? (nlp::to_coordinate(range, design[i]) - low) / (high - low) : 0;
  }
  return position;
}

std::vector<Merit> Sample::draw(Run& run, RandomStream& random, const MultistartOptions& options) {
  const std::size_t n = problem_->design_size;
  std::vector<Merit> kept;
  for (std::size_t drawn = 0; size() < options.min_rated_samples && drawn < options.max_samples;
       drawn += options.sample_batch) {
    const std::size_t rows =
        std::clamp<std::uint64_t>(run.evaluations_left() / 2, 1, options.sample_batch);
    std::vector<double> positions(rows * n);
    random.uniform(positions);
    const std::vector<Merit>& merits = run.rate_and_record(designs_at(positions));
    for (std::size_t row = 0; row < rows; ++row) {
      if (merits[row].violation < kInfinity) {
        kept.push_back(merits[row]);
        positions_.insert(positions_.end(), &positions[row * n], &positions[row * n] + n);
      }
    }
  }
  return kept;
}

std::vector<double> Sample::furthest_from(const std::vector<std::vector<double>>& visited) const {
  const std::size_t n = problem_->design_size;
  std::size_t chosen = 0;
  double furthest = -1;
  for (std::size_t index = 0; index < size(); ++index) {
    double nearest = kInfinity;
    for (const std::vector<double>& position : visited) {
      double distance = 0;
      for (std::size_t i = 0; i < n; ++i) {
        distance += std::abs(positions_[(index * n) + i] - position[i]);
      }
      nearest = std::min(nearest, distance);
    }
    chosen = nearest > furthest ? index : chosen;
    furthest = std::max(furthest, nearest);
  }
  return design(chosen);
}

}  // namespace hxopt::solver
