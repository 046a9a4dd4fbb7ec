// The data of a real fluid, as a case brings them.
#pragma once

#include <string>
#include <vector>

#include "model/format/model_text.hpp"

namespace hxopt {

/// One phase of a real fluid at one pressure, tabulated in SI from `coldest` to `hottest`.
struct Fluid final : Dataset {
  bool liquid = false;
  double coldest = 0;
  double hottest = 0;
  std::string why_coldest;  ///< such as "the saturation temperature of Water at 1 bar"
  std::string why_hottest;
  std::vector<double> specific_heat;
  std::vector<double> density;
  std::vector<double> viscosity;
  std::vector<double> conductivity;

  // An exported model of format 1 has none of the following.

  /// Those of the entries. If empty, they are in geometric progression.
  std::vector<double> temperature;
  /// From any zero. If empty, it is the integral of the specific heat.
  std::vector<double> enthalpy;
  /// If empty, it is that of an ideal gas.
  std::vector<double> sound_speed;
  /// dT / dp at constant enthalpy, in K/Pa. If empty, it is 0.
  std::vector<double> joule_thomson;
  /// Above its critical pressure and so near its critical temperature that it is compressible. The
  /// detailed level then treats it as a gas, whatever `liquid` says.
  bool dense = false;
  /// For a liquid that boils at `hottest`: -d ln(p) / d(1 / T) along saturation, in K. Otherwise 0.
  double saturation_slope = 0;
  /// A warning that goes with every use of these data.
  std::string caution;

  [[nodiscard]] std::string text(const std::string& side) const override;
};

/// Gives a side, such as "hot" or "summer.cold", tabulated properties in place of stated ones.
void set_fluid(Model& model, const std::string& side, Fluid fluid);

DatasetFormat fluid_format();

}  // namespace hxopt
