#include "nlp/run.hpp"

#include <algorithm>
#include <cmath>

#include "model/limit.hpp"

namespace hxopt::solver {

void Run::look_at_the_clock() {
  const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
  if (seconds > settings_->seconds) {
    throw Stop{"seconds"};
  }
  if (seconds > next_poll_ && settings_->interrupted) {
    next_poll_ = seconds + 0.1;
    if (settings_->interrupted()) {
      throw Stop{"interrupt"};
    }
  }
}

void Run::spend(std::size_t evaluations) {
  if (evaluations >= left()) {
    throw Stop{"evaluations"};
  }
  if (settings_->seconds < kInfinity || ++calls_ % 16 == 0) {
    look_at_the_clock();
  }
  outcome.evaluations += evaluations;
}

void Run::rate(std::span<const double> designs) {
  const std::size_t size = problem_->design_size, rows = size == 0 ? 1 : designs.size() / size;
  outputs_.resize(problem_->output_count * rows);
  problem_->rate(designs.data(), rows, outputs_.data());
  merits_.assign(rows, {.violation = 0});
  for (const Constraint& bound : problem_->bounds) {
    const double scale = bound.sign / (bound.value == 0 ? 1 : std::abs(bound.value));
    for (std::size_t i = 0; i < rows && !bound.links_integer; ++i) {
      const double excess = scale * (bound.value - outputs_[(bound.output * rows) + i]);
      merits_[i].violation += excess <= kSearchTolerance ? 0 : excess;
    }
  }
  for (std::size_t i = 0; i < rows; ++i) {
    Merit& merit = merits_[i];
    merit.objective = problem_->sign * outputs_[i];
    merit = std::isfinite(merit.objective + merit.violation) ? merit : Merit{};
    if (outcome.history.empty() || merit < best()) {
      outcome.history.push_back({outcome.evaluations - rows + i + 1, merit});
      outcome.design.assign(designs.data() + (i * size), designs.data() + ((i + 1) * size));
    }
  }
}

const std::vector<Merit>& Run::offer(std::span<const double> designs) {
  spend(designs.size() / problem_->design_size);
  rate(designs);
  if (best() <= Merit{0, settings_->target}) {
    throw Stop{"target"};
  }
  return merits_;
}

void Run::offer_last(std::span<const double> design) {
  if (left() > 0) {
    ++outcome.evaluations;
    rate(design);
  }
}

}  // namespace hxopt::solver
