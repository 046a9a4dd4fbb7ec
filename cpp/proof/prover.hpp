// Branch and bound over a case's ranges, lowest bound first.
#pragma once

#include <cstddef>
#include <vector>

#include "proof/relaxation.hpp"

namespace hxopt::proof {

/// It finds no designs itself. The caller does that, helped by `lead`, and gives the cutoff.
/// Objectives have the sign that makes lower better.
class Prover {
 public:
  explicit Prover(Tape tape);

  /// Examines about `boxes` more boxes, and drops all that cannot beat `cutoff`, which must never
  /// rise. The outcome does not depend on `threads`.
  void advance(std::size_t boxes, double cutoff, int threads);

  /// No feasible design has a lower objective. Infinite if there is no such design.
  [[nodiscard]] double bound() const;
  [[nodiscard]] std::size_t open() const { return open_.size(); }
  [[nodiscard]] std::size_t examined() const { return examined_; }
  /// Where the lowest bound of the last boxes was reached. Empty until a box has been kept.
  [[nodiscard]] const std::vector<double>& lead() const { return lead_; }

 private:
  struct Open {
    double bound;
    Box box;
    bool operator<(const Open& other) const { return bound > other.bound; }
  };

  void examine_batch(int threads);

  Tape tape_;
  std::vector<Open> open_;  ///< a heap
  double cutoff_ = kInfinity;
  double stuck_ = kInfinity;  ///< the lowest bound of the boxes that could not be split
  std::size_t examined_ = 0;
  std::vector<double> lead_;
};

}  // namespace hxopt::proof
