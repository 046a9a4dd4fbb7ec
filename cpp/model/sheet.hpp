// A `Sheet` is the calculation sheet that an exchanger's model fills in. The model reads its inputs
// from the sheet, and writes outputs, limits and warnings to it. The functions of goal.hpp then
// compile it.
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

/// The largest count that `Sheet::whole` accepts.
constexpr double kMaxCount = 1e9;

/// An input whose value differs from row to row. If it has a range, its column holds positions in
/// [0, 1] that are mapped onto the range. Otherwise the column holds the values themselves.
struct VaryingInput {
  std::string name;
  std::optional<Range> range = std::nullopt;
};

/// The direction in which an output is optimised, unless the user says otherwise.
enum class Better : std::uint8_t { Lower, Higher };

/// The group in which a summary lists an output. The groups are shown in this order.
enum class Headline : std::uint8_t { None, Thermal, Size, Cost, UserDefined };

/// One named result of a model.
struct Output {
  std::string name;
  Measure measure;
  std::string meaning;
  Real value;
  Better better;
  Headline headline;
  bool from_formula = false;  ///< whether it is a user's formula, or a derivative of one
};

/// Declares that the output `capped_output` can never exceed the output `output`, however large the
/// exchanger. For example, the duty cannot exceed the ideal duty. This is used to explain why a
/// minimum on `capped_output` cannot be met.
struct AttainableMax {
  /// An input that makes the maximum differ between designs, if it is searched and can take a value
  /// under `below`.
  struct Dependency {
    std::string input;
    double below = kInfinity;
  };

  std::string output;         ///< the upper bound, such as "ideal_duty"
  std::string capped_output;  ///< the output that it bounds, such as "duty"
  std::vector<Dependency> dependencies;
};

/// Returns a moderate number that lies safely between the bounds. It stands in for the limited
/// value in rows to which a limit or requirement does not apply.
double value_within(double low, double high);

/// An integer that follows from the design, such as the tube count or the index of a flow regime.
/// The model's outputs jump where it changes.
///
/// Each value of the integer belongs to an interval [start, end) of a continuous `source`. For a
/// count n that interval is [n, n + 1), and for a flow regime it is a range of the Reynolds number.
/// The integer agrees with the design while `ratio_to_start` >= 1 and `ratio_to_end` < 1.
struct DerivedInteger {
  std::string name;
  double low;      ///< the smallest value that the integer can have
  double high;     ///< the largest
  bool relaxable;  ///< whether the model also makes sense for fractional values
  Real value;
  Real source;          ///< the continuous quantity that decides the value
  Real ratio_to_start;  ///< source / start
  Real ratio_to_end;    ///< source / end
  /// In `TraceMode::Relaxed`, the names of the outputs that hold the two ratios.
  std::string start_output;
  std::string end_output;
};

/// What a trace of the model is for.
enum class TraceMode : std::uint8_t {
  /// The model as it is, with its jumps, for rating designs.
  Rating,
  /// A smooth relaxation, for gradient methods and proofs. Each derived integer becomes an input,
  /// whose column follows those of the varying inputs, and two limits link it to the design. The
  /// model then has no jumps.
  Relaxed,
  /// A trace that only lists the outputs. A missing input is not an error.
  OutputsOnly,
  /// Like `Rating`, but derivatives treat a count as growing in proportion to the number that it is
  /// rounded from. Its true derivative is 0.
  SmoothedCounts,
};

/// A condition low <= value <= high that a row must meet, or it cannot be rated at all.
struct Requirement {
  Real value;
  double low;
  double high;
  std::string message;
  std::vector<std::string> inputs;  ///< the inputs whose values the message shows
  /// Whether a user's formula sets the requirement. If so, it matters to a rating only if one of
  /// the wanted outputs is `from_formula`.
  bool of_formula = false;
};

/// One trace of a model: its function is run once, and every operation on the varying inputs is
/// recorded in a graph.
class Sheet {
 public:
  /// Traces the model. `wanted` may name derivatives, such as "d(duty)/d(hot.mass_flow)", which
  /// `write_derivatives` can then add. Its other names are ignored.
  Sheet(Model model, const std::vector<VaryingInput>& varying, TraceMode mode = TraceMode::Rating,
        const std::vector<std::string>& wanted = {});

  // What a model can ask about its options and inputs.

  /// Returns whether the option has this value. If the option differs from row to row, asking this
  /// makes the model be traced once for each value, and every row computes all those traces.
  [[nodiscard]] bool chosen(const std::string& option, const std::string& value) const;
  /// Returns the index of the option's value in its `allowed` list. Unlike `chosen`, it needs only
  /// one trace.
  Real option_index(const std::string& option);
  /// Returns the values that the option may have in any row, as a map from index to name.
  [[nodiscard]] std::map<double, std::string> possible_values(const std::string& option) const;
  /// Returns whether the option may have this value in any row.
  [[nodiscard]] bool may_be(const std::string& option, const std::string& value) const;
  /// Returns whether the input has a value: from the rows, from the case, or by default.
  [[nodiscard]] bool has(const std::string& name) const;
  /// Of several alternative inputs for one quantity, returns the name of the one that is given, or
  /// the first if none is. An input that varies by row overrides a fixed one. Throws InputError if
  /// two varying or two fixed ones compete.
  [[nodiscard]] std::string given_alternative(const std::vector<std::string>& names) const;
  /// Returns the fluid data of "hot" or "cold" at the current operating point, or null if the case
  /// has none.
  [[nodiscard]] const Dataset* stream_data(const std::string& side) const;
  /// Returns the surface that the case defines under this name, or null.
  [[nodiscard]] const Dataset* surface(const std::string& name) const;
  /// Returns whether this kind of exchanger has an option of this name.
  [[nodiscard]] bool declares_option(const std::string& name) const;
  /// Returns whether this kind of exchanger has an input of this name, with or without a value.
  [[nodiscard]] bool declares_input(const std::string& name) const;
  /// Returns the value that the case gives an input, although rows may override it. Use it to
  /// choose limits and warnings, never to compute an output.
  [[nodiscard]] std::optional<double> case_value(const std::string& name) const;
  /// Returns whether the input equals its default value in every row.
  [[nodiscard]] bool is_default(const std::string& name) const;
  /// Returns whether the case or the rows give the input explicitly, even at its default value.
  [[nodiscard]] bool is_stated(const std::string& name) const {
    return varying_.contains(key_at_point(name)) || model_.is_set(key_at_point(name));
  }
  /// Returns whether a search chooses the input's value. If not, the input describes hardware that
  /// exists. Like `case_value`, it is for choosing limits and warnings.
  [[nodiscard]] bool is_searched(const std::string& name) const;
  /// Returns the value of an input, in SI. Throws InputError if it has none.
  Real input(const std::string& key);
  /// Returns the value of an input that must be the same in every row. If the input varies or is
  /// differentiated, throws InputError with `why` as the reason.
  double constant_input(const std::string& key, const std::string& why);

  // What a model can write.

  /// Adds an output, whose value is in SI.
  void output(const std::string& name, const Measure& measure, const Real& value,
              const std::string& meaning, Better better = Better::Lower,
              Headline headline = Headline::None);
  /// Adds an output without taking a name that the case uses for a formula or a parameter:
  /// "_built_in" is appended until the name is free. Returns the final name. Use it for any output
  /// that release 0.2.0 lacks, so that existing cases keep working.
  std::string output_with_free_name(std::string name, const Measure& measure, const Real& value,
                                    const std::string& meaning, Better better = Better::Lower);
  /// Makes `output` a total over the operating points: each additional point adds `weight` times
  /// its output `part`. The points get no copy of `output`, unless it is the same as `part`.
  void sum_over_points(const std::string& output, const std::string& part, const Real& weight = 1);
  /// Returns the names of the additional operating points.
  [[nodiscard]] const std::vector<std::string>& points() const { return model_.points(); }
  /// Returns whether an additional operating point is being traced, and not the base case.
  [[nodiscard]] bool at_further_point() const { return !point_prefix_.empty(); }
  void declare_maximum(const AttainableMax& maximum);
  void limit(const Limit& limit);
  /// Adds a limit that applies in some rows only, and the output `limited` that it is set on. In
  /// the other rows that output must be `value_within` the bounds. If its name is taken, a number
  /// is appended.
  void limit_in_some_rows(Limit limit, Output limited);
  /// Adds a warning that holds for every design of the case.
  void caution(const std::string& message);
  /// Adds a remark about the method, which is shown beside the results but is not a warning.
  void note(const std::string& text) { notes_.insert(text); }
  /// Records the value that the model uses for a key that the case may leave open, such as
  /// "hot.phase", so that it can be shown to the user.
  void record_assumption(const std::string& key, const std::string& value) {
    assumed_[point_prefix_ + key] = value;
  }
  /// Declares that the model may have several local optima, as when a correlation has a dip. The
  /// default solver then checks its answer by branch and bound.
  void expect_several_optima() { several_optima_ = true; }
  /// Declares that no proof can bound this model. `what` completes "no bound can be proved for
  /// ...".
  void refuse_proofs(const std::string& what) { proof_refusal_ = what; }
  /// Adds a requirement. One whose value is fixed is checked at once, and throws InputError if it
  /// fails.
  void require(Requirement requirement);
  void require_positive(const Real& value, const std::string& message,
                        const std::vector<std::string>& inputs);

  /// Returns floor(x), for x from 1 to kMaxCount, and declares it as a derived integer.
  Real whole(const std::string& name, const Real& x);
  /// Declares that the model jumps where x > 0 crosses one of the rising `edges`. Returns a value
  /// to compare with the edges in `if_below`, instead of x. That value is x, except in relaxed
  /// mode, where it is the start of the regime that the derived integer selects.
  Real regime(const std::string& name, const Real& x, const std::vector<double>& edges);

  // What the sheet's owner uses after the trace.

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
  /// Returns the inputs that were read with `constant_input`.
  [[nodiscard]] const std::set<std::string>& constant_inputs() const { return constant_inputs_; }
  /// Returns the inputs that may have decided which limits and warnings there are: those passed to
  /// `case_value`, and those for which `is_searched` was true.
  [[nodiscard]] const std::set<std::string>& inputs_deciding_limits() const {
    return inputs_deciding_limits_;
  }
  [[nodiscard]] const std::vector<AttainableMax>& attainable_maxima() const {
    return attainable_maxima_;
  }
  [[nodiscard]] const std::vector<std::string>& cautions() const { return cautions_; }
  [[nodiscard]] const std::set<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::map<std::string, std::string>& assumed() const { return assumed_; }
  [[nodiscard]] bool has_several_optima() const { return several_optima_; }
  /// Returns the text that was passed to `refuse_proofs`, or "".
  [[nodiscard]] const std::string& proof_refusal() const { return proof_refusal_; }
  [[nodiscard]] Graph& graph() { return *graph_; }
  /// Compiles a program that computes `results`. Its columns are the varying inputs, followed in
  /// relaxed mode by the derived integers.
  [[nodiscard]] Program compile(const std::vector<Real>& results);

 private:
  friend class PointScope;
  friend class FormulaOutputWriter;
  friend class PointTracer;
  friend class VariantTracer;

  /// An output that is summed over the operating points: the arguments of `sum_over_points`.
  struct Total {
    std::string output;
    std::string part;
    Real weight;
  };

  /// Returns the input to read for `name` at the current operating point: "summer.hot.mass_flow"
  /// for "hot.mass_flow" if that point overrides it, and otherwise `name`.
  [[nodiscard]] std::string key_at_point(const std::string& name) const {
    return point_overrides_.contains(name) ? point_prefix_ + name : name;
  }
  /// Returns whether the output is summed over the points, and the points get no copy of it.
  [[nodiscard]] bool is_total(const std::string& name) const;
  /// Like `has`, but false if the model ignored the input's default value in favour of another.
  [[nodiscard]] bool has_known_value(const std::string& name) const;
  /// Adds a derived integer, or finds it if an earlier point or variant declared it. Returns the
  /// stored entry, whose value in relaxed mode is a column.
  DerivedInteger& register_integer(DerivedInteger integer);
  /// Requires the column of a varying input to lie in that input's domain.
  void require_domain(const std::string& name, const Real& value);
  /// Returns the node of the input that the derivative `name` is taken with respect to.
  [[nodiscard]] Real differentiated(const std::string& input, const std::string& name) const;

  Model model_;
  TraceMode mode_;
  std::unique_ptr<Graph> graph_ = std::make_unique<Graph>();  // Reals point to it
  std::map<std::string, Real> varying_;  ///< the value of each varying input, by name
  std::string point_prefix_;  ///< such as "summer.", or empty while the base case is traced
  std::set<std::string> point_overrides_;  ///< the inputs that the current point overrides
  std::vector<Total> totals_;
  std::set<std::string> derivatives_;  ///< the names of the wanted derivatives
  /// The fixed inputs that derivatives are taken with respect to. Each gets a node in the graph,
  /// since constant folding would otherwise remove it.
  std::map<std::string, Real> unfolded_;
  std::set<std::string> inputs_read_;
  std::set<std::string> constant_inputs_;
  mutable std::set<std::string> inputs_deciding_limits_;
  std::vector<AttainableMax> attainable_maxima_;
  std::vector<std::string> cautions_;
  std::set<std::string> notes_;
  std::map<std::string, std::string> assumed_;
  bool several_optima_ = false;
  std::string proof_refusal_;
  std::vector<Output> outputs_;
  std::vector<Limit> limits_;
  std::vector<Requirement> requirements_;
  std::vector<DerivedInteger> derived_integers_;
  std::set<NodeId> count_nodes_;  ///< the nodes of the counts that `whole` has made
  /// The options that differ by row and that `chosen` was asked about. Each key maps to the index
  /// of the option's value in the variant that is being traced.
  mutable std::map<std::string, double> traced_options_;
};

}  // namespace hxopt
