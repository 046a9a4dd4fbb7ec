// What the surfaces of a case have in common, whether their j and f are tables or formulas.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>

#include "physics/exchangers/plate_fin/fins/fin.hpp"

namespace hxopt::plate_fin {

/// In each row, the one of `surfaces` whose number is `which`.
class SurfaceFin : public Fin {
 public:
  SurfaceFin(FinSheet& sheet, std::vector<const SurfaceData*> all, const Real& number)
      : surfaces(std::move(all)), which(number) {
    sheet.whole().expect_several_optima();
    for (const SurfaceData* surface : surfaces) {
      if (surface->porosity() < 0.5) {
        sheet.whole().caution(
            "in surfaces." + surface->name +
            " area_density and hydraulic_diameter leave less than half of a layer "
            "open to the flow. Check their units: a bare number is SI");
      }
    }
  }

  [[nodiscard]] FinGeometry geometry() const override {
    using S = const SurfaceData&;
    return {
        .height = each(&SurfaceData::fin_height),
        .thickness = each(&SurfaceData::fin_thickness),
        .spacing = each(spacing_of),
        .hydraulic_diameter = each(&SurfaceData::hydraulic_diameter),
        .flow_area_per_width = each([](S x) { return x.fin_height * x.porosity(); }),
        .surface_ratio = each([](S x) { return x.fin_height * x.area_density; }),
        .fin_share = each(&SurfaceData::fin_area_ratio),
        .plate_share = each([](S x) { return 1 - x.fin_area_ratio; }),
        .metal_per_area = each(metal_of),
        .conducting_thickness = each([](S x) { return x.continuous == true ? metal_of(x) : 0; }),
        .edge_factor = each(
            [](S x) { return x.strip_length > 0 ? 1 + (x.fin_thickness / x.strip_length) : 1; })};
  }

  void write_shape(FinSheet& /*sheet*/) const override {}

 protected:
  /// For each row, something that its surface has.
  template <class Function>
  [[nodiscard]] Real each(Function of) const {
    std::vector<double> values;
    values.reserve(surfaces.size());
    for (const SurfaceData* surface : surfaces) {
      values.push_back(std::invoke(of, *surface));
    }
    const bool alike = std::ranges::count(values, values.front()) == std::ssize(values);
    return alike ? Real(values.front()) : lookup(values, which);
  }

  void warn_of_conduction(FinSheet& sheet, const RatedFlow& flow) const {
    const Real in_doubt = each([](const SurfaceData& x) { return x.continuous ? 0 : metal_of(x); });
    if (!in_doubt.is_fixed() || in_doubt.factor() > 0) {
      sheet.limited(
          {flow.side + "_fin_conduction", -kInfinity, 0.02,
           "if the surface's fins run unbroken along the flow, conduction along them "
           "costs about 0.01 of effectiveness or more; give it continuous = true or false",
           Severity::Advisory},
          "", in_doubt * flow.conduction_per_thickness,
          "conductance that unbroken fins would have along the flow, over the capacity rate");
    }
  }

  std::vector<const SurfaceData*> surfaces;
  Real which;

 private:
  static double metal_of(const SurfaceData& x) { return x.fin_height * (1 - x.porosity()); }

  /// As if the fin's area were that of upright walls.
  static double spacing_of(const SurfaceData& x) {
    const double fin_area = x.fin_area_ratio * x.area_density * x.fin_height;
    return std::max((2 * (x.fin_height - x.fin_thickness) / fin_area) - x.fin_thickness, 0.0);
  }
};

}  // namespace hxopt::plate_fin
