// Binds `Prover`, the branch and bound that proves a bound on the objective.
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "global/prover.hpp"

void hxopt::python::bind_proof(py::module_& module) {
  using global::Prover;
  py::class_<Prover>(module, "Prover")
      .def(py::init([](Sheet& sheet, const Goal& goal, const std::vector<Range>& ranges) {
        return Prover(global::record_tape(sheet, goal, ranges));
      }))
      .def("advance", &Prover::advance, py::call_guard<py::gil_scoped_release>())
      .def_property_readonly("bound", &Prover::bound)
      .def_property_readonly("examined", &Prover::examined)
      .def_property_readonly("assumptions", &Prover::assumptions);
}
