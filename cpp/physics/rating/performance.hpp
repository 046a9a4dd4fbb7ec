// This is the entry point of the rating, which every kind of exchanger shares. An exchanger adds
// the common inputs and options to its description, and its model calls `write_performance`.
#pragma once

#include <string>
#include <vector>

#include "model/sheet.hpp"
#include "physics/common/level.hpp"
#include "physics/fluids/stream_inputs.hpp"
#include "physics/rating/cost.hpp"
#include "physics/rating/hydraulics.hpp"
#include "physics/rating/thermal.hpp"

namespace hxopt {

/// Returns the part of an area that is counted on to transfer heat: area / (1 + area_margin).
inline Real area_without_margin(Sheet& sheet, const Real& area) {
  return area / (1 + sheet.input("area_margin"));
}

/// Returns an exchanger's inputs, followed by the area margin and the inputs for the streams, the
/// economics and the material. `prices` and the name of a `metal` supply the defaults.
std::vector<InputSpec> with_common_inputs(std::vector<InputSpec> inputs, const Prices& prices,
                                          const std::string& metal);

/// Returns an exchanger's options, followed by the phase of each stream.
std::vector<OptionSpec> with_common_options(std::vector<OptionSpec> options);

/// Returns the declaration that the duty cannot exceed `output`. That maximum is the same for every
/// design, unless a flow, a specific heat, an inlet temperature or one of `dependencies` is
/// searched.
AttainableMax attainable_duty(const std::string& output,
                              std::vector<AttainableMax::Dependency> dependencies = {});

/// Rates the hardware, and writes the outputs for the heat transfer, the flows, the wall
/// temperatures, the entropy and the cost. Returns the thermal rating, for the exchanger's further
/// outputs.
ThermalRating write_performance(Sheet& sheet, const Hardware& hardware);

}  // namespace hxopt
