// Hints that tell a proof to bound a whole function at once.
//
// Bounding such a function operation by operation would be too loose, since its operations are
// discontinuous or cancel each other. A hint is attached to the node of the function's result. Only
// proofs read it.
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
  /// A proof needs the parameter to be fixed. If it is not, this text completes the error message
  /// "no bound can be proved for ...".
  const char* refusal;

  // `with_hint` fills in the remaining members. `parameter` stays empty if it is not fixed.
  NodeId argument = kNoNode;
  std::optional<double> parameter = std::nullopt;
};

/// A positive function of three positive arguments, which a proof samples on a grid. Unlike a
/// `Curve`, it need not be monotonic.
struct GridFunction {
  using Arguments = std::array<Real, 3>;

  Real (*function)(const Arguments& x, const Real& parameter);
  /// Given the parameter, returns an upper bound on |d^2 log f / d(log x)^2| for each argument x.
  double (*max_curvature)(double parameter);
  double error;  ///< an upper bound on the relative error of the computed f
  /// `max_curvature` and `error` are valid only for arguments between these.
  std::array<double, 3> low, high;
  double lower_bound;   ///< a lower bound on f for any arguments
  const char* refusal;  ///< as in `Curve`
  /// If `max_curvature` is not proved, this describes the assumption, and a proof reports it.
  const char* assumption = nullptr;

  // `with_hint` fills in the remaining members, as for a `Curve`.
  std::array<NodeId, 3> arguments{};
  std::optional<double> parameter = std::nullopt;
};

/// Marks a node as the value at `argument` of the spline whose index is the value of `which`.
struct Interpolation {
  std::shared_ptr<const std::vector<Spline>> splines;
  NodeId argument;
  NodeId which;
};

/// A node's hint. It is `std::monostate` for a node that is bounded by its own operation.
using BoundingHint = std::variant<std::monostate, Curve, GridFunction, Interpolation>;

}  // namespace hxopt
