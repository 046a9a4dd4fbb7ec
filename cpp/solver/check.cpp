#include "solver/check.hpp"

#include <algorithm>
#include <cmath>

namespace hxopt::solver {
namespace {

constexpr double kGap = 0.9e-4;
constexpr double kMostWork = 1e9;  // about a second
constexpr std::size_t kLeadsPerBatch = 4;

}  // namespace

bool check_against_bounds(global::Prover& prover, Run& run, Branching& tree) {
  const auto cutoff = [&] {
    const Merit best = run.best();
    return best.violation > 0 ? kInfinity : best.objective - (kGap * std::abs(best.objective));
  };
  while (prover.open() > 0 && prover.work() < kMostWork) {
    run.look_at_the_clock();
    prover.advance(1, cutoff(), 1);
    if (!prover.found().empty()) {
      run.offer(prover.found());
    }
    // The first few boxes are too large for their solutions to say much.
    const auto& leads = prover.leads();
    for (std::size_t i = 0; i < std::min(leads.size(), kLeadsPerBatch) && prover.examined() > 4;
         ++i) {
      tree.follow(leads[i]);
    }
  }
  run.outcome.checked = prover.bound() >= cutoff();
  return run.outcome.checked || prover.open() == 0;
}

}  // namespace hxopt::solver
