// A sample of random designs, from which the descents take their starts.
#pragma once

#include <cstddef>
#include <vector>

#include "search/random.hpp"
#include "solver/settings.hpp"

namespace hxopt::solver {

/// Designs are drawn uniformly in the coordinates of nlp/scaled.hpp. A design's position is those
/// coordinates, scaled to the unit cube.
class Sample {
 public:
  explicit Sample(const Problem& problem) : problem_(&problem) {}

  /// Has the run rate random designs, and keeps those that can be rated. Returns their merits.
  std::vector<Merit> draw(Run& run, RandomStream& random, const MultistartOptions& options);

  [[nodiscard]] std::size_t size() const { return positions_.size() / problem_->design_size; }
  [[nodiscard]] std::vector<double> design(std::size_t index) const;
  [[nodiscard]] std::vector<double> position_of(const std::vector<double>& design) const;
  /// Returns the sampled design whose distance (in the 1-norm) to the nearest of the `visited`
  /// positions is largest.
  [[nodiscard]] std::vector<double> furthest_from(
      const std::vector<std::vector<double>>& visited) const;

 private:
  /// Converts positions, stored one after another, to the nearest allowed designs.
  [[nodiscard]] std::vector<double> designs_at(std::vector<double> positions) const;

  const Problem* problem_;
  std::vector<double> positions_;  ///< the positions of the kept designs, one after another
};

}  // namespace hxopt::solver
