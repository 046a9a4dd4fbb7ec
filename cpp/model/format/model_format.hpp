// What the writer and the parser of a model's text must agree on.
#pragma once

#include <utility>
#include <vector>

#include "physics/correlations/surface_data.hpp"
#include "physics/fluids/fluid.hpp"

namespace hxopt {

/// Version 3 adds options alone. A model that leaves them at their defaults is written in 2.
constexpr int kFormatVersion = 3;

/// In the order of their lines. Format 1 has the first four only.
constexpr std::pair<const char*, std::vector<double> Fluid::*> kFluidTables[] = {
    {"specific_heat", &Fluid::specific_heat}, {"density", &Fluid::density},
    {"viscosity", &Fluid::viscosity},         {"conductivity", &Fluid::conductivity},
    {"temperature", &Fluid::temperature},     {"enthalpy", &Fluid::enthalpy},
    {"sound_speed", &Fluid::sound_speed},     {"joule_thomson", &Fluid::joule_thomson}};

constexpr std::pair<const char*, double Surface::*> kSurfaceSizes[] = {
    {"fin_height", &Surface::fin_height},
    {"fin_thickness", &Surface::fin_thickness},
    {"hydraulic_diameter", &Surface::hydraulic_diameter},
    {"area_density", &Surface::area_density},
    {"fin_area_ratio", &Surface::fin_area_ratio},
    {"strip_length", &Surface::strip_length}};

}  // namespace hxopt
