#include "physics/exchangers/shell_and_tube/surfaces.hpp"

#include <numbers>

#include "physics/common/level.hpp"
#include "physics/correlations/continuous_tube_flow.hpp"
#include "physics/exchangers/shell_and_tube/kern_friction.hpp"

namespace hxopt::shell_and_tube {
namespace {

/// Scales the `flow` through one shell up to the whole `stream` through all the shells, and adds
/// the nozzles and the fouling. `area` is this side's heat transfer area, in m2.
Passage through_all_shells(Sheet& sheet, const Shells& shells, const Stream& stream, Passage flow,
                           const Nozzles& nozzles, const Real& area) {
  const Real in_nozzles = nozzles.loss(flow.stream);
  flow.stream = stream;
  flow.coefficient = flow.coefficient * sheet.input(stream.side + ".h_factor");
  flow.details["nozzle_pressure_drop"] = in_nozzles;
  flow.flow_area = flow.flow_area * shells.in_parallel;
  flow.pressure_drop = (flow.pressure_drop + in_nozzles) * shells.in_series;
  flow.set_conductances(area, sheet.input(stream.side + ".fouling"));
  return flow;
}

}  // namespace

Passage ShellSurface::flow(const Stream& stream) const {
  const Real factor = sheet_->input(stream.side + ".f_factor");
  Passage one_shell = shells_->shell_side->flow(shells_->stream_per_shell(stream));
  one_shell.friction = one_shell.friction * factor;
  one_shell.pressure_drop = one_shell.pressure_drop * factor;
  return through_all_shells(*sheet_, *shells_, stream, one_shell, shells_->shell_nozzles,
                            shells_->area_less_margin);
}

Passage TubeSurface::flow(const Stream& stream) const {
  const Passage one_shell = flow_in_one_shell(shells_->stream_per_shell(stream));
  const Real area = shells_->area_less_margin * shells_->bundle.tube_inner_diameter /
                    shells_->bundle.tube_diameter;
  return through_all_shells(*sheet_, *shells_, stream, one_shell, shells_->tube_nozzles, area);
}

/// Each tube pass has a return loss. One of those stands for the entrance and the exit, and is
/// counted here. `flow` counts the others.
Real TubeSurface::end_loss(const Passage& mean, const Real& /*inlet_density*/,
                           const Real& /*outlet_density*/) const {
  const Real velocity_head =
      square(mean.stream.mass_flow / mean.flow_area) / (2 * mean.stream.density);
  return return_loss() * velocity_head * shells_->in_series;
}

Real TubeSurface::return_loss() const {
  return kern_friction::is_chosen(*sheet_) && !sheet_->is_stated("return_loss")
             ? kern_friction::kReturnLoss
             : sheet_->input("return_loss");
}

Passage TubeSurface::flow_in_one_shell(const Stream& stream) const {
  const Bundle& bundle = shells_->bundle;
  const Real di = bundle.tube_inner_diameter, d_over_L = di / bundle.length;
  const Real flow_area = std::numbers::pi / 4 * square(di) * bundle.tubes / bundle.passes;
  const Real G = stream.mass_flow / flow_area;
  const Real Re = G * di / stream.viscosity;
  const auto [Nu, correlated_f] = [&] {
    if (shells_->method.continuous_tube_side) {
      const Real roughness = sheet_->has("tube_roughness") ? sheet_->input("tube_roughness") : 0;
      return tube_flow::continuous_correlation(stream, Re, d_over_L, min(roughness / di, 0.5));
    }
    const auto regimes = tube_flow::regime_correlations(
        stream, Re, d_over_L, !is_detailed(*sheet_),
        kern_friction::is_chosen(*sheet_) ? kern_friction::tubes : tube_flow::filonenko);
    return stream.viscosity_range
               ? tube_flow::across_regimes(regimes, Re, stream.viscosity, *stream.viscosity_range)
               : tube_flow::in_one_regime(*sheet_, regimes, Re);
  }();
  const Real f = correlated_f * sheet_->input(stream.side + ".f_factor");
  const Real return_heads = return_loss() * (bundle.passes - 1);
  const Real friction_heads = f / d_over_L * bundle.passes,
             velocity_head = square(G) / (2 * stream.density);
  Passage passage{stream, flow_area,
                  Re,     Nu * stream.conductivity() / di,
                  f,      (friction_heads + return_heads) * velocity_head};
  passage.details = {{"friction_pressure_drop", friction_heads * velocity_head},
                     {"return_pressure_drop", return_loss() * bundle.passes * velocity_head}};
  return passage;
}

}  // namespace hxopt::shell_and_tube
