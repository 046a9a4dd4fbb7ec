// `SurfaceFin` is the base class of the fins that a case defines as surfaces. It derives their
// geometry, which is the same whether j and f are tables or formulas.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>

#include "physics/exchangers/plate_fin/fins/fin.hpp"

namespace hxopt::plate_fin {

/// Holds one or more surfaces. Each row uses the one at the index `which`.
class SurfaceFin : public Fin {
 public:
  SurfaceFin(FinSheet& sheet, std::vector<const SurfaceData*> all, const Real& surface_index)
      : surfaces(std::move(all)), which(surface_index) {
    sheet.exchanger_sheet().expect_several_optima();  // the curves of j and f may have dips
    for (const SurfaceData* surface : surfaces) {
      if (surface->porosity() < 0.5) {
        sheet.exchanger_sheet().caution(
            "in surfaces." + surface->name +
            " area_density and hydraulic_diameter leave less than half of a layer "
            "open to the flow. Check their units: a bare number is SI");
      }
    }
  }

  [[nodiscard]] FinGeometry geometry() const override {
    using S = const SurfaceData&;
    return {.height = per_row(&SurfaceData::fin_height),
            .thickness = per_row(&SurfaceData::fin_thickness),
            .spacing = per_row(spacing_of),
            .hydraulic_diameter = per_row(&SurfaceData::hydraulic_diameter),
            .flow_area_per_width = per_row([](S x) { return x.fin_height * x.porosity(); }),
            .surface_ratio = per_row([](S x) { return x.fin_height * x.area_density; }),
            .fin_share = per_row(&SurfaceData::fin_area_ratio),
            .plate_share = per_row([](S x) { return 1 - x.fin_area_ratio; }),
            .metal_per_area = per_row(metal_of),
            .axial_conduction_thickness =
                per_row([](S x) { return x.continuous == true ? metal_of(x) : 0; }),
            .edge_factor = per_row([](S x) {
              return x.strip_length > 0 ? 1 + (x.fin_thickness / x.strip_length) : 1;
            })};
  }

  void write_shape(FinSheet& /*sheet*/) const override {}

 protected:
  /// Returns a quantity of each row's surface. The function `of` gives the quantity for one
  /// surface.
  template <class Function>
  [[nodiscard]] Real per_row(Function of) const {
    std::vector<double> values;
    values.reserve(surfaces.size());
    for (const SurfaceData* surface : surfaces) {
      values.push_back(std::invoke(of, *surface));
    }
    const bool all_equal = std::ranges::count(values, values.front()) == std::ssize(values);
    return all_equal ? Real(values.front()) : lookup(values, which);
  }

  /// Warns if a surface does not say whether its fins are continuous, and axial conduction would
  /// matter if they were.
  void warn_of_conduction(FinSheet& sheet, const RatedFlow& flow) const {
    // `continuous` is optional: this tests whether it is given, not whether it is true.
    const Real possible_thickness =
        per_row([](const SurfaceData& x) { return x.continuous ? 0 : metal_of(x); });
    // Skipped if the thickness is the constant 0.
    if (!possible_thickness.is_fixed() || possible_thickness.factor() > 0) {
      sheet.output_with_limit(
          {flow.side + "_fin_conduction", -kInfinity, 0.02,
           "if the surface's fins run unbroken along the flow, conduction along them "
           "costs about 0.01 of effectiveness or more; give it continuous = true or false",
           Severity::Advisory},
          "", possible_thickness * flow.conduction_per_thickness,
          "conductance that unbroken fins would have along the flow, over the capacity rate");
    }
  }

  std::vector<const SurfaceData*> surfaces;
  Real which;

 private:
  /// Returns the volume of fin for each square metre of plate, in m.
  static double metal_of(const SurfaceData& x) { return x.fin_height * (1 - x.porosity()); }

  /// Estimates the clear distance between two fins, in m, as if the fins were upright walls.
  static double spacing_of(const SurfaceData& x) {
    const double fin_area = x.fin_area_ratio * x.area_density * x.fin_height;
    return std::max((2 * (x.fin_height - x.fin_thickness) / fin_area) - x.fin_thickness, 0.0);
  }
};

}  // namespace hxopt::plate_fin
