#include "physics/rating/performance.hpp"

#include "physics/common/measures.hpp"
#include "physics/rating/material.hpp"
#include "util/named.hpp"

namespace hxopt {
namespace {

void write_heat(Sheet& sheet, const ThermalRating& thermal) {
  using enum Better;
  sheet.output("duty", "W", thermal.duty, "heat passed from the hot stream to the cold", Higher,
               Headline::Thermal);
  sheet.output("ideal_duty", "W", thermal.ideal_duty, "the most that the inlet temperatures allow",
               Higher);
  sheet.declare_maximum(attainable_duty("ideal_duty"));
  sheet.output("effectiveness", "", thermal.effectiveness, "duty over the ideal duty", Higher,
               Headline::Thermal);
  sheet.output("ntu", "", thermal.exchange.ntu(), "number of transfer units", Higher);
  sheet.output("capacity_ratio", "", thermal.exchange.capacity_ratio(),
               "smaller over larger capacity rate");
  sheet.output("ua", "W/K", thermal.exchange.ua, "overall conductance", Higher);
  for (const SideRating* rating : {&thermal.hot, &thermal.cold}) {
    sheet.output(rating->medium.inlet.side + "_outlet_temperature", measure::temperature(),
                 rating->outlet_temperature(), "outlet temperature", Lower, Headline::Thermal);
  }
}

/// Writes one stream's wall temperatures, and the limits that keep a real fluid within its tables.
void write_walls(Sheet& sheet, const SideRating& rating) {
  const std::string& side = rating.medium.inlet.side;
  const bool hot = side == "hot";
  const std::string extreme = hot ? "hot_min_wall_temperature" : "cold_max_wall_temperature";
  sheet.output(side + "_wall_temperature", measure::temperature(), rating.wall_temperature,
               "mean temperature of the surface that the stream touches");
  sheet.output(extreme, measure::temperature(), rating.extreme_wall_temperature,
               std::string(hot ? "coldest" : "hottest") + " surface that the stream touches",
               hot ? Better::Higher : Better::Lower);
  if (const Fluid* fluid = rating.medium.fluid) {
    const std::string outlet = side + "_outlet_temperature";
    sheet.limit({outlet, fluid->coldest, kInfinity, fluid->why_coldest, Severity::Refusing});
    sheet.limit({outlet, -kInfinity, fluid->hottest, fluid->why_hottest, Severity::Refusing});
    sheet.limit({extreme, hot ? fluid->coldest : -kInfinity, hot ? kInfinity : fluid->hottest,
                 "the wall passes " + (hot ? fluid->why_coldest : fluid->why_hottest),
                 Severity::Advisory});
  }
}

void warn_of_radiation(Sheet& sheet, const Surface& surface, const Medium& hot) {
  const double threshold = surface.radiation_threshold();
  const auto inlet = sheet.case_value("hot.inlet_temperature");
  if (hot.nominally_gas && inlet && *inlet > threshold) {
    sheet.caution("radiation is left out; above " + show(threshold) +
                  " K, that of steam and carbon dioxide adds to the duty and heats the wall");
  }
}

}  // namespace

std::vector<InputSpec> with_common_inputs(std::vector<InputSpec> inputs, const Prices& prices,
                                          const std::string& metal) {
  const std::vector<Metal> known = metals();
  append(inputs, since_case_format(
                     2, {{"area_margin", measure::share(1), Domain::not_negative(),
                          "share of extra area, which is paid for but not counted on", 0.0}}));
  for (const auto& more : {stream_inputs("hot"), stream_inputs("cold"), economics_inputs(prices),
                           material_inputs(find_named(known, metal, "metal"))}) {
    append(inputs, more);
  }
  for (InputSpec& input : inputs) {
    const std::string& name = input.name;
    if (name.starts_with("hot.") || name.starts_with("cold.") || name == "area_margin" ||
        name == "economics.electricity_price" || name == "economics.pump_efficiency") {
      input.at_operating_point = AtOperatingPoint::Inherited;
    } else if (name == "economics.operating_time") {
      input.at_operating_point = AtOperatingPoint::Zero;
    }
  }
  return inputs;
}

std::vector<OptionSpec> with_common_options(std::vector<OptionSpec> options) {
  options.insert(options.end(), {phase_option("hot"), phase_option("cold")});
  return options;
}

AttainableMax attainable_duty(const std::string& output,
                              std::vector<AttainableMax::Dependency> dependencies) {
  for (const std::string side : {"hot", "cold"}) {
    for (const char* key : {".mass_flow", ".volume_flow", ".normal_volume_flow", ".density",
                            ".gas_constant", ".specific_heat", ".inlet_temperature"}) {
      dependencies.push_back({side + key});
    }
  }
  return {output, "duty", dependencies};
}

ThermalRating write_performance(Sheet& sheet, const Hardware& hardware) {
  const Real& area = hardware.area;
  ThermalRating thermal = rate_thermally(sheet, hardware);
  if (thermal.property_error) {
    sheet.output("property_error", "", *thermal.property_error,
                 "estimated share by which the varying properties misstate the duty");
    sheet.limit({"property_error", -kInfinity, 0.02,
                 "the properties may vary too sharply for this model; the estimate errs on the "
                 "high side, typically fourfold",
                 Severity::Advisory});
  }
  write_heat(sheet, thermal);
  sheet.output("area", "m^2", area,
               "heat transfer area, which the price is for: both sides of a plate-fin core, or the "
               "outside of the tubes",
               Better::Lower, Headline::Size);
  const Hydraulics hot = write_flow(sheet, *hardware.hot, thermal.hot);
  const Hydraulics cold = write_flow(sheet, *hardware.cold, thermal.cold);
  if (is_detailed(sheet) &&
      (thermal.hot.medium.has_joule_thomson() || thermal.cold.medium.has_joule_thomson())) {
    sheet.output("expansion_error", "",
                 abs(thermal.hot.duty_per_pascal * hot.pressure_drop +
                     thermal.cold.duty_per_pascal * cold.pressure_drop),
                 "estimated share by which the duty is off because a gas cools as it expands");
    sheet.limit({"expansion_error", -kInfinity, 0.01,
                 "the gas cools as it loses pressure, which is left out, so that the duty is too "
                 "high for a hot gas and too low for a cold one; allow less pressure drop",
                 Severity::Advisory});
  }
  check_metal(sheet, thermal.hot.medium.inlet_temperature, thermal.cold.medium.inlet_temperature);

  Real entropy = thermal.hot.entropy_gain + thermal.cold.entropy_gain + hot.entropy + cold.entropy;
  if (thermal.property_error && is_detailed(sheet)) {
    entropy = max(entropy, 0);  // at a tiny duty, the tables' errors could make it negative
  }
  sheet.output("entropy_generation", "W/K", entropy, "rate of entropy generation");
  sheet.output("entropy_number", "",
               entropy / max(thermal.hot.capacity_rate, thermal.cold.capacity_rate),
               "entropy generation over the larger capacity rate");
  write_cost(sheet, area, hardware.priced_units, hot.flow_work + cold.flow_work);

  sheet.output("min_approach", "delta_degC", thermal.min_approach,
               "least difference between the streams' temperatures, as in counterflow",
               Better::Higher);
  write_walls(sheet, thermal.hot);
  write_walls(sheet, thermal.cold);
  warn_of_radiation(sheet, *hardware.hot, thermal.hot.medium);
  return thermal;
}

}  // namespace hxopt
