// Computes lower bounds over a box, from its linear relaxation and cutting planes.
//
// The relaxation first replaces each convex or concave curve by the whole band between its chord
// and the parallel tangent. Wherever the solution of the linear programme (LP) lies beyond the
// curve on the tangent's side, another tangent cuts that solution off. The convex parts of a model
// are thus bounded exactly with no branching, and only the gaps between curves and chords remain.
#pragma once

#include <cstddef>
#include <vector>

#include "global/arithmetic/affine.hpp"
#include "global/simplex.hpp"
#include "model/measure.hpp"

namespace hxopt::global {

/// An estimate of how much the error of one linearisation lowers a bound.
struct RelaxationError {
  double at_solution = 0;  ///< at the LP's solution
  double at_worst = 0;     ///< if the solution lay where the linearisation's error is largest
};

/// Minimises affine forms over the linear relaxation of one box, by a cutting-plane method.
class Bounding {
 public:
  /// Starts on a new box. Each of the limits must be at most 0 at every feasible design.
  void reset(AffineForms& forms, const std::vector<AffineForm>& limits);
  /// Adds the constraint `limit` <= 0, unless its form is not finite.
  void add_limit(const AffineForm& limit);

  /// When to stop adding cuts.
  struct Effort {
    int max_rounds;   ///< the maximum number of rounds of cuts
    double min_gain;  ///< a round is made only if its cuts promise to raise the bound by more
    double target = kInfinity;  ///< the rounds stop once the bound reaches this
    /// Whether to call `adjust_for_true_violations`, which improves the choice of cuts and
    /// `errors`.
    bool adjust_sensitivities = false;
  };

  /// Returns a lower bound on `objective` over the box's feasible designs, or infinity if it proves
  /// that there are none.
  double minimise(const AffineForm& objective, const Effort& effort);

  /// Returns the effort since the last call, in the units of `Prover::work`.
  double take_work() { return simplex_.take_work(); }

  // The next three functions describe the latest call of `minimise`.

  /// The objective plus each limit times its multiplier. At a feasible design this is at most the
  /// objective.
  [[nodiscard]] const AffineForm& lagrangian() const { return lagrangian_; }
  /// The value of each noise symbol at the LP's solution.
  [[nodiscard]] const std::vector<double>& point() const { return simplex_.point(); }
  /// The error of each linearisation, in the order of `AffineForms::linearisations`.
  [[nodiscard]] const std::vector<RelaxationError>& errors() const { return errors_; }

 private:
  /// A constraint of the LP: form <= 0.
  struct Row {
    AffineForm form;
    /// For a tangent, the index of its linearisation; else `kNotATangent`.
    std::size_t linearisation;
  };

  /// Solves the LP. A row enters the tableau only once a solution violates it, which keeps the
  /// tableau small. False if the LP seems to be infeasible.
  bool solve();
  /// Sets `lagrangian_`, `sensitivities_` and `tangent_multipliers_` from the LP's multipliers.
  void form_lagrangian(const AffineForm& objective);
  /// The LP's multipliers can hide the errors that matter, because a limit may be active in the
  /// relaxation but not in the model, or the reverse. This corrects `sensitivities_` by evaluating
  /// the limits at the solution with the linearisation errors removed. A limit that is then
  /// inactive loses its multiplier, and one that is violated gets at least a nominal multiplier.
  /// `gap` is the distance from the bound to its target.
  void adjust_for_true_violations(double gap);
  /// Sets `errors_[k]`, and proposes a cut for linearisation k if one would help. `slope` is the
  /// sensitivity of the bound to that linearisation's noise symbol.
  void assess_linearisation(std::size_t k, double slope);
  /// Fills `cuts_` and `errors_`. Returns the estimated gain of all the cuts together.
  double find_cuts();
  /// Adds to the LP each proposed cut whose estimated gain exceeds `min_gain`.
  void add_cuts(double min_gain);

  AffineForms* forms_ = nullptr;
  Simplex simplex_;
  std::vector<Row> rows_;
  std::vector<std::size_t> pending_rows_;  ///< the indices of the rows that are not in the tableau
  std::size_t limit_count_ = 0;            ///< the number of rows that `reset` added
  AffineForm lagrangian_;
  std::vector<double> sensitivities_;  ///< the bound's slope in each noise symbol
  std::vector<RelaxationError> errors_;
  /// For each linearisation, the sum of the multipliers of its tangents.
  std::vector<double> tangent_multipliers_;

  /// A proposed cutting plane for one linearisation y = f(x).
  struct Cut {
    std::size_t linearisation;
    double at;  ///< the value of x at the LP's solution
    /// Whether `at` lies outside the linearisation's domain. The cut is then a bound on x, and not
    /// a tangent.
    bool outside_domain;
    double gain;  ///< the estimated rise of the bound
  };
  std::vector<Cut> cuts_;
};

}  // namespace hxopt::global
