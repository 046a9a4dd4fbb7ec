// Binds the description of an exchanger, the datasets that a case supplies, and `Model`.
// Each member is documented in the header that declares it, under its C++ name.
#include "model/model.hpp"

#include "bindings.hpp"
#include "model/format/model_text.hpp"
#include "model/goal.hpp"
#include "physics/correlations/surface_data.hpp"
#include "physics/exchangers/registry.hpp"
#include "physics/fluids/phase.hpp"
#include "physics/rating/material.hpp"

void hxopt::python::bind_model(py::module_& module) {
  py::class_<Domain>(module, "Domain")
      .def_readonly("low", &Domain::low)
      .def_readonly("high", &Domain::high)
      .def_readonly("text", &Domain::text)
      .def_readonly("whole", &Domain::whole)
      .def_readonly("allowed_values", &Domain::allowed_values)
      .def("__contains__", &Domain::contains);

  py::class_<Plausible>(module, "Plausible")
      .def_readonly("low", &Plausible::low)
      .def_readonly("high", &Plausible::high)
      .def_readonly("likelier_units", &Plausible::likelier_units);

  py::class_<Measure>(module, "Measure")
      .def_readonly("unit", &Measure::unit)
      .def_readonly("plausible", &Measure::plausible)
      .def_readonly("display_unit", &Measure::display_unit)
      .def_readonly("money", &Measure::money)
      .def_readonly("is_absolute_pressure", &Measure::is_absolute_pressure)
      .def_readonly("area_exponent_key", &Measure::area_exponent_key);

  py::class_<InputSpec>(module, "InputSpec")
      .def_readonly("name", &InputSpec::name)
      .def_readonly("measure", &InputSpec::measure)
      .def_readonly("domain", &InputSpec::domain)
      .def_readonly("meaning", &InputSpec::meaning)
      .def_readonly("default_from_limit", &InputSpec::default_from_limit)
      .def_readonly("default_from_input", &InputSpec::default_from_input)
      .def_readonly("may_be_unused", &InputSpec::may_be_unused)
      .def_readonly("nonzero_in_case", &InputSpec::nonzero_in_case)
      .def_readonly("alternative_to", &InputSpec::alternative_to)
      .def_readonly("since_format", &InputSpec::since_format)
      .def_readonly("stock_sizes", &InputSpec::stock_sizes);

  py::class_<OptionSpec>(module, "OptionSpec")
      .def_readonly("name", &OptionSpec::name)
      .def_readonly("allowed", &OptionSpec::allowed)
      .def_readonly("since_format", &OptionSpec::since_format)
      .def_readonly("values_since_format_2", &OptionSpec::values_since_format_2)
      .def_readonly("sets_fidelity", &OptionSpec::sets_fidelity);

  py::class_<Exchanger>(module, "Exchanger")
      .def_readonly("name", &Exchanger::name)
      .def_readonly("inputs", &Exchanger::inputs)
      .def_readonly("option_inputs", &Exchanger::option_inputs)
      .def_readonly("options", &Exchanger::options);
  module.def("exchangers", exchangers, py::return_value_policy::reference);

  py::class_<Metal>(module, "Metal")
      .def_readonly("name", &Metal::name)
      .def_readonly("density", &Metal::density)
      .def_readonly("conductivity", &Metal::conductivity)
      .def_readonly("elastic_modulus", &Metal::elastic_modulus)
      .def_readonly("max_temperature", &Metal::max_temperature);
  module.def("metals", metals);
  module.attr("MIN_LIQUID_DENSITY") = kMinLiquidDensity;

  py::class_<Fluid>(module, "Fluid")
      .def(py::init<>())
      .def_readwrite("liquid", &Fluid::liquid)
      .def_readwrite("dense", &Fluid::near_critical)
      .def_readwrite("coldest", &Fluid::coldest)
      .def_readwrite("hottest", &Fluid::hottest)
      .def_readwrite("saturation_slope", &Fluid::saturation_slope)
      .def_readwrite("why_coldest", &Fluid::why_coldest)
      .def_readwrite("why_hottest", &Fluid::why_hottest)
      .def_readwrite("caution", &Fluid::caution)
      .def_readwrite("temperature", &Fluid::temperature)
      .def_readwrite("enthalpy", &Fluid::enthalpy)
      .def_readwrite("specific_heat", &Fluid::specific_heat)
      .def_readwrite("density", &Fluid::density)
      .def_readwrite("viscosity", &Fluid::viscosity)
      .def_readwrite("conductivity", &Fluid::conductivity)
      .def_readwrite("sound_speed", &Fluid::sound_speed)
      .def_readwrite("joule_thomson", &Fluid::joule_thomson);

  py::class_<SurfaceData>(module, "SurfaceData")
      .def(py::init<std::string>())
      .def("set_formulas", &SurfaceData::set_formulas)
      .def_readwrite("fin_height", &SurfaceData::fin_height)
      .def_readwrite("fin_thickness", &SurfaceData::fin_thickness)
      .def_readwrite("hydraulic_diameter", &SurfaceData::hydraulic_diameter)
      .def_readwrite("area_density", &SurfaceData::area_density)
      .def_readwrite("fin_area_ratio", &SurfaceData::fin_area_ratio)
      .def_readwrite("strip_length", &SurfaceData::strip_length)
      .def_readwrite("continuous", &SurfaceData::continuous)
      .def_readwrite("reynolds", &SurfaceData::reynolds)
      .def_readwrite("j", &SurfaceData::j)
      .def_readwrite("f", &SurfaceData::f);

  module.def("formula_since_format",
             [](const std::string& text) { return Formula("formula", text).since_format(); });
  py::class_<Model>(module, "Model")
      .def(py::init([](const std::string& name) { return Model(find_exchanger(name)); }))
      .def_property_readonly("exchanger", &Model::exchanger, py::return_value_policy::copy)
      .def("add_surfaces", add_surfaces)
      .def("add_parameters",
           [](Model& model, const std::vector<std::pair<std::string, std::string>>& units) {
             std::vector<Parameter> parameters;
             parameters.reserve(units.size());
             for (const auto& [name, unit] : units) {
               parameters.push_back({name, unit});
             }
             model.add_parameters(parameters);
           })
      .def("add_points", &Model::add_points)
      .def("add_formula_output", &Model::add_formula_output)
      .def("add_input_as_output", &Model::add_input_as_output)
      .def("set", &Model::set)
      .def("mark_searched", &Model::mark_searched)
      .def("restrict_option", &Model::restrict_option)
      .def("value", &Model::value)
      .def("assumed_metal", &Model::assumed_metal)
      .def("text",
           [](const Model& model, const Goal& goal, const std::vector<VaryingInput>& variables) {
             return model_text({model, goal.limits, variables, goal.objective, goal.maximize});
           })
      .def("set_fluid", set_fluid)
      .def("choose", &Model::choose);
}
