// This header describes the geometry of a plate-fin core, which is a stack of N hot layers between
// N + 1 cold ones.
#pragma once

#include <memory>

#include "physics/arrangements/crossflow_passes.hpp"
#include "physics/exchangers/plate_fin/fins/chosen_fin.hpp"

namespace hxopt::plate_fin {

/// The layers that one stream flows through.
struct Side {
  std::shared_ptr<ChosenFin> fin;
  FinGeometry layer;  ///< the geometry of one layer
  Real layers;        ///< the number of layers
  Real length;        ///< of the core along this flow, m
  Real width;         ///< of the core across it, m
  Real passes;        ///< the number of passes
  Real area;          ///< heat transfer area, m2
  Real layer_gap;     ///< distance between two of this side's layers, m

  /// Returns the free-flow area of one pass, in m2.
  [[nodiscard]] Real flow_area() const {
    return layer.flow_area_per_width * width * layers / passes;
  }
};

struct Core {
  Side hot;
  Side cold;
  Real plate_area;       ///< area of one plate, m2
  Real plate_thickness;  ///< m
  Real stack_height;     ///< m
  bool detailed;         ///< false at the literature level
  bool counterflow;      ///< false for cross-flow

  [[nodiscard]] Passes passes() const { return {hot.passes, cold.passes}; }
};

/// Reads the core's dimensions and fins from the sheet.
Core read_core(Sheet& sheet);

}  // namespace hxopt::plate_fin
