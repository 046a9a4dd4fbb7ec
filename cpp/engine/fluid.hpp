#pragma once

#include <string>
#include <vector>

namespace hxopt {

/// One phase of a real fluid at one pressure. Each property is tabulated in SI, at temperatures in
/// geometric progression from `coldest` to `hottest`.
struct Fluid {
  bool liquid = false;
  double coldest = 0;
  double hottest = 0;
  std::string why_coldest = {};  ///< such as "the saturation temperature of Water at 1 bar"
  std::string why_hottest = {};
  std::vector<double> specific_heat = {};
  std::vector<double> density = {};
  std::vector<double> viscosity = {};
  std::vector<double> conductivity = {};
};

}  // namespace hxopt
