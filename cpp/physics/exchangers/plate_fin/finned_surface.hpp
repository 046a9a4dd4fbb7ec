// `FinnedSurface` is the heat transfer surface of one side of a plate-fin core: its fins and plates
// together.
#pragma once

#include "physics/exchangers/plate_fin/core.hpp"
#include "physics/exchangers/plate_fin/pressure_drop.hpp"
#include "physics/rating/performance.hpp"

namespace hxopt::plate_fin {

/// `flow` returns h, f and the pressure drop as a `Passage`. Its `details`, which are further
/// values by name, are "j", "fin_efficiency" and "surface_efficiency".
class FinnedSurface final : public Surface {
 public:
  FinnedSurface(Sheet& sheet, const Core& core, const Side& side)
      : sheet_(&sheet), core_(&core), side_(&side) {}

  [[nodiscard]] Passage flow(const Stream& stream) const override {
    const Side& side = *side_;
    const Real Dh = side.layer.hydraulic_diameter;
    const Real flow_area = side.flow_area();
    const Real G = stream.mass_flow / flow_area;
    const Real Re = G * Dh / stream.viscosity;
    auto [j, f] = side.fin->correlate({Re, stream.prandtl, side.length, side.layer_gap});
    j = j * sheet_->input(stream.side + ".h_factor");
    f = f * sheet_->input(stream.side + ".f_factor");

    // The literature level leaves out the wall's viscosity, the fins' efficiency and fouling.
    Real efficiency = 1, surface_efficiency = 1, fouling = 0;
    Real h = j * G * stream.specific_heat * pow(stream.prandtl, -2.0 / 3);
    if (core_->detailed) {
      h = h * stream.viscosity_correction();
      f = f * stream.viscosity_correction(-0.14);
      efficiency = fin_efficiency(side.layer, h, sheet_->input("material.conductivity"));
      surface_efficiency = side.layer.plate_share + side.layer.fin_share * efficiency;
      fouling = sheet_->input(stream.side + ".fouling");
    }
    const Real drop = friction_drop(G, f, side.length * side.passes, Dh, stream.density);
    Passage passage{stream, flow_area, Re, h, f, drop};
    passage.set_conductances(surface_efficiency * area_without_margin(*sheet_, side.area), fouling);
    passage.details = {
        {"j", j}, {"fin_efficiency", efficiency}, {"surface_efficiency", surface_efficiency}};
    return passage;
  }

  /// Includes the losses in the headers between passes. The literature level has no end losses.
  [[nodiscard]] Real end_loss(const Passage& mean, const Real& inlet_density,
                              const Real& outlet_density) const override {
    if (!core_->detailed) {
      return 0;
    }
    const Real G = mean.stream.mass_flow / mean.flow_area;
    // The free-flow area over the frontal area.
    const Real sigma = mean.flow_area / (side_->width * core_->stack_height / side_->passes);
    const Real mean_density = mean.stream.density;
    const Real turn = end_drop(G, sigma, mean_density, mean_density) + turn_drop(G, mean_density);
    return end_drop(G, sigma, inlet_density, outlet_density) + (side_->passes - 1) * turn;
  }

  /// The channels are too narrow for the gas in them to radiate.
  [[nodiscard]] double radiation_threshold() const override { return kInfinity; }

 private:
  Sheet* sheet_;
  const Core* core_;
  const Side* side_;
};

}  // namespace hxopt::plate_fin
