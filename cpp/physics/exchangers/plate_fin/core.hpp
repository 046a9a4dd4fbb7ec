// The geometry of a plate-fin core: N hot layers between N + 1 cold ones.
#pragma once

#include <memory>

#include "physics/arrangements/crossflow_passes.hpp"
#include "physics/exchangers/plate_fin/fins/chosen_fin.hpp"

namespace hxopt::plate_fin {

/// The layers that one stream flows through.
struct Side {
  std::shared_ptr<ChosenFin> fin;
  FinGeometry layer;
  Real layers;
  Real length;  ///< of the core along this flow, m
  Real width;   ///< of the core across it, m
  Real passes;
  Real area;  ///< of heat transfer, m2
  Real gap;   ///< between two of these layers, m

  [[nodiscard]] Real flow_area() const {
    return layer.flow_area_per_width * width * layers / passes;
  }
};

struct Core {
  Side hot;
  Side cold;
  Real plate;            ///< area of one plate, m2
  Real plate_thickness;  ///< m
  Real stack_height;     ///< m
  bool detailed;
  bool counterflow;

  [[nodiscard]] Passes passes() const { return {hot.passes, cold.passes}; }
};

Core read_core(Sheet& sheet);

}  // namespace hxopt::plate_fin
