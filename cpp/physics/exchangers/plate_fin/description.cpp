// Declares the inputs and options of a plate-fin exchanger.
#include <algorithm>

#include "physics/common/measures.hpp"
#include "physics/exchangers/plate_fin/fins/chosen_fin.hpp"
#include "physics/exchangers/plate_fin/plate_fin.hpp"
#include "physics/rating/performance.hpp"

namespace hxopt::plate_fin {
namespace {

/// Returns the cold side's version of a fin's input, such as cold_fin_height for fin_height.
InputSpec cold_side_input(InputSpec input) {
  input.meaning = input.name + " of the cold side, if it differs";
  std::replace(input.meaning.begin(), input.meaning.end(), '_', ' ');
  input.name = "cold_" + input.name;
  return input;
}

/// Returns the input that a side's pressure drop is divided by in relative_pressure_drop.
InputSpec reference_drop(const std::string& side) {
  return {.name = side + ".reference_pressure_drop",
          .measure = "Pa",
          .domain = Domain::positive(),
          .meaning =
              "divisor in relative_pressure_drop; by default the side's limit, else its "
              "inlet pressure",
          .default_from_limit = side + "_pressure_drop",
          .default_from_input = side + ".inlet_pressure"};
}

std::vector<InputSpec> specific_inputs() {
  const Domain positive = Domain::positive();
  std::vector<InputSpec> inputs = {
      {"hot_length", measure::length(50), positive, "flow length of the hot stream"},
      {"cold_length", measure::length(50), positive, "flow length of the cold stream"}};
  const std::vector<InputSpec> fin = fin_inputs();
  append(inputs, fin);
  append(inputs,
         {{"hot_layers", "", Domain::count(), "number of hot layers; the cold side has one more"},
          {"plate_thickness", measure::small_length(/*max_plausible=*/0.05), positive,
           "thickness of a parting plate", 0.5e-3}});
  std::transform(fin.begin(), fin.end(), std::back_inserter(inputs), cold_side_input);
  append(inputs, {reference_drop("hot"), reference_drop("cold"), wall_viscosity_input("hot"),
                  wall_viscosity_input("cold")});
  const Domain passes{1, 8, "a whole number from 1 to 8", /*whole=*/true, {1, 2, 3, 4, 5, 6, 7, 8}};
  append(
      inputs,
      since_case_format(
          2, {{"length", measure::length(50), positive, "flow length of a counterflow core"},
              {"width", measure::length(50), positive, "width of a counterflow core"},
              {"hot_passes", "", passes, "number of the hot stream's cross-flow passes", 1.0},
              {"cold_passes", "", passes, "number of the cold stream's cross-flow passes", 1.0}}));
  return inputs;
}

std::vector<OptionSpec> specific_options() {
  std::vector<OptionSpec> options = {
      level_option(),
      entropy_option({"ideal-gas", "incompressible"}),
      {"cold_area_layers", {"n+1", "n"}, "layers counted in the cold area; Hadidi 2015 counts n"},
      {.name = "wall_conduction",
       .allowed = {"included", "ignored"},
       .meaning = "conduction along the plates, at the detailed level",
       .since_format = 2},
      {.name = "arrangement",
       .allowed = {"crossflow", "counterflow"},
       .meaning = "how the two streams meet",
       .since_format = 2}};
  std::ranges::copy(fin_options(), std::back_inserter(options));
  return options;
}

}  // namespace

std::vector<InputSpec> fin_inputs() {
  const Domain positive = Domain::positive();
  const Measure frequency("1/m", {.low = 40, .likelier_units = {"fins/in"}});
  std::vector<InputSpec> inputs = {
      {"fin_height", measure::small_length(/*max_plausible=*/0.1), positive,
       "height of a fin, from plate to plate"},
      {"fin_thickness", measure::small_length(/*max_plausible=*/0.01), positive,
       "thickness of a fin"},
      {"fin_frequency", frequency, positive, "number of fins across a unit of width"}};
  for (const FinKind& kind : fin_kinds()) {
    append(inputs, kind.inputs);
  }
  return inputs;
}

Exchanger describe() {
  static constexpr const char* kMetal = "aluminium";
  // The default prices, from Yousefi 2012.
  const Prices yousefi{.base_price = 0,
                       .area_price = 90,
                       .area_exponent = 0.6,
                       .electricity_per_kwh = 0.02,
                       .hours_per_year = 5000,
                       .pump_efficiency = 0.6};
  return {
      .name = "plate-fin",
      .inputs = with_common_inputs(specific_inputs(), yousefi, kMetal),
      .options = with_common_options(specific_options()),
      .rate = rate,
      .assumed_metal = [](const Model& model) { return metal_if_detailed(model, kMetal); },
  };
}

}  // namespace hxopt::plate_fin
