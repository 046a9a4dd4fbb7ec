#include "engine/model.hpp"

#include "bindings.hpp"
#include "engine/model_text.hpp"
#include "physics/material.hpp"

void hxopt::python::bind_model(py::module_& module) {
  py::class_<Domain>(module, "Domain")
      .def_readonly("text", &Domain::text)
      .def_readonly("whole", &Domain::whole)
      .def_readonly("only", &Domain::only)
      .def("__contains__", &Domain::contains);

  py::class_<InputSpec>(module, "InputSpec")
      .def_readonly("name", &InputSpec::name)
      .def_readonly("unit", &InputSpec::unit)
      .def_readonly("domain", &InputSpec::domain)
      .def_readonly("meaning", &InputSpec::meaning)
      .def_readonly("fallback", &InputSpec::fallback);

  py::class_<OptionSpec>(module, "OptionSpec")
      .def_readonly("name", &OptionSpec::name)
      .def_readonly("allowed", &OptionSpec::allowed)
      .def_readonly("meaning", &OptionSpec::meaning);

  py::class_<Exchanger>(module, "Exchanger")
      .def_readonly("name", &Exchanger::name)
      .def_readonly("inputs", &Exchanger::inputs)
      .def_readonly("metal", &Exchanger::metal)
      .def_readonly("options", &Exchanger::options);
  module.def("exchangers", exchangers, py::return_value_policy::reference);

  py::class_<Metal>(module, "Metal")
      .def_readonly("name", &Metal::name)
      .def_readonly("density", &Metal::density)
      .def_readonly("conductivity", &Metal::conductivity)
      .def_readonly("max_temperature", &Metal::max_temperature);
  module.def("metals", metals);

  using Table = std::vector<double>;
  py::class_<Fluid>(module, "Fluid")
      .def(py::init<bool, double, double, std::string, std::string, Table, Table, Table, Table>());

  py::class_<Model>(module, "Model")
      .def(py::init<const std::string&>())
      .def("set", &Model::set)
      .def("value", &Model::value)
      .def("text", model_text)
      .def("fill", &Model::fill)
      .def("choose", &Model::choose);
}
