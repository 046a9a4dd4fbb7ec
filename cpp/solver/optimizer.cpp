#include "solver/optimizer.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <string_view>

#include "ir/derivative.hpp"
#include "nlp/sensitivity.hpp"
#include "solver/multistart.hpp"
#include "util/error.hpp"

namespace hxopt::solver {

namespace {

/// Whether y depends on the first `variables` columns through a function that levels off, as every
/// effectiveness does. Sums, products and powers alone are convex in logarithms, or nearly so.
bool levels_off(const Real& y, std::size_t variables) {
  if (y.is_fixed()) {
    return false;
  }
  const Graph& graph = *y.graph();
  std::set<NodeId> dependent;
  for (const NodeId id : graph.schedule({y.node()})) {
    // For an input node, k[0] is its column.
    const auto& [kind, operands, k] = graph[id];
    if ((kind == kOp<op::Input> && k[0] < static_cast<double>(variables)) ||
        std::any_of(operands.begin(), operands.end(),
                    [&](NodeId x) { return dependent.contains(x); })) {
      if (info_of(kind).saturates) {
        return true;
      }
      dependent.insert(id);
    }
  }
  return false;
}

}  // namespace

/// The `Problem` for one scenario. It holds the buffers, so that the `Optimizer` can stay
/// immutable.
class Optimizer::Scenario final : public Problem {
 public:
  Scenario(const Optimizer& optimizer, std::span<const double> values)
      : optimizer_(&optimizer), values_(values) {
    variables = optimizer.variables_;
    design_size = optimizer.design_size();
    output_count = optimizer.outputs_.size();
    constraints = optimizer.constraints_;
    sign = optimizer.sign_;
    is_near_power_law = true;
    inputs_.resize(design_size);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (const auto index = optimizer.parameters_[i].constraint) {
        constraints[*index].bound.value = values[i];
      } else {
        inputs_.push_back({&values[i], 0});
      }
    }
    first_integer_ = inputs_.size();
    inputs_.resize(optimizer.derivatives_program_->input_count());
    outputs_.resize(std::max(2 * output_count, variables.size()));
  }

  void rate(const double* designs, std::size_t rows, double* outputs) override {
    for (std::size_t i = 0; i < design_size; ++i) {
      inputs_[i] = {designs + i, static_cast<std::ptrdiff_t>(design_size)};
    }
    for (std::size_t j = 0; j < output_count; ++j) {
      outputs_[j] = {outputs + (j * rows), 1};
    }
    optimizer_->rating_program_->run(inputs_.data(), outputs_.data(), rows, /*threads=*/1);
  }

  /// The model is traced anew, since bounds are tightest with the scenario's values folded in.
  [[nodiscard]] global::Prover prover() const {
    Goal goal{optimizer_->outputs_.front(), sign < 0, {}};
    for (const auto& [output, bound, defines_derived_integer] : constraints) {
      if (!defines_derived_integer) {
        Limit& limit = goal.limits.emplace_back(Limit{optimizer_->outputs_[output]});
        (bound.sign > 0 ? limit.low : limit.high) = bound.value;
      }
    }
    Model model = optimizer_->model_;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (const Parameter& parameter = optimizer_->parameters_[i]; !parameter.constraint) {
        model.set(parameter.name, values_[i]);
      }
    }
    std::vector<VaryingInput> columns = optimizer_->searched_;
    for (VaryingInput& column : columns) {
      column.range.reset();  // so that the column holds values, not positions
    }
    Sheet relaxed_sheet(model, columns, TraceMode::Relaxed);
    global::Tape tape = global::record_tape(relaxed_sheet, goal, design_ranges());
    if (design_size > 0 && std::ranges::all_of(tape.ranges, &Range::discrete)) {
      // With this program, the prover can enumerate a box that has few designs.
      Sheet rating_sheet(model, columns);
      tape.scoring_program = scoring_program(rating_sheet, goal, /*penalty=*/std::nullopt);
    }
    return global::Prover(std::move(tape));
  }

  [[nodiscard]] ProblemTraits traits(const MultistartOptions& options) const {
    const std::size_t affordable =
        options.descent_work / optimizer_->derivatives_program_->code().size();
    ProblemTraits result{
        .max_descents = std::clamp(affordable, options.min_descent_cap, options.max_descent_cap),
        .nonconvex = optimizer_->nonconvex_,
        .rating_work = optimizer_->rating_program_->work()};
    if (optimizer_->provable_) {
      result.make_prover = [this]() -> std::optional<global::Prover> {
        try {
          return prover();
        } catch (const InputError&) {  // a proof is refused, or the scenario cannot be rated
          return std::nullopt;
        }
      };
    }
    return result;
  }

  void set_derived_integers(Point& point) override {
    bind_point(point);
    for (std::size_t i = design_size; i < point.size(); ++i) {
      outputs_[i - design_size] = {&point[i], 1};
    }
    optimizer_->integers_program_->run(inputs_.data(), outputs_.data(), /*rows=*/1, /*threads=*/1);
    for (std::size_t i = design_size; i < point.size(); ++i) {
      point[i] = std::fmin(std::fmax(point[i], variables[i].range.low), variables[i].range.high);
    }
  }

  /// Each direction is a row of the batch, so that one pass of the vector kernels gives them all.
  void linearise(const Point& point, const nlp::Directions& directions, double* outputs,
                 double* slopes) override {
    // Whole SIMD vectors are the quickest to read and write.
    constexpr std::size_t kRowMultiple = 8;
    const std::size_t n = directions.variables.size();
    const std::size_t rows =
        (std::max<std::size_t>(n, 1) + kRowMultiple - 1) / kRowMultiple * kRowMultiple;
    bind_point(point);
    tangents_.assign(point.size() * rows, 0);
    for (std::size_t i = 0; i < n; ++i) {
      tangents_[(directions.variables[i] * rows) + i] = directions.scales[i];
    }
    for (std::size_t i = 0; i < point.size(); ++i) {
      inputs_[inputs_.size() - point.size() + i] = {&tangents_[i * rows], 1};
    }
    results_.resize(2 * output_count * rows);
    for (std::size_t j = 0; j < 2 * output_count; ++j) {
      outputs_[j] = {&results_[j * rows], 1};
    }
    optimizer_->derivatives_program_->run(inputs_.data(), outputs_.data(), rows, /*threads=*/1);
    for (std::size_t j = 0; j < output_count; ++j) {
      outputs[j] = results_[j * rows];
      std::copy_n(&results_[(output_count + j) * rows], n, slopes + (j * n));
    }
  }

 private:
  /// Makes the input columns of the design and the derived integers read from `point`, in every
  /// row.
  void bind_point(const Point& point) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      inputs_[i < design_size ? i : first_integer_ + i - design_size] = {&point[i], 0};
    }
  }

  const Optimizer* optimizer_;
  std::span<const double> values_;  ///< the value of each parameter
  std::size_t first_integer_;       ///< the input column of the first derived integer
  /// A column is a pointer and a stride. A stride of 0 gives every row the same value.
  std::vector<Column<const double>> inputs_;
  std::vector<Column<double>> outputs_;
  std::vector<double> tangents_, results_;
};

std::optional<Limit> limit_named(const std::string& name) {
  constexpr std::string_view kStart = "limits.";
  if (!name.starts_with(kStart)) {
    return std::nullopt;
  }
  const std::string rest = name.substr(kStart.size());
  if (!rest.ends_with(".min") && !rest.ends_with(".max")) {
    throw InputError(name + " names no single value; write " + name + ".min or " + name + ".max");
  }
  Limit limit{rest.substr(0, rest.rfind('.'))};
  (rest.ends_with(".min") ? limit.low : limit.high) = 0;
  return limit;
}

std::size_t Optimizer::output_index(const std::string& name) {
  const auto index = static_cast<std::size_t>(std::find(outputs_.begin(), outputs_.end(), name) -
                                              outputs_.begin());
  if (index == outputs_.size()) {
    outputs_.push_back(name);
  }
  return index;
}

void Optimizer::add_constraints(const Limit& limit) {
  for (const Bound& bound : {limit.lower(), limit.upper()}) {
    if (std::isfinite(bound.value) && limit.severity != Severity::Advisory) {
      constraints_.push_back({output_index(limit.output), bound, limit.defines_derived_integer});
    }
  }
}

void Optimizer::add_parameter(const std::string& name, std::vector<VaryingInput>& columns) {
  const std::optional<Limit> limit = limit_named(name);
  if (!limit) {
    parameters_.push_back({name});
    columns.push_back({name});
    return;
  }
  model_.add_input_as_output(limit->output);
  const std::size_t output = output_index(limit->output);
  const double sign = limit->low == 0 ? 1 : -1;  // 1 for a minimum; see `limit_named`
  const auto matches = [&](const nlp::Constraint& x) {
    return x.output == output && x.bound.sign == sign;
  };
  const auto index = static_cast<std::size_t>(
      std::find_if(constraints_.begin(), constraints_.end(), matches) - constraints_.begin());
  if (index == constraints_.size()) {
    add_constraints(*limit);
  }
  if (std::any_of(parameters_.begin(), parameters_.end(),
                  [&](const Parameter& other) { return other.constraint == index; })) {
    throw InputError(name + " is listed twice; it may have one column");
  }
  parameters_.push_back({name, index});
}

Optimizer::Optimizer(const Model& model, const std::vector<VaryingInput>& variables,
                     const Goal& goal, const std::vector<std::string>& parameters)
    : model_(model), searched_(variables), sign_(goal.maximize ? -1 : 1), outputs_{goal.objective} {
  std::vector<VaryingInput> columns;
  for (const auto& [name, range] : variables) {
    const bool relaxable = model.exchanger().input(name).domain.allowed_values.empty();
    variables_.push_back({range.value_or(Range{}), relaxable});
    columns.push_back({name});
  }
  for (const Limit& limit : goal.limits) {
    add_constraints(limit);
  }
  for (const std::string& name : parameters) {
    add_parameter(name, columns);
  }
  Sheet rating_sheet(model_, columns), relaxed_sheet(model_, columns, TraceMode::Relaxed);
  compile(rating_sheet, relaxed_sheet, columns.size());
}

void Optimizer::compile(Sheet& rating_sheet, Sheet& relaxed_sheet, std::size_t columns) {
  for (const Limit& limit : rating_sheet.limits()) {
    add_constraints(limit);
  }
  // `checked_outputs` makes every output NaN in a row that cannot be rated.
  rating_program_ =
      std::make_shared<Program>(rating_sheet.compile(checked_outputs(rating_sheet, outputs_)));
  integers_program_ = std::make_shared<Program>(derived_integers_program(rating_sheet));
  provable_ = rating_sheet.proof_refusal().empty();
  nonconvex_ = rating_sheet.has_several_optima() ||
               levels_off(rating_sheet.find_output(outputs_.front()).value, design_size());

  for (const Limit& limit : relaxed_sheet.limits()) {
    if (limit.defines_derived_integer) {
      add_constraints(limit);
    }
  }
  Graph& graph = relaxed_sheet.graph();
  std::vector<Real> point, tangents;
  for (std::size_t i = 0; i < design_size(); ++i) {
    point.push_back(Real::column(graph, i));
  }
  for (const DerivedInteger& integer : relaxed_sheet.derived_integers()) {
    variables_.push_back({{integer.low, integer.high, /*whole=*/true}, integer.relaxable});
    point.push_back(Real::column(graph, columns++));
  }
  for (std::size_t i = 0; i < point.size(); ++i) {
    tangents.push_back(Real::column(graph, columns++));
  }
  std::vector<Real> values, results = checked_outputs(relaxed_sheet, outputs_);
  for (const std::string& name : outputs_) {
    values.push_back(relaxed_sheet.find_output(name).value);
  }
  const std::vector<Real> slopes = directional_derivatives(values, point, tangents);
  results.insert(results.end(), slopes.begin(), slopes.end());
  derivatives_program_ = std::make_shared<Program>(graph, columns, results);
}

Outcome Optimizer::solve(std::span<const double> scenario, const Settings& settings) const {
  Scenario problem(*this, scenario);
  return search(problem, problem.traits(settings.options.multistart), settings);
}

nlp::Optimality Optimizer::optimality(const std::vector<double>& design) const {
  Scenario problem(*this, {});
  return optimality_of(problem, design);
}

global::Prover Optimizer::prover() const { return Scenario(*this, {}).prover(); }

ProofOutcome Optimizer::prove(global::Prover& prover, const std::vector<double>& start,
                              const Settings& settings, const global::Options& options) const {
  Scenario problem(*this, {});
  const ProblemTraits traits = problem.traits(settings.options.multistart);
  return solver::prove(problem, traits, prover, start, settings, options);
}

}  // namespace hxopt::solver
