#include "nlp/run.hpp"

#include <algorithm>
#include <cmath>

namespace hxopt::nlp {

void Run::check_time() {
  const double seconds = elapsed_seconds();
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

void Run::count_evaluations(std::size_t evaluations) {
  if (evaluations >= evaluations_left()) {
    throw Stop{"evaluations"};
  }
  // Without a time limit, the clock only paces the polling, so it need not be read on every call.
  if (settings_->seconds < kInfinity || ++count_evaluations_calls_ % 16 == 0) {
    check_time();
  }
  outcome.evaluations += evaluations;
}

void Run::rate(std::span<const double> designs) {
  // A problem with no variables has one design, which is empty.
  const std::size_t size = problem_->design_size, rows = size == 0 ? 1 : designs.size() / size;
  outputs_.resize(problem_->output_count * rows);
  problem_->rate(designs.data(), rows, outputs_.data());
  merits_.assign(rows, {.violation = 0});
  for (const auto [output, bound, defines_derived_integer] : problem_->constraints) {
    for (std::size_t i = 0; i < rows && !defines_derived_integer; ++i) {
      merits_[i].violation += bound.excess(outputs_[(output * rows) + i]);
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

const std::vector<Merit>& Run::rate_and_record(std::span<const double> designs) {
  count_evaluations(designs.size() / problem_->design_size);
  rate(designs);
  if (best() <= Merit{0, settings_->target}) {
    throw Stop{"target"};
  }
  return merits_;
}

void Run::rate_and_record_without_stop(std::span<const double> design) {
  if (evaluations_left() > 0) {
    ++outcome.evaluations;
    rate(design);
  }
}

}  // namespace hxopt::nlp
