// The inputs, options and outputs that every kind of exchanger has.
#pragma once

#include <string>
#include <vector>

#include "model/sheet.hpp"
#include "physics/rating/cost.hpp"
#include "physics/rating/hydraulics.hpp"
#include "physics/rating/thermal.hpp"

namespace hxopt {

/// For an exchanger that can also be rated by a paper's simpler equations.
inline OptionSpec level_option() {
  return {.name = "level",
          .allowed = {"detailed", "literature"},
          .meaning = "all the physics, or the papers' equations",
          .sets_fidelity = true};
}

inline bool is_detailed(const Sheet& sheet) { return sheet.chosen("level", "detailed"); }

/// What cannot exist is infeasible at the detailed level. The literature level keeps the papers'
/// optima, and only warns of it.
inline Severity binding_if_detailed(const Sheet& sheet) {
  return is_detailed(sheet) ? Severity::Binding : Severity::Advisory;
}

/// The papers' equations leave the metal out, so at their level none is assumed.
inline std::string metal_if_detailed(const Model& model, const std::string& metal) {
  return model.choice("level") == "detailed" ? metal : "";
}

/// The part of an area that is counted on to pass heat. The rest is the margin.
inline Real less_margin(Sheet& sheet, const Real& area) {
  return area / (1 + sheet.input("area_margin"));
}

/// An exchanger's own inputs, followed by the common ones.
std::vector<InputSpec> with_common_inputs(std::vector<InputSpec> inputs, const Prices& prices,
                                          const std::string& metal);

/// Likewise its options.
std::vector<OptionSpec> with_common_options(std::vector<OptionSpec> options);

/// Declares `output` as the most that the duty can be. That is the same for every design, unless a
/// flow, a specific heat, an inlet temperature or one of `dependencies` is searched.
Ceiling duty_ceiling(const std::string& output, std::vector<Ceiling::Dependency> dependencies = {});

/// Rates the hardware, and writes the heat, the flows, the walls, the entropy and the cost. The
/// price is that of `area`, in m2.
Thermal write_performance(Sheet& sheet, const Hardware& hardware, const Real& area);

}  // namespace hxopt
