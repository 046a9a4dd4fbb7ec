// Processes one node of the spatial branch and bound: bounding, bound tightening and branching.
//
// Bound tightening removes only points that violate a limit or cannot beat the cutoff, so no
// feasible design with an objective below the cutoff is ever lost.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "global/bounding.hpp"
#include "global/enumeration.hpp"
#include "global/relaxation.hpp"

namespace hxopt::global {

struct BoxResult {
  /// No feasible design in the box has a lower objective.
  double bound;
  /// The child boxes. Unless `stuck`, they contain every feasible design that beats the cutoff.
  std::vector<Box> parts = {};
  /// Set if the box may hold such a design, but is too small to split.
  bool stuck = false;
  /// The solution of the linear relaxation. Integer variables may be fractional there.
  std::vector<double> relaxed_solution = {};
  /// The best design of a box whose designs have all been rated.
  Found found = {};
  double work = 0;  ///< see `Prover::work`
};

/// It keeps its buffers from box to box, and nothing else.
class BoxProcessor {
 public:
  explicit BoxProcessor(const Tape& tape) : tape_(&tape), relaxation_(tape) {}

  BoxResult examine(Box box, double cutoff);
  /// That of the latest box.
  double take_work() {
    return bounding_work() + bounding_.take_work() + std::exchange(rating_work_, 0);
  }

 private:
  /// A quantity whose range makes the bound loose.
  struct Candidate {
    QuantityId site;
    RelaxationError looseness;
    double solution;  ///< the value of its form at the relaxation's solution
    Quantity quantity;
    double shrunk = 1;  ///< the share of its range that tightening has left
  };

  [[nodiscard]] double bounding_work() const { return 1000.0 * tape_->size(); }
  /// Whether a few splits of the variables would let `settle` do the rest.
  [[nodiscard]] bool has_few_designs(const Box& box) const;
  /// Rates every design, unless that takes longer than bounding this many boxes.
  std::optional<BoxResult> settle(const Box& box, double boxes);
  /// What becomes of a box whose bound has fallen short of `enough` by `gap`.
  void divide(Box box, double enough, double gap, BoxResult& result);
  void find_candidates();
  bool tighten_sides(Box& box, const std::optional<AffineForm>& beats_cutoff, double& kept);
  bool settle_signs(Box& box);
  bool tighten_candidates(Box& box, double gap);
  [[nodiscard]] std::vector<Box> split_candidate(const Box& box, double gap) const;
  [[nodiscard]] std::vector<Box> split(const Box& box, const std::vector<double>& relaxed_solution,
                                       const std::vector<double>& error_shares, double gap) const;

  const Tape* tape_;
  Relaxation relaxation_;
  Bounding bounding_;
  std::optional<AffineForm> objective_;
  std::vector<Candidate> candidates_;  ///< the worst first
  double rating_work_ = 0;
  RelaxationError total_;  ///< theirs, and that of linearisations with no site
};

}  // namespace hxopt::global
