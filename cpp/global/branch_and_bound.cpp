#include "global/branch_and_bound.hpp"

#include <cmath>

namespace hxopt::global {

double cutoff_for(const nlp::Merit& best, double gap) {
  return best.violation > 0 ? kInfinity : best.objective - (gap * std::abs(best.objective));
}

Verdict branch_and_bound(Prover& prover, nlp::Run& run, const LocalSearch& search,
                         const Options& options) {
  const auto cutoff = [&] { return cutoff_for(run.best(), options.gap); };
  for (std::size_t next_search = options.boxes_before_first_search;;) {
    prover.advance(options.boxes_per_round, cutoff(), options.threads);
    if (const std::vector<double> design = prover.take_enumerated_design(); !design.empty()) {
      run.rate_and_record_without_stop(design);
    }
    const bool search_is_due = prover.examined() >= next_search || prover.open_box_count() == 0;
    if (search_is_due && prover.bound() < cutoff() && !prover.relaxed_solutions().empty()) {
      search(prover.relaxed_solutions());
      next_search = options.search_spacing_factor * prover.examined();
    }
    if (prover.bound() >= cutoff()) {
      return Verdict::Proved;
    }
    if (prover.open_box_count() == 0) {
      return Verdict::BoxesTooSmall;
    }
    run.check_time();
    if (prover.open_box_count() > options.max_open_boxes || prover.work() >= options.max_work ||
        static_cast<double>(prover.examined()) >= options.max_boxes) {
      return Verdict::GaveUp;
    }
    if (const auto [violation, objective] = run.best(); options.progress) {
      const bool has_gap = violation == 0 && objective != 0;
      options.progress(has_gap ? (objective - prover.bound()) / std::abs(objective) : kInfinity);
    }
  }
}

}  // namespace hxopt::global
