// Lower bounds over a box, from its linear relaxation and cutting planes.
//
// Between a curve's chord and its parallel tangent lies a band, and the relaxation starts with all
// of it. Wherever the solution lies beyond the curve on the tangent's side, another tangent cuts it
// off. So the convex parts of a model are bounded exactly with no branching, and only the gaps on
// the chords' sides remain.
#pragma once

#include <cstddef>
#include <vector>

#include "global/arithmetic/affine.hpp"
#include "global/simplex.hpp"
#include "model/measure.hpp"

namespace hxopt::global {

/// What one linearisation costs a bound.
struct RelaxationError {
  double at_solution = 0;  ///< given where the solution lies
  double at_worst = 0;     ///< if the solution were where the gap is widest
};

class Bounding {
 public:
  /// Starts on a box. Each of the limits is at most 0 at a feasible design.
  void reset(AffineForms& forms, const std::vector<AffineForm>& limits);
  void add_limit(const AffineForm& limit);

  /// When to stop adding cuts.
  struct Effort {
    int rounds;
    double worthwhile;          ///< the least gain for which another round is made
    double enough = kInfinity;  ///< a bound that need not be bettered
    /// Whether to look into the limits that the design at the solution breaks.
    bool thorough = false;
  };

  /// A lower bound on `objective` over the box's feasible designs; infinite if there are none.
  double minimise(const AffineForm& objective, const Effort& effort);

  double take_work() { return simplex_.take_work(); }

  // These describe the latest bound.

  /// The objective plus the weighted limits, which is at most the objective at a feasible design.
  [[nodiscard]] const AffineForm& lagrangian() const { return lagrangian_; }
  [[nodiscard]] const std::vector<double>& point() const { return simplex_.point(); }
  /// One for each of the forms' linearisations.
  [[nodiscard]] const std::vector<RelaxationError>& looseness() const { return looseness_; }

 private:
  struct Row {
    AffineForm form;
    std::size_t bend;  ///< that it is a tangent to, if it is one
  };

  bool solve();
  void weigh(const AffineForm& objective);
  void weigh_broken_limits(double gap);
  void assess(std::size_t k, double slope);
  double find_cuts();
  void add_cuts(double least_gain);

  AffineForms* forms_ = nullptr;
  Simplex simplex_;
  std::vector<Row> rows_;
  std::vector<std::size_t> waiting_;  ///< the rows that are not in the simplex tableau
  std::size_t limits_ = 0;            ///< the rows that `reset` was given
  AffineForm lagrangian_;
  std::vector<double> leaning_;  ///< for each unknown, how much the bound depends on it
  std::vector<RelaxationError> looseness_;
  std::vector<double> weights_;  ///< for each bend, how much the bound depends on its value

  struct Cut {
    std::size_t bend;
    double at;
    bool outside;  ///< whether `at` is beyond the bend's range, which is then what cuts it off
    double gain;
  };
  std::vector<Cut> cuts_;
};

}  // namespace hxopt::global
