// `Shells` is the geometry of a whole shell-and-tube exchanger, which consists of identical shells
// in series and in parallel.
#pragma once

#include <memory>
#include <string>

#include "physics/exchangers/shell_and_tube/nozzles.hpp"
#include "physics/exchangers/shell_and_tube/shell_side.hpp"

namespace hxopt::shell_and_tube {

struct Shells {
  explicit Shells(Sheet& sheet);

  [[nodiscard]] Real count() const { return in_series * in_parallel; }
  /// The outer area of all the tubes, in m2.
  [[nodiscard]] Real area() const { return count() * bundle.area(); }
  /// The part of a stream that passes through one shell.
  [[nodiscard]] Stream stream_per_shell(Stream stream) const;

  ShellMethod method;
  Bundle bundle;  ///< of one shell
  std::unique_ptr<ShellSide> shell_side;
  Nozzles shell_nozzles;
  Nozzles tube_nozzles;
  Real in_series;         ///< the number of shells in series
  Real in_parallel;       ///< the number of such series in parallel
  Real area_less_margin;  ///< `area()` / (1 + area_margin): what transfers heat, m2
  bool hot_in_shell;
};

}  // namespace hxopt::shell_and_tube
