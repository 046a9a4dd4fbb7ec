#include "physics/fluids/phase.hpp"

#include <algorithm>

#include "util/error.hpp"

namespace hxopt {
namespace {

/// `stated` says whether the case gives the phase explicitly.
void warn_of_implausible_properties(Sheet& sheet, const std::string& side, const Fluid* fluid,
                                    bool gas, bool stated) {
  constexpr double kMaxGasViscosity = 1.5e-4;    // Pa s
  constexpr double kLiquidHydrogenDensity = 30;  // kg/m3, at its critical point
  constexpr double kMaxConductivity = 3;         // W/(m K); water has 0.7 and mercury 8
  const auto viscosity =
      fluid != nullptr ? std::ranges::min(fluid->viscosity) : sheet.case_value(side + ".viscosity");
  const auto density =
      fluid != nullptr ? std::ranges::max(fluid->density) : sheet.case_value(side + ".density");
  const bool too_viscous = gas && viscosity && *viscosity > kMaxGasViscosity;
  if (too_viscous && !stated && density) {
    sheet.caution(side + ".density is " + show(*density) +
                  " kg/m3, as for a gas, but the viscosity is "
                  "a liquid's. Did you mean \"" +
                  show(*density) + " g/cm3\" or lb/ft3?");
  }
  if (too_viscous && stated) {
    sheet.caution(side + ".phase is gas, but no gas has a viscosity of " + show(*viscosity) +
                  " Pa s");
  }
  if (stated && !gas && density && *density < kLiquidHydrogenDensity) {
    sheet.caution(side + ".phase is liquid, but no liquid has a density of " + show(*density) +
                  " kg/m3");
  }
  const auto conductivity =
      fluid != nullptr ? std::nullopt : sheet.case_value(side + ".conductivity");
  if (conductivity && *conductivity > kMaxConductivity) {
    sheet.caution(
        side + ".conductivity is " + show(*conductivity) +
        " W/(m K), as for a liquid metal, which the correlations do not cover. Did you mean \"" +
        show(*conductivity) + " mW/(m K)\"?");
  }
}

}  // namespace

Phase read_phase(Sheet& sheet, const std::string& side, const Fluid* fluid) {
  const std::string key = side + ".phase";
  const bool stated = !sheet.chosen(key, "inferred");
  const bool gas =
      fluid != nullptr ? !fluid->liquid || fluid->near_critical : sheet.chosen(key, "gas");
  if (fluid != nullptr && sheet.chosen(key, gas ? "liquid" : "gas")) {
    throw InputError(key + " is not the phase that its fluid is tabulated in, which is " +
                     (gas ? "gas" : "liquid"));
  }
  Phase phase{gas ? 0 : 1, gas};
  if (fluid == nullptr && !stated) {
    const auto density = sheet.case_value(side + ".density");
    phase = {if_below(sheet.input(side + ".density"), kMinLiquidDensity, 0, 1),
             density && *density < kMinLiquidDensity};
    if (!density) {
      sheet.record_assumption(key, "liquid from " + show(kMinLiquidDensity) + " kg/m3, else gas");
      return phase;
    }
  }
  sheet.record_assumption(key, phase.nominally_gas ? "gas" : "liquid");
  warn_of_implausible_properties(sheet, side, fluid, phase.nominally_gas, stated);
  return phase;
}

}  // namespace hxopt
