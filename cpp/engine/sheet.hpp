// The calculation sheet that a model fills in.
#pragma once

#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/model.hpp"
#include "engine/program.hpp"
#include "engine/real.hpp"
#include "engine/space.hpp"

namespace hxopt {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// An input that has one value a row. With a range, its column holds positions in [0, 1].
struct Varying {
  std::string name;
  std::optional<Range> range = std::nullopt;
};

struct Output {
  std::string name;
  std::string unit;
  std::string meaning;
  Real value;
};

/// Bounds on an output. A design outside them can be rated, but is infeasible.
struct Limit {
  std::string output;
  double low = -kInfinity;
  double high = kInfinity;
  std::string reason = {};  ///< why the model itself sets this limit; empty for a user's
};

/// Without low <= value <= high, a row cannot be rated at all.
struct Requirement {
  Real value;
  double low;
  double high;
  std::string message;
  std::vector<std::string> inputs;  ///< those to show beside the message
};

/// One run of a model's function, with every operation on the varying inputs recorded.
class Sheet {
 public:
  Sheet(Model model, const std::vector<Varying>& varying);

  // For the model's function.

  [[nodiscard]] bool chosen(const std::string& option, const std::string& value) const;
  [[nodiscard]] bool has(const std::string& name) const;
  Real input(const std::string& name);
  Real input_or(const std::string& name, const Real& otherwise);
  void output(const std::string& name, const std::string& unit, const Real& value,
              const std::string& meaning);
  void limit(const Limit& limit);
  void require_positive(const Real& value, const std::string& message,
                        const std::vector<std::string>& inputs);

  // For the engine.

  [[nodiscard]] const Output& find_output(const std::string& name) const;
  [[nodiscard]] const std::vector<Output>& outputs() const { return outputs_; }
  [[nodiscard]] const std::vector<Limit>& limits() const { return limits_; }
  [[nodiscard]] const std::vector<Requirement>& requirements() const { return requirements_; }
  [[nodiscard]] const std::set<std::string>& inputs_read() const { return inputs_read_; }
  [[nodiscard]] Program compile(const std::vector<Real>& results);

 private:
  void require(const Requirement& requirement);
  void require_domain(const std::string& name, const Real& value);

  Model model_;
  std::unique_ptr<Graph> graph_ = std::make_unique<Graph>();  // Reals point to it
  std::map<std::string, Real> varying_;
  std::set<std::string> inputs_read_;
  std::vector<Output> outputs_;
  std::vector<Limit> limits_;
  std::vector<Requirement> requirements_;
};

}  // namespace hxopt
