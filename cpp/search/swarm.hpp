// The pairwise social forces of the grasshopper algorithm, which dominate its running time.
#pragma once

#include <cstddef>

namespace hxopt {

/// The force between two members (Farzin 2023, Eqs. 24-25). Its strength is
/// s(r) = intensity exp(-r / length) - exp(-r), where r = offset + stretch * distance.
struct SocialForce {
  double intensity;
  double length;
  double offset;
  double stretch;
  /// Whether each component of the force has its own r, from the distance along that axis (Eq. 29).
  bool by_coordinate;

  /// For each of `count` positions with `width` coordinates, writes to `forces` the sum over the
  /// other positions of s(r) times the unit vector towards them.
  void sum(const double* positions, std::size_t count, std::size_t width, double* forces) const;
};

}  // namespace hxopt
