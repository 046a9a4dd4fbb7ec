// The calculation sheet that a model fills in.
#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "backend/vector/program.hpp"
#include "ir/real.hpp"
#include "model/limit.hpp"
#include "model/model.hpp"
#include "model/space.hpp"

namespace hxopt {

/// The greatest count that `Sheet::whole` takes.
constexpr double kMostWhole = 1e9;

/// An input that has one value a row. With a range, its column holds positions in [0, 1].
struct Varying {
  std::string name;
  std::optional<Range> range = std::nullopt;
};

/// The direction in which an output is optimised, unless the user says otherwise.
enum class Better : std::uint8_t { Lower, Higher };

/// The group in which a summary lists an output. The groups are shown in this order.
enum class Headline : std::uint8_t { None, Thermal, Size, Cost, Own };

struct Output {
  std::string name;
  Measure measure;
  std::string meaning;
  Real value;
  Better better;
  Headline headline;
  bool from_formula = false;
};

/// Says that `output` is the most that `capped` can be at any size of the exchanger. It explains
/// why a minimum on `capped` cannot be met.
struct Ceiling {
  /// The ceiling differs between designs if this input is searched and can be below `below`.
  struct Dependency {
    std::string input;
    double below = kInfinity;
  };

  std::string output;
  std::string capped;
  std::vector<Dependency> dependencies;
};

/// An ordinary number well within the bounds, for the rows that they do not apply to.
double well_within(double low, double high);

/// A whole number that follows from the design, such as the tube count or the index of a flow
/// regime. The model jumps where it changes.
struct DerivedInteger {
  std::string name;
  double low;
  double high;
  bool relaxable;  ///< whether the model has a meaning between whole values
  Real value;
  Real source;  ///< the underlying quantity
  /// That quantity over the start and over the end of the interval that belongs to
  /// `value`. The step has that value while `over_start` >= 1 and `over_end` < 1.
  Real over_start;
  Real over_end;
  /// In the smooth mode , the outputs that hold those two ratios.
  std::string start_output;
  std::string end_output;
};

enum class TraceMode : std::uint8_t {
  /// The model as it is rated.
  Rating,
  /// A smooth relaxation, for gradient methods and proofs. Each derived integer is an input of its
  /// own, after the varying ones, and two limits link it to the design. No jump is then left.
  Relaxed,
  /// Only lists the outputs. An input that has no value is no error.
  OutputsOnly,
  /// As for a rating, but derivatives take a count to grow with the number that it is rounded from.
  SmoothedCounts,
};

/// Without low <= value <= high, a row cannot be rated at all.
struct Requirement {
  Real value;
  double low;
  double high;
  std::string message;
  std::vector<std::string> inputs;  ///< those to show beside the message
  /// Whether a formula of the case sets it. It then matters to a rating only if an output is wanted
  /// that is `from_formula`.
  bool of_formula = false;
};

/// One trace of a model: its function is run once, and every operation on the varying inputs is
/// recorded in a graph.
class Sheet {
 public:
  /// The derivatives among the `wanted` outputs can then be added by `write_derivatives`.
  Sheet(Model model, const std::vector<Varying>& varying, TraceMode mode = TraceMode::Rating,
        const std::vector<std::string>& wanted = {});

  // For the model's function.

  /// If the option differs from row to row, the function is traced once for each of its values, and
  /// every row pays for them all.
  [[nodiscard]] bool chosen(const std::string& option, const std::string& value) const;
  /// An option's place in its list, to compute with. That needs only one trace.
  Real option_index(const std::string& option);
  /// The place and the name of each value that a row may have.
  [[nodiscard]] std::map<double, std::string> possible(const std::string& option) const;
  /// Whether any row may have this value.
  [[nodiscard]] bool may_be(const std::string& option, const std::string& value) const;
  [[nodiscard]] bool has(const std::string& name) const;
  /// Of several ways to give one quantity, the one that is given; the first if none is. A way that
  /// has a value for each row overrides the case's.
  [[nodiscard]] std::string given_way(const std::vector<std::string>& names) const;
  /// The data of a side's fluid at the point that is being traced. Null if the case brings none.
  [[nodiscard]] const Dataset* stream_data(const std::string& side) const;
  /// The case's own surface of this name, or null.
  [[nodiscard]] const Dataset* surface(const std::string& name) const;
  /// Whether this exchanger has such an option at all.
  [[nodiscard]] bool offers_option(const std::string& name) const;
  /// Whether this exchanger has such an input at all.
  [[nodiscard]] bool offers(const std::string& name) const;
  /// The case's own value of an input, which a row may override. It is for choosing limits and
  /// warnings, never for computing an output.
  [[nodiscard]] std::optional<double> nominal(const std::string& name) const;
  /// Whether it has its fallback for every row.
  [[nodiscard]] bool is_default(const std::string& name) const;
  /// Whether the case or the rows give it, whatever its value.
  [[nodiscard]] bool is_stated(const std::string& name) const {
    return varying_.contains(here(name)) || model_.is_set(here(name));
  }
  /// Whether a search chooses its value, where otherwise it describes hardware that exists. Like
  /// `nominal`, it is for choosing limits and warnings.
  [[nodiscard]] bool is_searched(const std::string& name) const;
  Real input(const std::string& key);
  /// An input that may not differ from row to row. `why` completes the error if it does.
  double constant(const std::string& key, const std::string& why);
  void output(const std::string& name, const Measure& measure, const Real& value,
              const std::string& meaning, Better better = Better::Lower,
              Headline headline = Headline::None);
  /// For an output that release 0.2.0 did not have, so that a case may have taken its name for a
  /// formula or a parameter. The case then keeps the name. Returns the one that the output gets.
  std::string later_output(std::string name, const Measure& measure, const Real& value,
                           const std::string& meaning, Better better = Better::Lower);
  /// Makes `output` a total over the operating points: each further one adds `weight` times its
  /// `part`. Of the two, the points have only `part` themselves.
  void total(const std::string& output, const std::string& part, const Real& weight = 1);
  [[nodiscard]] const std::vector<std::string>& points() const { return model_.points(); }
  [[nodiscard]] bool at_further_point() const { return !point_.empty(); }
  void ceiling(const Ceiling& ceiling);
  void limit(const Limit& limit);
  /// For a limit that only some rows have. It is put on an output of its own, which must be
  /// `well_within` it in the other rows, and gets a number if its name is taken.
  void limit_some(Limit limit, Output own);
  /// A warning that holds for every design.
  void caution(const std::string& message);
  /// A fact about the method that is shown beside the numbers. It is no warning.
  void note(const std::string& text) { notes_.insert(text); }
  /// Records what was taken for a key that the case may have left open, for showing to the user.
  void assume(const std::string& key, const std::string& value) { assumed_[point_ + key] = value; }
  /// Says that a correlation has a dip, with an optimum on either side of it. The default solver
  /// then checks its answer against bounds.
  void expect_several_optima() { several_optima_ = true; }
  /// Says that no proof can bound this model. `what` completes "no bound can be proved for ...".
  void refuse_proofs(const std::string& what) { proof_refusal_ = what; }
  void require(Requirement requirement);
  void require_positive(const Real& value, const std::string& message,
                        const std::vector<std::string>& inputs);

  /// floor(x), for x from 1 to kMostWhole.
  Real whole(const std::string& name, const Real& x);
  /// Declares that the model jumps where a positive x passes one of the rising `edges`. To pick the
  /// regime, give what it returns to `if_below` in place of x.
  Real regime(const std::string& name, const Real& x, const std::vector<double>& edges);

  // For the engine.

  /// Adds the wanted derivatives as outputs.
  void write_derivatives();
  [[nodiscard]] const Output& find_output(const std::string& name) const;
  [[nodiscard]] const std::vector<Output>& outputs() const { return outputs_; }
  [[nodiscard]] const std::vector<Limit>& limits() const { return limits_; }
  [[nodiscard]] const std::vector<Requirement>& requirements() const { return requirements_; }
  [[nodiscard]] const std::vector<DerivedInteger>& derived_integers() const {
    return derived_integers_;
  }
  [[nodiscard]] const std::set<std::string>& inputs_read() const { return inputs_read_; }
  /// Those of them that must have one value for the whole case.
  [[nodiscard]] const std::set<std::string>& constants() const { return constants_; }
  /// The inputs whose `nominal` value was asked for, or that were found to be searched.
  [[nodiscard]] const std::set<std::string>& consulted() const { return consulted_; }
  [[nodiscard]] const std::vector<Ceiling>& ceilings() const { return ceilings_; }
  [[nodiscard]] const std::vector<std::string>& cautions() const { return cautions_; }
  [[nodiscard]] const std::set<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::map<std::string, std::string>& assumed() const { return assumed_; }
  [[nodiscard]] bool has_several_optima() const { return several_optima_; }
  /// Empty unless `refuse_proofs` was called.
  [[nodiscard]] const std::string& proof_refusal() const { return proof_refusal_; }
  [[nodiscard]] Graph& graph() { return *graph_; }
  [[nodiscard]] Program compile(const std::vector<Real>& results);

 private:
  friend class AtPoint;
  friend class OwnOutputs;
  friend class Points;
  friend class Variants;

  struct Total {
    std::string output;
    std::string part;
    Real weight;
  };

  /// The input that a name stands for at the point that is being traced.
  [[nodiscard]] std::string here(const std::string& name) const {
    return replaced_.contains(name) ? point_ + name : name;
  }
  /// Whether the points lack this output, since it is a total over them.
  [[nodiscard]] bool is_total(const std::string& name) const;
  /// False also if the model takes a default of its own in place of the fallback.
  [[nodiscard]] bool has_known_value(const std::string& name) const;
  DerivedInteger& step(DerivedInteger described);
  void require_domain(const std::string& name, const Real& value);
  /// The node that stands for an input in the wanted derivative of this name.
  [[nodiscard]] Real differentiated(const std::string& input, const std::string& name) const;

  Model model_;
  TraceMode mode_;
  std::unique_ptr<Graph> graph_ = std::make_unique<Graph>();  // Reals point to it
  std::map<std::string, Real> varying_;
  std::string point_;               ///< the prefix of the point that is being traced
  std::set<std::string> replaced_;  ///< the inputs that it gives itself
  std::vector<Total> totals_;
  std::set<std::string> derivatives_;  ///< the names of the wanted ones
  /// The fixed inputs that they are taken with respect to. Each has a node, and so is not folded.
  std::map<std::string, Real> unfolded_;
  std::set<std::string> inputs_read_;
  std::set<std::string> constants_;
  mutable std::set<std::string> consulted_;
  std::vector<Ceiling> ceilings_;
  std::vector<std::string> cautions_;
  std::set<std::string> notes_;
  std::map<std::string, std::string> assumed_;
  bool several_optima_ = false;
  std::string proof_refusal_;
  std::vector<Output> outputs_;
  std::vector<Limit> limits_;
  std::vector<Requirement> requirements_;
  std::vector<DerivedInteger> derived_integers_;
  std::set<NodeId> rounded_;  ///< the nodes of the counts that `whole` has made
  /// The options by row that `chosen` was asked about, each with its place in the current trace.
  mutable std::map<std::string, double> traced_;
};

}  // namespace hxopt
