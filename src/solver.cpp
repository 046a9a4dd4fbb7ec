// Binds the default solver and its proofs. A run of `Optimizer` releases the GIL, and takes it back
// only to call Python or to check for Ctrl-C.
#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "nlp/function.hpp"
#include "solver/multistart.hpp"
#include "solver/optimizer.hpp"

namespace hxopt::python {
namespace {

using solver::Optimizer, solver::Outcome, solver::Settings;

/// Whether Ctrl-C was pressed. Any other error that a signal handler raises is passed on.
bool interrupted() {
  const py::gil_scoped_acquire locked;
  if (PyErr_CheckSignals() == 0) {
    return false;
  }
  if (PyErr_ExceptionMatches(PyExc_KeyboardInterrupt) == 0) {
    throw py::error_already_set();
  }
  PyErr_Clear();
  return true;
}

/// Runs Python code from within a run, with the GIL held. Ctrl-C in it stops the run.
template <class Call>
void call_back(const Call& call) {
  const py::gil_scoped_acquire locked;
  try {
    call();
  } catch (const py::error_already_set& error) {
    if (error.matches(PyExc_KeyboardInterrupt)) {
      throw nlp::Stop{"interrupt"};
    }
    throw;
  }
}

/// Makes the solver call `write` with the fields of each iteration's summary. The last argument
/// says in words why a local descent has ended, and is "" until then.
void log_to(Settings& settings, const py::function& write) {
  // The core copies its settings without holding the GIL. The shared_ptr keeps those copies from
  // changing the function's Python reference count.
  settings.log = [shared = std::make_shared<py::function>(write)](const nlp::IterationSummary& x) {
    call_back([&] {
      (*shared)(x.descent, x.iteration, x.evaluations, x.objective, x.violation, x.kkt_residual,
                x.step, x.penalty, in_words(x.termination));
    });
  };
}

/// Runs a proof from the design `start`. Returns the fields of its `ProofOutcome`: the bound, why
/// it stopped, which method improved on the start, and the run that found the better design.
py::tuple prove(const Optimizer& optimizer, global::Prover& prover,
                const std::vector<double>& start, Settings settings, global::Options options,
                const py::function& progress) {
  expect(optimizer.parameter_count() == 0 && start.size() == optimizer.design_size(), "wrong size");
  settings.interrupted = interrupted;
  options.progress = [&](double gap) { call_back([&] { progress(gap); }); };
  solver::ProofOutcome proof;
  {
    const py::gil_scoped_release unlocked;
    proof = optimizer.prove(prover, start, settings, options);
  }
  return py::make_tuple(proof.bound, proof.stopped_by, proof.improved_by, proof.best);
}

/// Solves one scenario. It has a value for each of the optimizer's parameters: the inputs and
/// limits that may differ from one solve to the next.
Outcome solve(const Optimizer& optimizer, const std::vector<double>& scenario, Settings settings) {
  expect(scenario.size() == optimizer.parameter_count(), "wrong number of values");
  for (const std::vector<double>& start : settings.starts) {
    expect(start.size() == optimizer.design_size(), "wrong size of a start");
  }
  settings.interrupted = interrupted;
  const py::gil_scoped_release unlocked;
  return optimizer.solve(scenario, settings);
}

/// Solves each row of `scenarios`. Returns the designs, their violations, why each run stopped, and
/// whether each run ruled out a better design (`Outcome::globally_checked`).
py::tuple solve_all(const Optimizer& optimizer, const Dense& scenarios, const Settings& settings) {
  expect(scenarios.ndim() == 2 && extent(scenarios, 1) == optimizer.parameter_count() &&
             settings.starts.empty(),
         "wrong shape");
  const std::size_t rows = extent(scenarios, 0), size = optimizer.design_size();
  const std::size_t count = optimizer.parameter_count();
  Dense designs({rows, size}), violations(static_cast<py::ssize_t>(rows));
  double* const design = designs.mutable_data();
  double* const violation = violations.mutable_data();
  const double* const values = scenarios.data();
  std::vector<std::string> stop_reasons;
  std::vector<bool> checked;
  {
    const py::gil_scoped_release unlocked;
    for (std::size_t row = 0; row < rows; ++row) {
      const Outcome outcome = optimizer.solve({values + (row * count), count}, settings);
      std::copy_n(outcome.design.begin(), size, design + (row * size));
      violation[row] = outcome.history.back().merit.violation;
      stop_reasons.push_back(outcome.stopped_by);
      checked.push_back(outcome.globally_checked);
    }
  }
  return py::make_tuple(designs, violations, stop_reasons, checked);
}

/// Runs the default solver on a Python function. The function takes designs of shape (n,
/// variables), and returns the objective and the constraints with shape (1 + constraints, n).
Outcome solve_function(const py::function& function, const std::vector<Range>& ranges,
                       std::size_t constraints, bool maximize, const Settings& settings) {
  const auto rate = [&](const double* designs, std::size_t rows, double* outputs) {
    call_back([&] {
      const auto values = function(Dense({rows, ranges.size()}, designs)).cast<Dense>();
      expect(size_of(values) == (1 + constraints) * rows, "the number of constraints has changed");
      std::copy_n(values.data(), size_of(values), outputs);
    });
  };
  for (const std::vector<double>& start : settings.starts) {
    expect(start.size() == ranges.size(), "wrong size of a start");
  }
  nlp::FunctionProblem problem(rate, ranges, constraints, maximize);
  try {
    return solver::search(problem, {}, settings);
  } catch (const nlp::Stop&) {  // Ctrl-C, in a run that had already been stopped
    py::set_error(PyExc_KeyboardInterrupt, "");
    throw py::error_already_set();
  }
}

/// Returns a run's history as a list of (evaluations, objective, violation).
py::list history_of(const Outcome& outcome) {
  py::list history_rows;
  for (const auto& [evaluations, merit] : outcome.history) {
    history_rows.append(py::make_tuple(evaluations, merit.objective, merit.violation));
  }
  return history_rows;
}

}  // namespace

void bind_solver(py::module_& module) {
  py::class_<Settings>(module, "SolverSettings")
      .def(py::init<>())
      .def_readwrite("seed", &Settings::seed)
      .def_readwrite("starts", &Settings::starts)
      .def_readwrite("restarts", &Settings::restarts)
      .def_readwrite("allow_global_check", &Settings::allow_global_check)
      .def_readwrite("evaluations", &Settings::evaluations)
      .def_readwrite("seconds", &Settings::seconds)
      .def_readwrite("target", &Settings::target)
      .def("log_to", log_to);
  py::class_<global::Options>(module, "ProofOptions")
      .def(py::init<>())
      .def_readwrite("gap", &global::Options::gap)
      .def_readwrite("threads", &global::Options::threads)
      .def_readwrite("boxes_per_round", &global::Options::boxes_per_round)
      .def_readwrite("boxes_before_first_search", &global::Options::boxes_before_first_search)
      .def_readwrite("search_spacing_factor", &global::Options::search_spacing_factor)
      .def_readwrite("max_boxes", &global::Options::max_boxes)
      .def_readwrite("max_open_boxes", &global::Options::max_open_boxes);

  py::class_<Outcome>(module, "SolverOutcome")
      .def_readonly("design", &Outcome::design)
      .def_property_readonly("history", history_of)
      .def_readonly("evaluations", &Outcome::evaluations)
      .def_readonly("unpolished", &Outcome::objective_before_descents)
      .def_readonly("checked", &Outcome::globally_checked)
      .def_readonly("stopped_by", &Outcome::stopped_by);

  py::class_<Optimizer>(module, "Optimizer")
      .def(py::init<const Model&, const std::vector<VaryingInput>&, const Goal&,
                    const std::vector<std::string>&>())
      .def("solve", solve)
      .def("solve_all", solve_all)
      .def("prover", &Optimizer::prover)
      .def("prove", prove)
      .def("optimality", [](const Optimizer& optimizer, const std::vector<double>& design) {
        expect(optimizer.parameter_count() == 0 && design.size() == optimizer.design_size(),
               "wrong size");
        const auto [kkt_residual, shadow_prices] = optimizer.optimality(design);
        return py::make_tuple(kkt_residual, shadow_prices);
      });
  module.def("solve_function", solve_function);
}

}  // namespace hxopt::python
