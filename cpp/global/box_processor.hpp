// Processes one node of the spatial branch and bound: bounding, bound tightening and branching.
//
// The cutoff is the objective that a design must beat to be of interest. Bound tightening removes
// only points that violate a limit or cannot beat the cutoff, so no feasible design with an
// objective below the cutoff is ever lost.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "global/bounding.hpp"
#include "global/enumeration.hpp"
#include "global/relaxation.hpp"

namespace hxopt::global {

/// The outcome of examining one box.
struct BoxResult {
  /// No feasible design in the box has a lower objective.
  double bound;
  /// The child boxes. Unless `unsplittable`, they contain every feasible design that beats the
  /// cutoff.
  std::vector<Box> children = {};
  /// Whether the box may hold a design that beats the cutoff, but is too small to split.
  bool unsplittable = false;
  /// The solution of the linear relaxation. Integer variables may be fractional there.
  std::vector<double> relaxed_solution = {};
  /// The best feasible design of the box, if the box was solved by enumeration.
  RatedDesign best_design = {};
  double work = 0;  ///< the effort spent, in the units of `Prover::work`
};

/// Examines boxes one at a time. It reuses its buffers, but no result depends on an earlier box.
class BoxProcessor {
 public:
  explicit BoxProcessor(const Tape& tape) : tape_(&tape), relaxation_(tape) {}

  /// Bounds the objective over a box. Unless the bound reaches `cutoff`, it then tightens or splits
  /// the box.
  BoxResult examine(Box box, double cutoff);
  /// Returns the effort spent on the latest box. Call it once after each `examine`.
  double take_work() {
    return relaxation_work() + bounding_.take_work() + std::exchange(enumeration_work_, 0);
  }

 private:
  /// A candidate for bound tightening and branching: a quantity whose range causes linearisation
  /// error.
  struct Candidate {
    QuantityId id;
    RelaxationError error;  ///< summed over the linearisations that it causes
    double solution;        ///< the value of its form at the relaxation's solution
    Quantity quantity;
    double width_kept = 1;  ///< the fraction of its range that tightening has left
  };

  /// The effort of relaxing one entry of the tape, in the units of `Prover::work`.
  static constexpr double kWorkPerEntry = 1000.0;

  /// The estimated effort of relaxing one box, apart from the simplex pivots.
  [[nodiscard]] double relaxation_work() const { return kWorkPerEntry * tape_->size(); }
  /// Whether a few more splits of the variables would make the box small enough to enumerate.
  [[nodiscard]] bool has_few_designs(const Box& box) const;
  /// Solves the box by rating every design. Returns nothing if that would take longer than relaxing
  /// `max_work_in_boxes` boxes.
  std::optional<BoxResult> try_enumeration(const Box& box, double max_work_in_boxes);
  /// Tightens a box that could not be pruned, and puts its children in `result`: none if tightening
  /// empties the box, the box itself if tightening gains much, and otherwise its two parts.
  /// `target` is the transformed cutoff (see `Relaxation::objective`), and the bound fell short of
  /// it by `gap`. Both are infinite if the cutoff does not restrict the box.
  void tighten_and_branch(Box box, double target, double gap, BoxResult& result);
  /// Fills `candidates_` and `total_error_` from the latest bound.
  void find_candidates();
  /// Feasibility-based bound tightening: shrinks the variables' intervals by each linearised limit
  /// on its own, and by `beats_cutoff` <= 0. Multiplies `volume_kept` by the fraction of the volume
  /// that is left. False if the box becomes empty.
  bool tighten_variables(Box& box, const std::optional<AffineForm>& beats_cutoff,
                         double& volume_kept);
  /// Tries to prove the sign of each difference whose enclosure contains 0, and records it in the
  /// box. Such a difference has no logarithm, which makes all that depends on it very loose.
  /// Returns whether any sign was proved.
  bool prove_signs(Box& box);
  /// Optimisation-based bound tightening: minimises and maximises each of the worst candidates over
  /// the whole relaxation. False if the box becomes empty.
  bool tighten_candidates(Box& box, double gap);
  /// Splits the range of the candidate with the largest error, near the relaxation's solution.
  /// Returns no boxes if that error is small or the range is too narrow.
  [[nodiscard]] std::vector<Box> split_candidate(const Box& box, double gap) const;
  /// Chooses how to branch, and returns the two children. Returns none if the box is too small.
  [[nodiscard]] std::vector<Box> split(const Box& box, const std::vector<double>& relaxed_solution,
                                       const std::vector<double>& error_shares, double gap) const;

  const Tape* tape_;
  Relaxation relaxation_;
  Bounding bounding_;
  std::optional<AffineForm> objective_;  ///< the transformed objective, if it has finite bounds
  std::vector<Candidate> candidates_;    ///< sorted by falling `error.at_worst`
  double enumeration_work_ = 0;          ///< the effort of enumeration since `take_work`
  RelaxationError total_error_;  ///< summed over all linearisations, even those with no candidate
};

}  // namespace hxopt::global
