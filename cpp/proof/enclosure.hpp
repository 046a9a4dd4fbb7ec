// The number type of a proof: all that is known about a quantity over a box of designs.
#pragma once

#include <optional>
#include <vector>

#include "engine/graph.hpp"
#include "engine/program.hpp"
#include "proof/affine.hpp"

namespace hxopt::proof {

/// It holds the value that the kernels compute, for each design in the box. A form that an
/// operation does not give is made when first asked for.
struct Enclosure {
  Interval range;
  /// The logarithm of the value's size. In it, products and powers are exact.
  std::optional<Form> log = std::nullopt;
  /// The value itself, for one that may change sign or that is a logarithm.
  std::optional<Form> plain = std::nullopt;
  /// Whether `plain` came first, so that a sum is best taken there.
  bool additive = false;

  /// 1 or -1, or 0 if the value comes too near to 0 or to overflow to have a logarithm.
  [[nodiscard]] double sign() const;
  [[nodiscard]] bool finite() const;
};

/// The model's operations, on enclosures.
class Arithmetic {
 public:
  Forms forms;

  /// A side of the box. Its coordinate is the variable's logarithm, or else the variable.
  Enclosure variable(std::size_t index, const Interval& side, bool in_logs);
  /// Unused operands may be anything.
  Enclosure apply(const Node& node, Enclosure& a, Enclosure& b, const Enclosure& c,
                  const std::vector<double>& tables);
  /// `sampler` computes the curve's function.
  Enclosure follow(const Curve& curve, const Program& sampler, Enclosure& x);
  Enclosure scaled(double factor, const Enclosure& x);

  /// For a value that has a sign.
  const Form& log_of(Enclosure& x);
  /// For a finite value.
  const Form& plain_of(Enclosure& x);

 private:
  Form scaled(double factor, const Form& x, double shift = 0) {
    return forms.sum(factor, x, 0, {}, shift, 1);
  }

  Enclosure add(Enclosure& a, Enclosure b);
  Enclosure multiply(Enclosure& a, Enclosure& b);
  Enclosure reciprocal(Enclosure& x);
  Enclosure sqrt(Enclosure& x);
  Enclosure exp(Enclosure x);
  Enclosure log(Enclosure& x);
  Enclosure exprel(Enclosure& x);
  Enclosure logrel(Enclosure& x);
  Enclosure max(Enclosure a, Enclosure b);
};

}  // namespace hxopt::proof
