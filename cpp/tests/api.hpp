// What the tests of the C API share.
#pragma once

#include <string>
#include <vector>

#include "check.hpp"
#include "include/hxopt.hpp"

using Values = std::vector<double>;

/// The preliminary design of Yousefi 2012.
inline hxopt::Model preliminary() {
  hxopt::Model model("plate-fin");
  model.choose("level", "literature");
  model.set("hot_length", 0.3).set("cold_length", 0.3).set("hot_layers", 167);
  model.set("fin_height", 2.49e-3).set("fin_thickness", 0.102e-3);
  model.set("fin_frequency", 782).set("strip_length", 3.18e-3);
  model.set("hot.mass_flow", 1.66).set("hot.inlet_temperature", 1173.15);
  model.set("hot.inlet_pressure", 160e3).set("hot.specific_heat", 1122);
  model.set("hot.density", 0.6296).set("hot.viscosity", 4.01e-5).set("hot.prandtl", 0.731);
  model.set("cold.mass_flow", 2).set("cold.inlet_temperature", 473.15);
  model.set("cold.inlet_pressure", 200e3).set("cold.specific_heat", 1073);
  model.set("cold.density", 0.9638).set("cold.viscosity", 3.36e-5).set("cold.prandtl", 0.694);
  return model;
}

/// The message of the error that `work` throws, or "" if it throws none.
template <class Work>
std::string error_message_of(Work work) {
  try {
    work();
  } catch (const hxopt::Error& error) {
    return error.what();
  }
  return "";
}
