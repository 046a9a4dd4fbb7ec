// Hints that tell a proof to bound a whole function at once.
//
// Bounding its operations one by one would be too loose, since they are discontinuous or cancel
// each other. A hint is attached to the node of the function's result. Nothing else reads it.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

namespace hxopt {

class Real;
class Spline;

/// The index of a node in its graph.
using NodeId = int;
constexpr NodeId kNoNode = -1;

/// A function f(x) that is positive and monotonic for x > 0. A proof samples it, and allows for how
/// far it can curve between the samples. The bounds are tightest if log f is concave in log x.
struct Curve {
  Real (*function)(const Real& x, const Real& parameter);
  double max_curvature;  ///< an upper bound on |d^2 log f / d(log x)^2|
  double error;          ///< an upper bound on the relative error of the computed f
  /// The parameter must be fixed. If it is not, this completes "no bound can be proved for ...".
  const char* refusal;

  // `with_hint` fills in the rest.
  NodeId argument = kNoNode;
  std::optional<double> parameter = std::nullopt;
};

/// Like a `Curve`, for a positive function of three positive arguments. It may have any shape.
struct Curve3 {
  using Arguments = std::array<Real, 3>;

  Real (*function)(const Arguments& x, const Real& parameter);
  /// From the parameter, an upper bound on |d^2 log f / d(log x)^2| for each argument x.
  double (*max_curvature)(double parameter);
  double error;
  /// The curvature and the error are known for arguments between these.
  std::array<double, 3> low, high;
  double least;  ///< a lower bound on f for any arguments
  const char* refusal;
  /// If `max_curvature` has not been derived: what a proof that uses it has to assume, in words.
  const char* assumption = nullptr;

  // `with_hint` fills in the rest.
  std::array<NodeId, 3> arguments{};
  std::optional<double> parameter = std::nullopt;
};

/// The value of spline number `which` at `argument`.
struct Interpolation {
  std::shared_ptr<const std::vector<Spline>> splines;
  NodeId argument;
  NodeId which;
};

/// Empty for a node that is bounded by its own operation.
using BoundingHint = std::variant<std::monostate, Curve, Curve3, Interpolation>;

}  // namespace hxopt
