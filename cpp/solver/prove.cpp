#include "solver/prove.hpp"

#include <algorithm>
#include <utility>

#include "solver/multistart.hpp"

namespace hxopt::solver {

ProofOutcome prove(Problem& problem, const ProblemTraits& traits, global::Prover& prover,
                   const std::vector<double>& start, const Settings& settings,
                   const global::Options& options) {
  ProofOutcome proof;
  Run run(problem, settings);
  run.rate_and_record_without_stop(start);
  const Merit at_start = run.best();

  const auto search_from = [&](const std::vector<Point>& starts) {
    Settings local = settings;
    local.starts = {nearest_design(problem, starts.front())};
    local.restarts = false;
    local.evaluations = settings.options.evaluations_per_proof_search;
    local.seconds -= run.elapsed_seconds();
    Outcome found = search(problem, traits, local);
    const bool interrupted = found.stopped_by == "interrupt";
    if (!found.history.empty() && found.history.back().merit < run.best()) {
      run.rate_and_record_without_stop(found.design);
      proof.best = std::move(found);
    }
    if (interrupted) {
      throw nlp::Stop{"interrupt"};
    }
  };
  try {
    const global::Verdict verdict = branch_and_bound(prover, run, search_from, options);
    proof.stopped_by = verdict == global::Verdict::BoxesTooSmall ? "rounding" : "boxes";
  } catch (const nlp::Stop& stop) {
    proof.stopped_by = stop.reason;
  }

  // However it ended, the bound decides whether it is a proof.
  const double cutoff = global::cutoff_for(run.best(), options.gap);
  proof.bound = std::min(prover.bound(), cutoff);
  if (proof.bound == cutoff) {
    proof.stopped_by = "proved";
  }
  if (run.best() < at_start) {
    const bool searched = proof.best.design == run.outcome.design;
    proof.improved_by = searched ? "local search" : "enumeration";
    proof.best = searched ? proof.best : run.outcome;
  }
  return proof;
}

}  // namespace hxopt::solver
