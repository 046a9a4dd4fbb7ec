// This header has the built-in metals, the inputs that describe an exchanger's metal, and the
// checks on its temperature.
#pragma once

#include <string>
#include <vector>

#include "model/sheet.hpp"
#include "physics/common/constants.hpp"
#include "physics/common/measures.hpp"
#include "util/error.hpp"

namespace hxopt {

struct Metal {
  std::string name;
  double density;          ///< kg/m3
  double conductivity;     ///< W/(m K), near room temperature
  double max_temperature;  ///< K; a usual limit for long service, not a design code's
  double elastic_modulus;  ///< Pa
};

/// Returns the built-in metals. Their values are for aluminium 3003, stainless steel 304,
/// deoxidised copper, alloy 625, A179 steel and grade 2 titanium.
inline std::vector<Metal> metals() {
  return {{"aluminium", 2700, 170, kZeroCelsius + 200, 69e9},
          {"stainless-steel", 7900, 16, kZeroCelsius + 800, 193e9},
          {"copper", 8940, 340, kZeroCelsius + 200, 117e9},
          {"nickel-alloy", 8440, 10, kZeroCelsius + 980, 207e9},
          {"carbon-steel", 7850, 50, kZeroCelsius + 425, 200e9},
          {"titanium", 4510, 21, kZeroCelsius + 315, 105e9}};
}

/// Returns the inputs of the [material] table, with this metal's properties as the defaults.
inline std::vector<InputSpec> material_inputs(const Metal& default_metal) {
  const Domain positive = Domain::positive();
  return {
      may_be_unused(
          {"material.density", "kg/m^3", positive, "density of the metal", default_metal.density}),
      may_be_unused({"material.conductivity", "W/(m*K)", positive,
                     "thermal conductivity of the metal", default_metal.conductivity}),
      {"material.max_temperature", measure::temperature(), positive,
       "hottest inlet that the metal can stand"},
  };
}

/// Warns if an inlet is too hot for the metal, or so cold that a built-in conductivity is wrong.
/// The inlet temperatures are in K.
inline void check_metal(Sheet& sheet, const Real& hot_inlet, const Real& cold_inlet) {
  constexpr double kCryogenic = 150;  // K
  const auto coldest = sheet.case_value("cold.inlet_temperature");
  for (const Metal& metal : metals()) {
    if (coldest && *coldest < kCryogenic &&
        sheet.case_value("material.conductivity") == metal.conductivity) {
      sheet.caution("material.conductivity is that of " + metal.name +
                    " at room temperature, and is quite different below " + show(kCryogenic) +
                    " K; give its value there");
    }
  }
  if (sheet.has("material.max_temperature")) {
    sheet.output("hottest_inlet", "K", max(hot_inlet, cold_inlet),
                 "the hottest that the metal can get");
    sheet.limit({"hottest_inlet", -kInfinity,
                 sheet.constant_input("material.max_temperature", "it is a limit"),
                 "beyond it the inlet is too hot for the metal", Severity::Advisory});
  }
}

}  // namespace hxopt
