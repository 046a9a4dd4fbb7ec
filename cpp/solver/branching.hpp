// Nonlinear branch and bound on discrete variables, such as counts and stock sizes. It is a
// heuristic, since it treats local optima as if they were lower bounds.
//
// A discrete variable is first relaxed to a continuous one. If a descent (one run of the SQP)
// leaves it between two allowed values, one branch bounds it above by the lower value and the other
// bounds it below by the upper value. A branch is pruned once it cannot beat the best design.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "nlp/sqp.hpp"
#include "solver/settings.hpp"

namespace hxopt::solver {

using nlp::Descent, nlp::ScaledProblem;

class Branching {
 public:
  Branching(ScaledProblem& scaled, Run& run, const Options& options, std::size_t max_descents);

  /// Descends from a point, and then dives: follows the more promising branch at each split, and
  /// leaves the other open for `finish`. Returns the end of the first descent. That descent is
  /// abandoned near any of `known_optima`; if it is not abandoned, its end is added to them.
  Descent start_from(Descent descent, const Box& box, std::vector<Point>& known_optima);

  /// Returns starts from which to look for another optimum in the box. See nlp/probes.cpp.
  std::vector<Point> probe_starts(const Descent& optimum, const Box& box) {
    return sqp_.probe_starts(optimum, box);
  }

  /// Works through the open branches, the most promising first.
  void finish();

  /// Runs a whole search from a design or a point. Each variable with a list of choices is
  /// restricted to the choices on either side of its value there.
  void search_around(const std::vector<double>& point);

  /// The best descent that has ended on allowed values.
  [[nodiscard]] const Descent& best() const { return best_; }
  /// See `Sqp::latest_point`.
  [[nodiscard]] const Point& latest_point() const { return sqp_.latest_point(); }
  /// Whether a descent got stuck, or a branch ended far from its new bound. Either is a sign that
  /// the optimum may have been missed.
  [[nodiscard]] bool saw_nonconvexity() const { return sqp_.got_stuck() || branch_left_its_bound_; }
  /// Whether another descent may start. If not, it records whether the cap of `max_descents` or
  /// `reserve_evaluations` forbade it.
  bool may_descend();
  /// Whether the cap on descents has kept one from starting.
  [[nodiscard]] bool reached_descent_cap() const { return reached_cap_; }
  /// Starts no descent once fewer than this many evaluations are left of the budget.
  void reserve_evaluations(std::uint64_t evaluations) { reserve_ = evaluations; }
  /// Whether the reserve has ever kept a descent from starting.
  [[nodiscard]] bool reached_evaluation_reserve() const { return reached_reserve_; }

 private:
  struct Branch {
    std::shared_ptr<const Descent> parent;
    Box box;
    std::size_t variable;   ///< the variable that was split
    std::size_t direction;  ///< 0 for the down branch, 1 for the up branch
    double distance;        ///< from the parent's value to the new bound, in scaled coordinates

    bool operator<(const Branch& other) const { return parent->merit > other.parent->merit; }
  };

  /// The observed rises of the objective per unit of distance, for one variable and direction.
  struct PseudoCost {
    double sum = 0;
    double count = 0;
  };

  /// The scaled objective that a branch must beat. It is infinite while no design is feasible.
  [[nodiscard]] double cutoff() const;
  /// Whether branching from a descent with this merit could improve on the best design.
  [[nodiscard]] bool is_promising(const Merit& merit) const;
  /// Estimates from the pseudo-costs how much a branch will raise the objective.
  [[nodiscard]] double expected_rise(std::size_t variable, std::size_t direction,
                                     double distance) const;
  /// Pseudo-cost branching: splits the fractional variable with the largest product of its two
  /// expected rises. The branch with the smaller rise comes first. Returns nothing if no variable
  /// is fractional.
  [[nodiscard]] std::optional<std::array<Branch, 2>> split(const Descent& descent,
                                                           const Box& box) const;
  /// Descends within a branch from its parent's end, and updates the pseudo-costs.
  Descent solve(const Branch& branch);
  /// Rates every design of a box, if that is quicker than branching. Returns whether it did.
  bool enumerate(const Box& box);
  /// Follows the more promising branch until it is pruned or yields a design.
  void dive(Descent descent, Box box);
  /// Takes a descent that ended on allowed values, or within rounding of them. Fixes the discrete
  /// variables at exactly those values, and records the design in the run if it is the best.
  void accept(Descent descent, Box box);

  ScaledProblem* scaled_;
  Run* run_;
  const BranchingOptions* options_;
  nlp::Sqp sqp_;
  std::size_t descents_left_;
  std::uint64_t reserve_ = 0;
  bool reached_cap_ = false;
  bool reached_reserve_ = false;
  bool branch_left_its_bound_ = false;  ///< a branch has ended far from its new bound
  Descent best_;
  std::vector<Branch> open_;  ///< a heap, with the best parent on top
  std::vector<std::array<PseudoCost, 2>> pseudo_costs_;
  std::vector<Merit> root_merits_;  ///< the merits of the optima that have been branched from
};

}  // namespace hxopt::solver
