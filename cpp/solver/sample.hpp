// A sample of random designs, from which the descents take their starts.
#pragma once

#include <cstddef>
#include <vector>

#include "search/random.hpp"
#include "solver/settings.hpp"

namespace hxopt::solver {

/// Designs are drawn evenly in the coordinates of nlp/scaled.hpp. A design's position is those
/// coordinates, scaled to the unit cube.
class Sample {
 public:
  explicit Sample(const Problem& problem) : problem_(&problem) {}

  /// Offers random designs to the run, and keeps those that can be rated. Returns their merits.
  std::vector<Merit> draw(Run& run, RandomStream& random, const MultistartOptions& options);

  [[nodiscard]] std::size_t size() const { return positions_.size() / problem_->design_size; }
  [[nodiscard]] std::vector<double> design(std::size_t index) const;
  [[nodiscard]] std::vector<double> position_of(const std::vector<double>& design) const;
  /// The sampled design that is furthest from all of the `visited` positions.
  [[nodiscard]] std::vector<double> furthest_from(
      const std::vector<std::vector<double>>& visited) const;

 private:
  /// For positions that lie one after the other.
  [[nodiscard]] std::vector<double> designs_at(std::vector<double> positions) const;

  const Problem* problem_;
  std::vector<double> positions_;  ///< one after the other
};

}  // namespace hxopt::solver
