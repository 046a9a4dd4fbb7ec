#include <algorithm>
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

constexpr std::size_t kMostFunctionDescents = 2000;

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

Outcome solve(const Optimizer& optimizer, const std::vector<double>& scenario, Settings settings) {
  expect(scenario.size() == optimizer.parameter_count(), "wrong number of values");
  for (const std::vector<double>& start : settings.starts) {
    expect(start.size() == optimizer.design_size(), "wrong size of a start");
  }
  settings.interrupted = interrupted;
  const py::gil_scoped_release unlocked;
  return optimizer.solve(scenario, settings);
}

/// The designs, the violations, why each run stopped, and whether it was checked.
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
  std::vector<std::string> endings;
  std::vector<bool> checked;
  {
    const py::gil_scoped_release unlocked;
    for (std::size_t row = 0; row < rows; ++row) {
      const Outcome outcome = optimizer.solve({values + (row * count), count}, settings);
      std::copy_n(outcome.design.begin(), size, design + (row * size));
      violation[row] = outcome.history.back().merit.violation;
      endings.push_back(outcome.stopped_by);
      checked.push_back(outcome.checked);
    }
  }
  return py::make_tuple(designs, violations, endings, checked);
}

/// `function` takes designs (n, variables), and returns (1 + constraints, n).
Outcome solve_function(const py::function& function, const std::vector<Range>& ranges,
                       std::size_t constraints, bool maximize, const Settings& settings) {
  const auto rate = [&](const double* designs, std::size_t rows, double* outputs) {
    try {
      const auto values = function(Dense({rows, ranges.size()}, designs)).cast<Dense>();
      expect(size_of(values) == (1 + constraints) * rows, "the number of constraints has changed");
      std::copy_n(values.data(), size_of(values), outputs);
    } catch (const py::error_already_set& error) {
      if (error.matches(PyExc_KeyboardInterrupt)) {
        throw solver::Stop{"interrupt"};
      }
      throw;
    }
  };
  for (const std::vector<double>& start : settings.starts) {
    expect(start.size() == ranges.size(), "wrong size of a start");
  }
  solver::FunctionProblem problem(rate, ranges, constraints, maximize);
  try {
    return solver::search(problem, settings, kMostFunctionDescents);
  } catch (const solver::Stop&) {  // Ctrl-C, in a run that had already been stopped
    py::set_error(PyExc_KeyboardInterrupt, "");
    throw py::error_already_set();
  }
}

py::list history_of(const Outcome& outcome) {
  py::list steps;
  for (const auto& [evaluations, merit] : outcome.history) {
    steps.append(py::make_tuple(evaluations, merit.objective, merit.violation));
  }
  return steps;
}

}  // namespace

void bind_solver(py::module_& module) {
  py::class_<Settings>(module, "SolverSettings")
      .def(py::init<>())
      .def_readwrite("seed", &Settings::seed)
      .def_readwrite("starts", &Settings::starts)
      .def_readwrite("restarts", &Settings::restarts)
      .def_readwrite("double_check", &Settings::double_check)
      .def_readwrite("evaluations", &Settings::evaluations)
      .def_readwrite("seconds", &Settings::seconds)
      .def_readwrite("target", &Settings::target);

  py::class_<Outcome>(module, "SolverOutcome")
      .def_readonly("design", &Outcome::design)
      .def_property_readonly("history", history_of)
      .def_readonly("evaluations", &Outcome::evaluations)
      .def_readonly("unpolished", &Outcome::unpolished)
      .def_readonly("checked", &Outcome::checked)
      .def_readonly("stopped_by", &Outcome::stopped_by);

  py::class_<Optimizer>(module, "Optimizer")
      .def(py::init<const Model&, const std::vector<Varying>&, const Goal&,
                    const std::vector<std::string>&>())
      .def("solve", solve)
      .def("solve_all", solve_all)
      .def("shadow_prices", [](const Optimizer& optimizer, const std::vector<double>& design) {
        expect(optimizer.parameter_count() == 0 && design.size() == optimizer.design_size(),
               "wrong size");
        return optimizer.shadow_prices({}, design);
      });
  module.def("solve_function", solve_function);
}

}  // namespace hxopt::python
