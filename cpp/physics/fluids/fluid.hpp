// A `Fluid` holds the property tables of a real fluid, as a case supplies them.
#pragma once

#include <string>
#include <vector>

#include "model/format/model_text.hpp"

namespace hxopt {

/// One phase of a real fluid at one pressure. Its tables are equally long, and have one entry for
/// each temperature from `coldest` to `hottest`.
struct Fluid final : Dataset {
  bool liquid = false;
  double coldest = 0;  ///< the lowest temperature of the tables, K
  double hottest = 0;  ///< the highest, K
  /// What ends the tables at each end, such as "the saturation temperature of Water at 1 bar".
  std::string why_coldest;
  std::string why_hottest;
  std::vector<double> specific_heat;  ///< J/(kg K)
  std::vector<double> density;        ///< kg/m3
  std::vector<double> viscosity;      ///< Pa s
  std::vector<double> conductivity;   ///< W/(m K)

  // An exported model of format 1 has none of the following.

  /// The temperature of each entry, in K. If empty, the temperatures are in geometric progression.
  std::vector<double> temperature;
  /// The specific enthalpy in J/kg, from any datum. If empty, the specific heat is integrated.
  std::vector<double> enthalpy;
  /// The speed of sound in m/s. If empty, the formula for an ideal gas is used.
  std::vector<double> sound_speed;
  /// The Joule-Thomson coefficient, dT/dp at constant enthalpy, in K/Pa. If empty, it is taken as
  /// 0.
  std::vector<double> joule_thomson;
  /// Whether the fluid is above its critical pressure, and so near its critical temperature that it
  /// is compressible. The detailed level (see level.hpp) then treats it as a gas, whatever `liquid`
  /// says.
  bool near_critical = false;
  /// For a liquid that boils at `hottest`: the Clausius-Clapeyron slope -d ln(p) / d(1 / T) of its
  /// saturation curve, in K. Otherwise 0.
  double saturation_slope = 0;
  /// A warning to show whenever these data are used, or "".
  std::string caution;

  [[nodiscard]] std::string text(const std::string& side) const override;
};

/// Checks the tables, and assigns them to a stream such as "hot" or "summer.cold". The stream then
/// takes its properties from them, and not from constant inputs.
void set_fluid(Model& model, const std::string& side, Fluid fluid);

/// Returns the reader for a fluid's lines in an exported model.
DatasetFormat fluid_format();

}  // namespace hxopt
