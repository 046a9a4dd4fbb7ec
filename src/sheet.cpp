// Binds `Sheet`, the things that a trace writes to it, and the programs that are compiled from it.
#include <pybind11/native_enum.h>

#include <algorithm>

#include "bindings.hpp"
#include "model/derivative_output.hpp"
#include "model/goal.hpp"

void hxopt::python::bind_sheet(py::module_& module) {
  py::class_<Range>(module, "Range")
      .def(py::init<double, double, bool, std::vector<double>>())
      .def("nearest", &Range::nearest);
  module.def("decoding_program", decoding_program);

  py::class_<VaryingInput>(module, "VaryingInput")
      .def(py::init<std::string, std::optional<Range>>());

  py::class_<Output>(module, "Output")
      .def_readonly("name", &Output::name)
      .def_readonly("measure", &Output::measure)
      .def_readonly("meaning", &Output::meaning)
      .def_readonly("from_formula", &Output::from_formula)
      .def_property_readonly("higher_is_better",
                             [](const Output& x) { return x.better == Better::Higher; })
      .def_property_readonly("fixed_value",
                             [](const Output& x) {
                               return x.value.is_fixed() ? std::optional(x.value.factor())
                                                         : std::nullopt;
                             })
      // The group in which a summary lists the output, or 0 if it does not.
      .def_property_readonly("headline",
                             [](const Output& x) { return static_cast<int>(x.headline); });

  py::class_<AttainableMax::Dependency>(module, "AttainableMaxDependency")
      .def_readonly("input", &AttainableMax::Dependency::input)
      .def_readonly("below", &AttainableMax::Dependency::below);

  py::class_<AttainableMax>(module, "AttainableMax")
      .def_readonly("output", &AttainableMax::output)
      .def_readonly("capped_output", &AttainableMax::capped_output)
      .def_readonly("dependencies", &AttainableMax::dependencies);

  module.def("bound_with_tolerance",
             [](double sign, double value) { return Bound{sign, value}.with_tolerance(); });
  py::class_<Limit>(module, "Limit")
      .def(py::init<std::string, double, double>())
      .def_readonly("output", &Limit::output)
      .def_readonly("low", &Limit::low)
      .def_readonly("high", &Limit::high)
      .def_readonly("reason", &Limit::reason)
      .def_property_readonly("low_with_tolerance", &Limit::low_with_tolerance)
      .def_property_readonly("high_with_tolerance", &Limit::high_with_tolerance)
      .def_property_readonly("advisory",
                             [](const Limit& x) { return x.severity == Severity::Advisory; })
      .def_property_readonly("refusing",
                             [](const Limit& x) { return x.severity == Severity::Refusing; });

  py::class_<Requirement>(module, "Requirement")
      .def_readonly("low", &Requirement::low)
      .def_readonly("high", &Requirement::high)
      .def_readonly("of_formula", &Requirement::of_formula)
      .def_readonly("message", &Requirement::message)
      .def_readonly("inputs", &Requirement::inputs);

  py::class_<Goal>(module, "Goal").def(py::init<std::string, bool, std::vector<Limit>>());

  py::native_enum<TraceMode>(module, "TraceMode", "enum.Enum")
      .value("RATING", TraceMode::Rating)
      .value("RELAXED", TraceMode::Relaxed)
      .value("OUTPUTS_ONLY", TraceMode::OutputsOnly)
      .value("SMOOTHED_COUNTS", TraceMode::SmoothedCounts)
      .finalize();

  module.def("derivative_unit", derivative_unit);

  py::class_<Sheet>(module, "Sheet")
      .def(py::init([](const Model& model, const std::vector<VaryingInput>& varying, TraceMode mode,
                       const std::vector<std::string>& wanted) {
        Sheet sheet(model, varying, mode, wanted);
        sheet.write_derivatives();
        return sheet;
      }))
      .def_property_readonly("outputs", &Sheet::outputs, py::return_value_policy::copy)
      .def_property_readonly("limits", &Sheet::limits, py::return_value_policy::copy)
      .def_property_readonly("requirements", &Sheet::requirements, py::return_value_policy::copy)
      .def_property_readonly("inputs_read", &Sheet::inputs_read)
      .def_property_readonly("constant_inputs", &Sheet::constant_inputs)
      .def_property_readonly("inputs_deciding_limits", &Sheet::inputs_deciding_limits)
      .def_property_readonly("cautions", &Sheet::cautions)
      .def_property_readonly("notes", &Sheet::notes)
      .def_property_readonly("assumed", &Sheet::assumed)
      .def_property_readonly("attainable_maxima", &Sheet::attainable_maxima,
                             py::return_value_policy::copy)
      .def("are_zero",
           [](const Sheet& sheet, const std::vector<std::string>& outputs) {
             return std::ranges::all_of(outputs, [&](const std::string& name) {
               return is_same(sheet.find_output(name).value, 0);
             });
           })
      .def("rating_program_without_status", rating_program_without_status)
      .def("rating_program", rating_program)
      .def("scoring_program", scoring_program)
      .def("strict_scoring_program", strict_scoring_program);
}
