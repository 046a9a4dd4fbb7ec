// The inputs, options and outputs that every kind of exchanger has.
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
AttainableMax attainable_duty(const std::string& output,
                              std::vector<AttainableMax::Dependency> dependencies = {});

/// Rates the hardware, and writes the heat, the flows, the walls, the entropy and the cost.
Thermal write_performance(Sheet& sheet, const Hardware& hardware);

}  // namespace hxopt
