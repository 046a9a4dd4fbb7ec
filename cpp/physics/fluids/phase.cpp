#include "physics/fluids/phase.hpp"

#include <algorithm>

#include "util/error.hpp"

namespace hxopt {
namespace {

/// `stated` is whether the case gives the phase.
void warn_of_implausible_properties(Sheet& sheet, const std::string& side, const Fluid* fluid,
                                    bool gas, bool stated) {
  constexpr double kThickestGas = 1.5e-4;  // Pa s
  constexpr double kLiquidHydrogen = 30;   // kg/m3, at its critical point
  constexpr double kMostConductive = 3;    // W/(m K); water has 0.7 and mercury 8
  const auto viscosity =
      fluid != nullptr ? std::ranges::min(fluid->viscosity) : sheet.nominal(side + ".viscosity");
  const auto density =
      fluid != nullptr ? std::ranges::max(fluid->density) : sheet.nominal(side + ".density");
  const bool too_thick = gas && viscosity && *viscosity > kThickestGas;
  if (too_thick && !stated && density) {
    sheet.caution(side + ".density is " + show(*density) +
                  " kg/m3, as for a gas, but the viscosity is "
                  "a liquid's. Did you mean \"" +
                  show(*density) + " g/cm3\" or lb/ft3?");
  }
  if (too_thick && stated) {
    sheet.caution(side + ".phase is gas, but no gas has a viscosity of " + show(*viscosity) +
                  " Pa s");
  }
  if (stated && !gas && density && *density < kLiquidHydrogen) {
    sheet.caution(side + ".phase is liquid, but no liquid has a density of " + show(*density) +
                  " kg/m3");
  }
  const auto conductivity = fluid != nullptr ? std::nullopt : sheet.nominal(side + ".conductivity");
  if (conductivity && *conductivity > kMostConductive) {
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
  const bool gas = fluid != nullptr ? !fluid->liquid || fluid->dense : sheet.chosen(key, "gas");
  if (fluid != nullptr && sheet.chosen(key, gas ? "liquid" : "gas")) {
    throw InputError(key + " is not the phase that its fluid is tabulated in, which is " +
                     (gas ? "gas" : "liquid"));
  }
  Phase phase{gas ? 0 : 1, gas};
  if (fluid == nullptr && !stated) {
    const auto density = sheet.nominal(side + ".density");
    phase = {if_below(sheet.input(side + ".density"), kLightestLiquid, 0, 1),
             density && *density < kLightestLiquid};
    if (!density) {
      sheet.assume(key, "liquid from " + show(kLightestLiquid) + " kg/m3, else gas");
      return phase;
    }
  }
  sheet.assume(key, phase.nominally_gas ? "gas" : "liquid");
  warn_of_implausible_properties(sheet, side, fluid, phase.nominally_gas, stated);
  return phase;
}

}  // namespace hxopt
