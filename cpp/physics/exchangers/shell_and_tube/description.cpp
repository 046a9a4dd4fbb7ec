// Declares the inputs and options of a shell-and-tube exchanger.
#include "physics/common/measures.hpp"
#include "physics/exchangers/shell_and_tube/kern_friction.hpp"
#include "physics/exchangers/shell_and_tube/rules.hpp"
#include "physics/exchangers/shell_and_tube/shell_and_tube.hpp"
#include "physics/exchangers/shell_and_tube/shell_side.hpp"
#include "physics/exchangers/shell_and_tube/stock_sizes.hpp"
#include "physics/rating/material.hpp"
#include "physics/rating/performance.hpp"
#include "util/named.hpp"

namespace hxopt::shell_and_tube {
namespace {

constexpr const char* kMetal = "stainless-steel";

std::vector<InputSpec> specific_inputs() {
  using measure::length, measure::small_length;
  const Domain positive = Domain::positive(), not_negative = Domain::not_negative();
  const Domain passes{1, 8, "1, 2, 4, 6 or 8", /*whole=*/true, {1, 2, 4, 6, 8}};
  // Marks an input whose listed default the model may replace by one that depends on the case.
  const auto with_varying_default = [](InputSpec input) {
    input.default_varies = true;
    return input;
  };
  std::vector<InputSpec> inputs = {
      stock::with_shell_diameters(
          {"shell_diameter", length(10), positive, "inner diameter of the shell"}),
      stock::with_tube_diameters({"tube_diameter", small_length(/*max_plausible=*/0.3), positive,
                                  "outer diameter of a tube"}),
      {"baffle_spacing", length(10), positive, "distance between baffles"},
      stock::with_tube_lengths({"tube_length", length(50), positive, "length of a tube"}),
      {"tube_passes", "", passes, "number of tube passes"},
      {"tube_count", "", Domain::count(), "number of tubes in a shell, where it is known"},
      stock::with_wall_thicknesses({"tube_thickness", small_length(/*max_plausible=*/0.05),
                                    positive, "wall of a tube; by default 0.1 of its diameter"}),
      with_varying_default(
          {"pitch_ratio", "", {1.01, 10, "from 1.01 to 10"}, "pitch over tube diameter", 1.25}),
      with_varying_default(
          {"return_loss", "", not_negative,
           "velocity heads lost in each tube pass; with Kern's own friction the default is 4",
           2.5}),
      with_varying_default(
          {"shell_clearance", small_length(/*max_plausible=*/0.5), not_negative,
           "shell diameter less bundle diameter; for Bell-Delaware the default depends on "
           "the rear head",
           0.015}),
      wall_viscosity_input("hot"),
      wall_viscosity_input("cold"),
  };
  InputSpec pitch{"tube_pitch", small_length(/*max_plausible=*/0.5), positive,
                  "distance between tube axes"};
  pitch.alternative_to = "pitch_ratio";
  const Domain shells{1, 1000, "from 1 to 1000", /*whole=*/true};
  Measure modulus("Pa", {.low = 1e6, .likelier_units = {"GPa"}});
  modulus.display_unit = "MPa";
  const std::vector<Metal> known = metals();
  const double usual_modulus = find_named(known, kMetal, "metal").elastic_modulus;
  append(inputs,
         since_case_format(2, {
                                  pitch,
                                  {"shells_in_series", "", shells,
                                   "number of shells that each stream passes in turn", 1.0},
                                  {"shells_in_parallel", "", shells,
                                   "number of trains of shells that share the flows", 1.0},
                                  may_be_unused({"material.elastic_modulus", modulus, positive,
                                                 "Young's modulus of the metal", usual_modulus}),
                              }));
  for (const ShellMethod& method : shell_methods()) {
    append(inputs, method.inputs);
  }
  return inputs;
}

OptionSpec method_option() {
  OptionSpec option{
      .name = "method", .meaning = "the method for the shell side", .since_format = 2};
  for (const ShellMethod& method : shell_methods()) {
    option.allowed.push_back(method.name);
  }
  return option;
}

}  // namespace

Exchanger describe() {
  // The default prices, from Tharakeshwar 2016.
  const Prices tharakeshwar{.base_price = 8000,
                            .area_price = 259.2,
                            .area_exponent = 0.91,
                            .electricity_per_kwh = 0.12,
                            .hours_per_year = 7000,
                            .pump_efficiency = 0.8};
  return {
      .name = "shell-and-tube",
      .inputs = with_common_inputs(specific_inputs(), tharakeshwar, kMetal),
      .options = with_common_options({
          level_option(),
          {"shell_side", {"hot", "cold"}, "the stream in the shell"},
          {.name = "layout",
           .allowed = {"triangular", "square", "rotated-square"},
           .meaning = "the pattern of the tubes",
           .values_since_format_2 = {"rotated-square"}},
          entropy_option({"incompressible", "ideal-gas"}),
          method_option(),
          {.name = "rear_head",
           .allowed = {"fixed", "u-tube", "split-ring", "pull-through"},
           .meaning = "how the far end of the bundle is held",
           .since_format = 2},
          rules_option(),
          kern_friction::option(),
      }),
      .rate = rate,
      .assumed_metal = [](const Model& model) { return metal_if_detailed(model, kMetal); },
  };
}

}  // namespace hxopt::shell_and_tube
