// Binds `RunTracker`, which ranks the designs of several runs and keeps the best of each.
#include "search/run_tracker.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "bindings.hpp"

namespace hxopt::python {
namespace {

/// Records positions of shape (runs, count, variables), and returns their fitness as (runs, count).
/// The rows of `scores` are the objective, the violation and optionally the penalised objective.
/// Each row has runs x count values.
Dense record(RunTracker& tracker, const Dense& positions, const Dense& scores) {
  expect(positions.ndim() == 3 && extent(positions, 0) == tracker.runs.size() &&
             extent(positions, 2) == tracker.variables,
         "wrong shape of positions");
  const std::size_t count = extent(positions, 1), total = tracker.runs.size() * count;
  expect(scores.ndim() == 2 && extent(scores, 0) >= 2 && extent(scores, 1) == total,
         "wrong shape of scores");
  Dense fitness({tracker.runs.size(), count});
  for (std::size_t run = 0; run < tracker.runs.size(); ++run) {
    const double* objective = scores.data() + (run * count);
    const double* penalized = extent(scores, 0) > 2 ? objective + (2 * total) : nullptr;
    tracker.record(run, count, positions.data() + (run * count * tracker.variables),
                   {.objective = objective, .violation = objective + total, .penalized = penalized},
                   fitness.mutable_data() + (run * count));
  }
  return fitness;
}

/// Returns the position of each run's design of lowest fitness, with shape (runs, 1, variables).
Dense fittest_positions(const RunTracker& tracker) {
  Dense positions({tracker.runs.size(), std::size_t{1}, tracker.variables});
  double* next = positions.mutable_data();
  for (const RunRecord& run : tracker.runs) {
    expect(!run.fittest.empty(), "nothing has been evaluated yet");
    next = std::copy(run.fittest.begin(), run.fittest.end(), next);
  }
  return positions;
}

Dense lowest_fitness(const RunTracker& tracker) {
  Dense fitness({tracker.runs.size(), std::size_t{1}});
  std::transform(tracker.runs.begin(), tracker.runs.end(), fitness.mutable_data(),
                 [](const RunRecord& run) { return run.lowest_fitness; });
  return fitness;
}

/// Returns the indices of the runs that have not stopped.
std::vector<std::size_t> running(const RunTracker& tracker) {
  std::vector<std::size_t> runs;
  for (std::size_t run = 0; run < tracker.runs.size(); ++run) {
    if (tracker.stop_reason(run) == Stop::Running) {
      runs.push_back(run);
    }
  }
  return runs;
}

/// Returns a row for each improvement of a run: the evaluations, the objective and the violation.
Dense history(const RunRecord& run) {
  Dense table({run.history.size(), std::size_t{3}});
  double* next = table.mutable_data();
  for (const auto& row : run.history) {
    next = std::copy(row.begin(), row.end(), next);
  }
  return table;
}

/// Builds the struct T from a tuple of its fields, in their order.
template <class T, class Tuple>
T from_tuple(const Tuple& fields) {
  return std::apply([](const auto&... field) { return T{field...}; }, fields);
}

/// Restores a pickled `RunRecord`.
RunRecord run_from_state(const py::tuple& state) {
  RunRecord run{.best = state[0].cast<std::vector<double>>(),
                .history = state[1].cast<std::vector<std::array<double, 3>>>(),
                .fittest = state[2].cast<std::vector<double>>(),
                .lowest_fitness = state[3].cast<double>(),
                .evaluations = state[4].cast<std::size_t>()};
  if (state.size() > 5) {  // a pickle of release 0.1.0 has no fittest_scores
    run.fittest_scores = state[5].cast<std::array<double, 2>>();
  }
  return run;
}

}  // namespace

void bind_run_tracker(py::module_& module) {
  module.attr("INFEASIBLE") = kInfeasible;
  const auto run_state = [](const RunRecord& run) -> py::tuple {
    return py::make_tuple(run.best, run.history, run.fittest, run.lowest_fitness, run.evaluations,
                          run.fittest_scores);
  };
  py::class_<RunRecord>(module, "RunRecord")
      .def_readonly("best", &RunRecord::best)
      .def_readonly("fittest_scores", &RunRecord::fittest_scores)
      .def_readonly("fittest", &RunRecord::fittest)
      .def_readonly("evaluations", &RunRecord::evaluations)
      .def_property_readonly("history", history)
      .def(py::pickle(run_state, &run_from_state));

  const auto state = [](const RunTracker& tracker) {
    return std::tuple(tracker.runs, tracker.variables, tracker.sign, tracker.target,
                      tracker.stall_evaluations);
  };
  py::class_<RunTracker>(module, "RunTracker")
      .def(py::init([](std::size_t runs, std::size_t variables, double sign, double target,
                       std::size_t stall_evaluations) {
        return RunTracker{std::vector<RunRecord>(runs), variables, sign, target, stall_evaluations};
      }))
      .def("record", record)
      .def("fittest_positions", fittest_positions)
      .def("lowest_fitness", lowest_fitness)
      .def("running", running)
      .def("run", [](const RunTracker& tracker, std::size_t run) { return tracker.runs.at(run); })
      .def("stopped_by",
           [](const RunTracker& tracker, std::size_t run) -> std::optional<std::string> {
             expect(run < tracker.runs.size(), "no such run");
             const Stop stop = tracker.stop_reason(run);
             if (stop == Stop::Running) {
               return std::nullopt;
             }
             return stop == Stop::Target ? "target" : "stall";
           })
      .def(py::pickle(state, &from_tuple<RunTracker, decltype(state({}))>));
}

}  // namespace hxopt::python
