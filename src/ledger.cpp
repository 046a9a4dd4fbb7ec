#include "search/ledger.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "bindings.hpp"

namespace hxopt::python {
namespace {

/// `scores` has the rows objective, violation and perhaps penalized, each of runs x count values.
Dense record(Ledger& ledger, const Dense& positions, const Dense& scores) {
  expect(positions.ndim() == 3 && extent(positions, 0) == ledger.runs.size() &&
             extent(positions, 2) == ledger.variables,
         "wrong shape of positions");
  const std::size_t count = extent(positions, 1), total = ledger.runs.size() * count;
  expect(scores.ndim() == 2 && extent(scores, 0) >= 2 && extent(scores, 1) == total,
         "wrong shape of scores");
  Dense fitness({ledger.runs.size(), count});
  for (std::size_t run = 0; run < ledger.runs.size(); ++run) {
    const double* objective = scores.data() + (run * count);
    const double* penalized = extent(scores, 0) > 2 ? objective + (2 * total) : nullptr;
    ledger.record(run, count, positions.data() + (run * count * ledger.variables),
                  {.objective = objective, .violation = objective + total, .penalized = penalized},
                  fitness.mutable_data() + (run * count));
  }
  return fitness;
}

Dense leaders(const Ledger& ledger) {
  Dense positions({ledger.runs.size(), std::size_t{1}, ledger.variables});
  double* next = positions.mutable_data();
  for (const RunRecord& run : ledger.runs) {
    expect(!run.leader.empty(), "nothing has been evaluated yet");
    next = std::copy(run.leader.begin(), run.leader.end(), next);
  }
  return positions;
}

Dense leader_fitness(const Ledger& ledger) {
  Dense fitness({ledger.runs.size(), std::size_t{1}});
  std::transform(ledger.runs.begin(), ledger.runs.end(), fitness.mutable_data(),
                 [](const RunRecord& run) { return run.leader_fitness; });
  return fitness;
}

std::vector<std::size_t> running(const Ledger& ledger) {
  std::vector<std::size_t> runs;
  for (std::size_t run = 0; run < ledger.runs.size(); ++run) {
    if (ledger.stop(run) == Stop::Running) {
      runs.push_back(run);
    }
  }
  return runs;
}

Dense history(const RunRecord& run) {
  Dense table({run.history.size(), std::size_t{3}});
  double* next = table.mutable_data();
  for (const auto& row : run.history) {
    next = std::copy(row.begin(), row.end(), next);
  }
  return table;
}

template <class T, class Tuple>
T from_tuple(const Tuple& fields) {
  return std::apply([](const auto&... field) { return T{field...}; }, fields);
}

}  // namespace

void bind_ledger(py::module_& module) {
  const auto run_state = [](const RunRecord& run) {
    return std::tuple(run.best, run.history, run.leader, run.leader_fitness, run.evaluations);
  };
  py::class_<RunRecord>(module, "RunRecord")
      .def_readonly("best", &RunRecord::best)
      .def_readonly("evaluations", &RunRecord::evaluations)
      .def_property_readonly("history", history)
      .def(py::pickle(run_state, &from_tuple<RunRecord, decltype(run_state({}))>));

  const auto state = [](const Ledger& ledger) {
    return std::tuple(ledger.runs, ledger.variables, ledger.sign, ledger.target, ledger.stall);
  };
  py::class_<Ledger>(module, "Ledger")
      .def(py::init([](std::size_t runs, std::size_t variables, double sign, double target,
                       std::size_t stall) {
        return Ledger{std::vector<RunRecord>(runs), variables, sign, target, stall};
      }))
      .def("record", record)
      .def("leaders", leaders)
      .def("leader_fitness", leader_fitness)
      .def("running", running)
      .def("run", [](const Ledger& ledger, std::size_t run) { return ledger.runs.at(run); })
      .def("stopped_by",
           [](const Ledger& ledger, std::size_t run) -> std::optional<std::string> {
             expect(run < ledger.runs.size(), "no such run");
             const Stop stop = ledger.stop(run);
             if (stop == Stop::Running) {
               return std::nullopt;
             }
             return stop == Stop::Target ? "target" : "stall";
           })
      .def(py::pickle(state, &from_tuple<Ledger, decltype(state({}))>));
}

}  // namespace hxopt::python
