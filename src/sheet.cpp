#include "bindings.hpp"
#include "engine/goal.hpp"

void hxopt::python::bind_sheet(py::module_& module) {
  py::class_<Range>(module, "Range").def(py::init<double, double, bool, std::vector<double>>());
  module.def("decoding_program", decoding_program);

  py::class_<Varying>(module, "Varying").def(py::init<std::string, std::optional<Range>>());

  py::class_<Output>(module, "Output")
      .def_readonly("name", &Output::name)
      .def_readonly("unit", &Output::unit)
      .def_readonly("meaning", &Output::meaning);

  py::class_<Limit>(module, "Limit")
      .def(py::init<std::string, double, double>())
      .def_readonly("output", &Limit::output)
      .def_readonly("low", &Limit::low)
      .def_readonly("high", &Limit::high)
      .def_readonly("reason", &Limit::reason)
      .def_property_readonly("advisory", [](const Limit& x) { return x.force == Force::Advisory; })
      .def_property_readonly("refusing", [](const Limit& x) { return x.force == Force::Refusing; });

  py::class_<Step>(module, "Step")
      .def_readonly("name", &Step::name)
      .def_readonly("low", &Step::low)
      .def_readonly("high", &Step::high)
      .def_readonly("relaxable", &Step::relaxable);

  py::class_<Requirement>(module, "Requirement")
      .def_readonly("message", &Requirement::message)
      .def_readonly("inputs", &Requirement::inputs);

  py::class_<Goal>(module, "Goal").def(py::init<std::string, bool, std::vector<Limit>>());

  py::class_<Sheet>(module, "Sheet")
      .def(py::init([](const Model& model, const std::vector<Varying>& varying, bool smooth) {
        return Sheet(model, varying, smooth ? Form::Smooth : Form::Plain);
      }))
      .def_property_readonly("steps", &Sheet::steps, py::return_value_policy::copy)
      .def("steps_program", steps_program)
      .def_property_readonly("outputs", &Sheet::outputs, py::return_value_policy::copy)
      .def_property_readonly("limits", &Sheet::limits, py::return_value_policy::copy)
      .def_property_readonly("requirements", &Sheet::requirements, py::return_value_policy::copy)
      .def_property_readonly("inputs_read", &Sheet::inputs_read)
      .def("rating_program", rating_program)
      .def("scoring_program", scoring_program);
}
