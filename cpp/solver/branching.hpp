// Branching on counts and stock sizes. It is a heuristic, since it takes local optima for bounds.
//
// Such a variable is first left free between its allowed values. If it ends between two, it is
// held below and above in turn. A branch is dropped once it cannot beat the best design.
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

  /// Descends from a point, and follows the likelier branches until it has a design. Returns where
  /// the first descent ended. `known` is as for `Sqp::descend`, and gains that end if it is new.
  Descent open(Descent descent, const Box& box, std::vector<Point>& known);

  std::vector<Point> probes(const Descent& optimum, const Box& box) {
    return sqp_.probes(optimum, box);
  }

  /// Works through the branches that `open` has left, the most promising first.
  void finish();

  /// Searches around a design or a point, with each stock size at one of the two values beside it.
  void search_around(const std::vector<double>& point);

  [[nodiscard]] const Descent& best() const { return best_; }
  [[nodiscard]] const Point& latest() const { return sqp_.latest(); }
  /// Whether a descent was stuck, or a branch ended far from its parent. Both are signs of a miss.
  [[nodiscard]] bool saw_nonconvexity() const { return sqp_.got_stuck() || left_its_bound_; }
  /// Whether it may start another descent. If not, what is left has not been ruled out.
  bool may_descend();
  [[nodiscard]] bool reached_cap() const { return reached_cap_; }
  /// No descent starts once fewer evaluations than this are left of the budget.
  void reserve(std::uint64_t evaluations) { reserve_ = evaluations; }
  /// Whether that has ever kept one from starting.
  [[nodiscard]] bool reached_reserve() const { return reached_reserve_; }

 private:
  struct Branch {
    std::shared_ptr<const Descent> parent;
    Box box;
    std::size_t variable;  ///< the one that was split
    std::size_t side;      ///< 0 below the parent's value, 1 above it
    double distance;       ///< from that value, in the variable's coordinate

    bool operator<(const Branch& other) const { return parent->merit > other.parent->merit; }
  };

  /// The mean rise of the objective per unit of distance, over the branches so far.
  struct PseudoCost {
    double sum = 0;
    double count = 0;
  };

  [[nodiscard]] double cutoff() const;
  [[nodiscard]] bool is_promising(const Merit& merit) const;
  [[nodiscard]] double expected_rise(std::size_t variable, std::size_t side, double distance) const;
  [[nodiscard]] std::optional<std::array<Branch, 2>> split(const Descent& descent,
                                                           const Box& box) const;
  Descent solve(const Branch& branch);
  bool enumerate(const Box& box);
  void dive(Descent descent, Box box);
  void keep(Descent descent, Box box);

  ScaledProblem* scaled_;
  Run* run_;
  const BranchingOptions* options_;
  nlp::Sqp sqp_;
  std::size_t descents_left_;
  std::uint64_t reserve_ = 0;
  bool reached_cap_ = false;
  bool reached_reserve_ = false;
  bool left_its_bound_ = false;  ///< a branch has ended away from the bound that made it
  Descent best_;
  std::vector<Branch> open_;  ///< a heap
  std::vector<std::array<PseudoCost, 2>> pseudo_costs_;
  std::vector<Merit> roots_;  ///< of the optima that have been branched from
};

}  // namespace hxopt::solver
