#include <optional>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "global/prover.hpp"

void hxopt::python::bind_proof(py::module_& module) {
  using global::Prover;
  py::class_<Prover>(module, "Prover")
      .def(py::init([](Sheet& sheet, const Goal& goal, const std::vector<Range>& ranges,
                       const std::optional<Program>& scoring) {
        global::Tape tape = global::record_tape(sheet, goal, ranges);
        expect(!scoring || (scoring->input_count() == ranges.size() && !ranges.empty() &&
                            scoring->output_count() == 2),
               "wrong program");
        tape.scoring = scoring;
        return Prover(std::move(tape));
      }))
      .def("advance", &Prover::advance, py::call_guard<py::gil_scoped_release>())
      .def_property_readonly("bound", &Prover::bound)
      .def_property_readonly("open", &Prover::open)
      .def_property_readonly("examined", &Prover::examined)
      .def_property_readonly("found", &Prover::found)
      .def_property_readonly("leads", &Prover::leads);
}
