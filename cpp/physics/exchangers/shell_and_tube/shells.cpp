#include "physics/exchangers/shell_and_tube/shells.hpp"

#include <numbers>

#include "physics/correlations/continuous_tube_flow.hpp"
#include "physics/exchangers/shell_and_tube/kern_friction.hpp"
#include "util/error.hpp"

namespace hxopt::shell_and_tube {
namespace {

ShellMethod read_method(const Sheet& sheet) {
  if (sheet.may_be("friction", "kern") && !sheet.may_be("method", "kern")) {
    throw InputError(R"(model.friction is "kern", which needs model.method = "kern")");
  }
  ShellMethod found;
  for (const ShellMethod& method : shell_methods()) {
    if (sheet.chosen("method", method.name)) {
      found = method;
    }
    for (const InputSpec& input : method.inputs) {
      if (sheet.has(input.name) && !sheet.may_be("method", method.name)) {
        throw InputError(input.name + " needs model.method = \"" + method.name +
                         "\"; no other method reads it");
      }
    }
  }
  return found;
}

}  // namespace

Shells::Shells(Sheet& sheet)
    : method(read_method(sheet)),
      bundle(read_bundle(sheet)),
      shell_side(method.read(sheet, bundle)),
      shell_nozzles(sheet, "shell"),
      tube_nozzles(sheet, "tube"),
      in_series(sheet.input("shells_in_series")),
      in_parallel(sheet.input("shells_in_parallel")),
      in_shell(sheet.chosen("shell_side", "hot") ? "hot" : "cold"),
      sheet_(&sheet) {}

Stream Shells::share_of(Stream stream) const {
  stream.mass_flow = stream.mass_flow / in_parallel;
  return stream;
}

Passage Shells::flow(const Stream& stream) const {
  const bool outside = stream.side == in_shell;
  const Stream share = share_of(stream);
  Passage passage = outside ? across_bundle(share) : through_tubes(share);
  passage.coefficient = passage.coefficient * sheet_->input(stream.side + ".h_factor");
  passage.details.push_back((outside ? shell_nozzles : tube_nozzles).loss(share));
  passage.stream = stream;
  passage.flow_area = passage.flow_area * in_parallel;
  passage.pressure_drop = (passage.pressure_drop + passage.details.back()) * in_series;
  passage.cover(outside ? working_area() : working_area() * bundle.inner / bundle.outer,
                sheet_->input(stream.side + ".fouling"));
  return passage;
}

Real Shells::effectiveness(const Exchange& exchange) const {
  return bundle.by_passes(effectiveness::counterflow(exchange.ntu(), exchange.capacity_ratio()),
                          train(exchange).effectiveness());
}

Real Shells::lmtd_correction(const Exchange& exchange) const {
  return bundle.by_passes(1, train(exchange).lmtd_correction());
}

Real Shells::wall_resistance() const {
  if (as_published()) {
    return 0;
  }
  return bundle.outer * log(bundle.outer / bundle.inner) /
         (2 * sheet_->input("material.conductivity") * working_area());
}

/// Of the tube passes' return losses, one stands for the entrance and the exit.
Real Shells::end_loss(const Passage& passage, const Real& /*inlet_density*/,
                      const Real& /*outlet_density*/) const {
  const Stream& stream = passage.stream;
  const Real head = square(stream.mass_flow / passage.flow_area) / (2 * stream.density);
  return stream.side == in_shell ? 0 : return_loss() * head * in_series;
}

bool Shells::as_published() const { return !is_detailed(*sheet_); }

Real Shells::return_loss() const {
  return kern_friction::is_chosen(*sheet_) && !sheet_->is_stated("return_loss")
             ? kern_friction::kReturnLoss
             : sheet_->input("return_loss");
}

Passage Shells::across_bundle(const Stream& stream) const {
  const Real factor = sheet_->input(stream.side + ".f_factor");
  Passage passage = shell_side->flow(stream);
  passage.friction = passage.friction * factor;
  passage.pressure_drop = passage.pressure_drop * factor;
  return passage;
}

Passage Shells::through_tubes(const Stream& stream) const {
  const Real di = bundle.inner, slenderness = di / bundle.length;
  const Real flow_area = std::numbers::pi / 4 * square(di) * bundle.tubes / bundle.passes;
  const Real G = stream.mass_flow / flow_area;
  const Real Re = G * di / stream.viscosity;
  const auto [Nu, correlated_f] = [&] {
    if (method.continuous_tube_side) {
      const Real roughness = sheet_->has("tube_roughness") ? sheet_->input("tube_roughness") : 0;
      return tube_flow::continuous(stream, Re, slenderness, min(roughness / di, 0.5));
    }
    const auto regimes = tube_flow::regimes(
        stream, Re, slenderness, as_published(),
        kern_friction::is_chosen(*sheet_) ? kern_friction::tubes : tube_flow::filonenko);
    return stream.viscosities
               ? tube_flow::across_regimes(regimes, Re, stream.viscosity, *stream.viscosities)
               : tube_flow::in_one_regime(*sheet_, regimes, Re);
  }();
  const Real f = correlated_f * sheet_->input(stream.side + ".f_factor");
  const Real turns = return_loss() * (bundle.passes - 1);
  const Real along = f / slenderness * bundle.passes, head = square(G) / (2 * stream.density);
  Passage passage{
      stream, flow_area, Re, Nu * stream.conductivity() / di, f, (along + turns) * head};
  passage.details = {along * head, return_loss() * bundle.passes * head};
  return passage;
}

}  // namespace hxopt::shell_and_tube
