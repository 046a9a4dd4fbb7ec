#include "solver/optimizer.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <string_view>

#include "ir/derivative.hpp"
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
  std::set<NodeId> moving;
  for (const NodeId id : graph.schedule({y.node()})) {
    const auto& [kind, operands, k] = graph[id];
    if ((kind == kOp<op::Input> && k[0] < static_cast<double>(variables)) ||
        std::any_of(operands.begin(), operands.end(),
                    [&](NodeId x) { return moving.contains(x); })) {
      if (info_of(kind).saturates) {
        return true;
      }
      moving.insert(id);
    }
  }
  return false;
}

}  // namespace

/// The problem of one scenario. It holds the buffers, so that the `Optimizer` need not change.
class Optimizer::Scenario final : public Problem {
 public:
  Scenario(const Optimizer& optimizer, std::span<const double> values)
      : compiled_(&optimizer), values_(values) {
    variables = optimizer.variables_;
    design_size = optimizer.design_size();
    output_count = optimizer.outputs_.size();
    bounds = optimizer.bounds_;
    sign = optimizer.sign_;
    power_laws = true;
    rating_work = optimizer.rating_->work();
    may_have_humps = optimizer.may_have_humps_;
    provable = optimizer.provable_;
    inputs_.resize(design_size);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (const auto bound = optimizer.parameters_[i].bound) {
        bounds[*bound].value = values[i];
      } else {
        inputs_.push_back({&values[i], 0});
      }
    }
    first_step_ = inputs_.size();
    inputs_.resize(optimizer.slopes_->input_count());
    outputs_.resize(std::max(2 * output_count, variables.size()));
  }

  void rate(const double* designs, std::size_t rows, double* outputs) override {
    for (std::size_t i = 0; i < design_size; ++i) {
      inputs_[i] = {designs + i, static_cast<std::ptrdiff_t>(design_size)};
    }
    for (std::size_t j = 0; j < output_count; ++j) {
      outputs_[j] = {outputs + (j * rows), 1};
    }
    compiled_->rating_->run(inputs_.data(), outputs_.data(), rows, 1);
  }

  /// The model is traced anew, since a proof is tightest with the scenario's values folded in.
  std::optional<global::Prover> prover() override {
    Model model = compiled_->model_;
    Goal goal{compiled_->outputs_.front(), sign < 0, {}};
    for (const Constraint& bound : bounds) {
      if (!bound.links_integer) {
        Limit& limit = goal.limits.emplace_back(Limit{compiled_->outputs_[bound.output]});
        (bound.sign > 0 ? limit.low : limit.high) = bound.value;
      }
    }
    std::vector<Varying> columns = compiled_->searched_;
    for (Varying& column : columns) {
      column.range.reset();
    }
    try {
      for (std::size_t i = 0; i < values_.size(); ++i) {
        if (const Parameter& parameter = compiled_->parameters_[i]; !parameter.bound) {
          model.set(parameter.name, values_[i]);
        }
      }
      Sheet sheet(model, columns, TraceMode::Relaxed);
      global::Tape tape = global::record_tape(sheet, goal, design_ranges());
      if (std::ranges::all_of(tape.ranges, &Range::discrete)) {
        Sheet plain(model, columns);
        tape.scoring = scoring_program(plain, goal, std::nullopt);
      }
      return global::Prover(std::move(tape));
    } catch (const InputError&) {  // a proof is refused, or the scenario cannot be rated
      return std::nullopt;
    }
  }

  void set_derived_integers(Point& point) override {
    point_to(point);
    for (std::size_t i = design_size; i < point.size(); ++i) {
      outputs_[i - design_size] = {&point[i], 1};
    }
    compiled_->steps_->run(inputs_.data(), outputs_.data(), 1, 1);
    for (std::size_t i = design_size; i < point.size(); ++i) {
      point[i] = std::fmin(std::fmax(point[i], variables[i].range.low), variables[i].range.high);
    }
  }

  /// Each direction is a row of the batch, so that one pass of the vector kernels gives them all.
  void linearise(const Point& point, const Directions& directions, double* outputs,
                 double* slopes) override {
    constexpr std::size_t kVector = 8;  // whole vectors are the quickest to read and to write
    const std::size_t n = directions.variables.size();
    const std::size_t rows = (std::max<std::size_t>(n, 1) + kVector - 1) / kVector * kVector;
    point_to(point);
    rates_.assign(point.size() * rows, 0);
    for (std::size_t i = 0; i < n; ++i) {
      rates_[(directions.variables[i] * rows) + i] = directions.rates[i];
    }
    for (std::size_t i = 0; i < point.size(); ++i) {
      inputs_[inputs_.size() - point.size() + i] = {&rates_[i * rows], 1};
    }
    results_.resize(2 * output_count * rows);
    for (std::size_t j = 0; j < 2 * output_count; ++j) {
      outputs_[j] = {&results_[j * rows], 1};
    }
    compiled_->slopes_->run(inputs_.data(), outputs_.data(), rows, 1);
    for (std::size_t j = 0; j < output_count; ++j) {
      outputs[j] = results_[j * rows];
      std::copy_n(&results_[(output_count + j) * rows], n, slopes + (j * n));
    }
  }

 private:
  void point_to(const Point& point) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      inputs_[i < design_size ? i : first_step_ + i - design_size] = {&point[i], 0};
    }
  }

  const Optimizer* compiled_;
  std::span<const double> values_;
  std::size_t first_step_;
  std::vector<Column<const double>> inputs_;
  std::vector<Column<double>> outputs_;
  std::vector<double> rates_, results_;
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

std::size_t Optimizer::output_place(const std::string& name) {
  const auto place = static_cast<std::size_t>(std::find(outputs_.begin(), outputs_.end(), name) -
                                              outputs_.begin());
  if (place == outputs_.size()) {
    outputs_.push_back(name);
  }
  return place;
}

void Optimizer::add_bounds(const Limit& limit) {
  for (const auto& [sign, value] : {std::pair{1.0, limit.low}, {-1.0, limit.high}}) {
    if (std::isfinite(value) && limit.severity != Severity::Advisory) {
      bounds_.push_back({output_place(limit.output), sign, value, limit.links_integer});
    }
  }
}

void Optimizer::add_parameter(const std::string& name, std::vector<Varying>& columns) {
  const std::optional<Limit> limit = limit_named(name);
  if (!limit) {
    parameters_.push_back({name});
    columns.push_back({name});
    return;
  }
  model_.echo(limit->output);
  const std::size_t output = output_place(limit->output);
  const double sign = limit->low == 0 ? 1 : -1;
  const auto is_it = [&](const Constraint& x) { return x.output == output && x.sign == sign; };
  const auto place = static_cast<std::size_t>(std::find_if(bounds_.begin(), bounds_.end(), is_it) -
                                              bounds_.begin());
  if (place == bounds_.size()) {
    add_bounds(*limit);
  }
  if (std::any_of(parameters_.begin(), parameters_.end(),
                  [&](const Parameter& other) { return other.bound == place; })) {
    throw InputError(name + " is listed twice; it may have one column");
  }
  parameters_.push_back({name, place});
}

Optimizer::Optimizer(const Model& model, const std::vector<Varying>& variables, const Goal& goal,
                     const std::vector<std::string>& parameters)
    : model_(model), searched_(variables), sign_(goal.maximize ? -1 : 1), outputs_{goal.objective} {
  std::vector<Varying> columns;
  for (const auto& [name, range] : variables) {
    const bool relaxable = model.exchanger().input(name).domain.only.empty();
    variables_.push_back({range.value_or(Range{}), relaxable});
    columns.push_back({name});
  }
  for (const Limit& limit : goal.limits) {
    add_bounds(limit);
  }
  for (const std::string& name : parameters) {
    add_parameter(name, columns);
  }
  Sheet plain(model_, columns), smooth(model_, columns, TraceMode::Relaxed);
  compile(plain, smooth, columns.size());
}

void Optimizer::compile(Sheet& plain, Sheet& smooth, std::size_t columns) {
  for (const Limit& limit : plain.limits()) {
    add_bounds(limit);
  }
  rating_ = std::make_shared<Program>(plain.compile(checked_outputs(plain, outputs_)));
  steps_ = std::make_shared<Program>(derived_integers_program(plain));
  provable_ = plain.proof_refusal().empty();
  may_have_humps_ = plain.has_several_optima() ||
                    levels_off(plain.find_output(outputs_.front()).value, design_size());

  for (const Limit& limit : smooth.limits()) {
    if (limit.links_integer) {
      add_bounds(limit);
    }
  }
  Graph& graph = smooth.graph();
  std::vector<Real> point, rates;
  for (std::size_t i = 0; i < design_size(); ++i) {
    point.push_back(Real::column(graph, i));
  }
  for (const DerivedInteger& step : smooth.derived_integers()) {
    variables_.push_back({{step.low, step.high, true}, step.relaxable});
    point.push_back(Real::column(graph, columns++));
  }
  for (std::size_t i = 0; i < point.size(); ++i) {
    rates.push_back(Real::column(graph, columns++));
  }
  std::vector<Real> values, results = checked_outputs(smooth, outputs_);
  for (const std::string& name : outputs_) {
    values.push_back(smooth.find_output(name).value);
  }
  const std::vector<Real> slopes = directional_derivatives(values, point, rates);
  results.insert(results.end(), slopes.begin(), slopes.end());
  slopes_ = std::make_shared<Program>(graph, columns, results);
}

Outcome Optimizer::solve(std::span<const double> scenario, const Settings& settings) const {
  // The cap is about the same amount of work, whatever the model costs.
  const std::size_t most_descents =
      std::clamp<std::size_t>(100'000'000 / slopes_->code().size(), 2000, 100'000);
  Scenario problem(*this, scenario);
  return search(problem, settings, most_descents);
}

std::optional<std::vector<double>> Optimizer::shadow_prices(
    std::span<const double> scenario, const std::vector<double>& design) const {
  Scenario problem(*this, scenario);
  return solver::shadow_prices(problem, design);
}

}  // namespace hxopt::solver
