// `Fin` is the interface between the core and any kind of fin. This header also lists the kinds.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "physics/correlations/surface_data.hpp"
#include "physics/exchangers/plate_fin/fins/fin_sheet.hpp"

namespace hxopt::plate_fin {

/// One layer of fin between two plates.
struct FinGeometry {
  Real height;               ///< from plate to plate, m
  Real thickness;            ///< m
  Real spacing;              ///< clear distance between two fins, m
  Real hydraulic_diameter;   ///< m
  Real flow_area_per_width;  ///< free-flow area for each metre of the layer's width, m
  Real surface_ratio;        ///< wetted surface for each square metre of plate
  Real fin_share;            ///< fin area over the wetted area
  Real plate_share;          ///< 1 - fin_share; stored, as subtracting would slow proofs
  Real metal_per_area;       ///< volume of fin for each square metre of plate, m
  /// The thickness, in m, of a flat sheet with the same conductance along the flow as the fin. It
  /// is 0 for a fin that is cut into strips or louvres, since the cuts stop that conduction.
  Real axial_conduction_thickness = 0;
  /// The perimeter of a fin's cross-section over twice its length along the flow. It is above 1 for
  /// strips, whose leading and trailing edges also transfer heat.
  Real edge_factor = 1;
  /// `surface_ratio` as the literature level approximates it. Only the offset strip fin sets it.
  Real literature_surface_ratio = 0;
};

/// Returns tanh(x) / x, the efficiency of a straight fin with an adiabatic tip, where x = m L. The
/// hint for proofs holds because d^2 log(efficiency) / d(log x)^2 lies in [-0.64, 0].
inline Real straight_fin_efficiency(const Real& x) {
  const auto formula = [](const Real& mL, const Real& /*unused*/) {
    return 2 * exprel(-2 * mL) / (1 + exp(-2 * mL));
  };
  return with_hint({.function = formula, .max_curvature = 0.64, .error = 1e-13}, x,
                   /*parameter=*/0);
}

/// Returns the efficiency of a fin that is heated from both plates. The heat transfer coefficient
/// is in W/(m2 K), and the metal's conductivity in W/(m K).
inline Real fin_efficiency(const FinGeometry& fin, const Real& coefficient,
                           const Real& conductivity) {
  const Real m = sqrt(2 * coefficient * fin.edge_factor / (conductivity * fin.thickness));
  return straight_fin_efficiency(m * max(fin.height / 2 - fin.thickness, 1e-12));
}

/// The flow along a fin. Re is based on the hydraulic diameter.
struct FinFlow {
  Real Re;
  Real Pr;
  Real length;     ///< of one pass, m
  Real layer_gap;  ///< between two layers of this side: two plates and the other side's layer, m
};

struct FinFactors {
  Real j;  ///< Colburn factor
  Real f;  ///< Fanning friction factor
};

/// One side's flow, averaged over the area, for checking against a fin's ranges.
struct RatedFlow {
  std::string side;  ///< "hot" or "cold"
  FinFlow mean;
  Real least_Re;  ///< the lowest of Re at the inlet, at the outlet and on average
  Real most_Re;   ///< the highest of those three
  Real flowing;   ///< 1 if the stream flows, and 0 if it does not
  /// The conduction parameter k A / (L m cp) for each metre of `axial_conduction_thickness`, in
  /// 1/m.
  Real conduction_per_thickness;
};

class Fin {
 public:
  virtual ~Fin() = default;

  [[nodiscard]] virtual FinGeometry geometry() const = 0;

  /// Returns j and f for a flow.
  [[nodiscard]] virtual FinFactors correlate(const FinFlow& flow) const = 0;

  /// Sets the correlation's ranges as limits on the flow of a side.
  virtual void write_flow_limits(FinSheet& sheet, const RatedFlow& flow) const = 0;

  /// Writes the ratios that describe the fin, with the correlation's ranges as limits on them.
  virtual void write_shape(FinSheet& sheet) const = 0;
};

/// A built-in kind of fin, as the option "fin" offers it.
struct FinKind {
  std::string name;
  /// The kind's inputs, apart from the height, thickness and frequency that every fin has. They
  /// must not have default values: the cold side's copy of the input would get the default too, and
  /// would then not follow the hot side's value.
  std::vector<InputSpec> inputs;
  /// Reads the fin's dimensions from the sheet, and makes the fin.
  std::unique_ptr<Fin> (*read)(FinSheet& sheet);
};

/// A `FinKind::read` for a class whose constructor takes the sheet.
template <class Kind>
std::unique_ptr<Fin> read_as(FinSheet& sheet) {
  return std::make_unique<Kind>(sheet);
}

FinKind offset_strip();
FinKind plain();
FinKind wavy();
FinKind louvred();

/// Every kind of fin. The first is the default, and a new one goes at the end.
inline std::vector<FinKind> fin_kinds() { return {offset_strip(), plain(), wavy(), louvred()}; }

/// Returns the dimensions of all kinds of fin. The cold side has a copy of each, prefixed "cold_".
std::vector<InputSpec> fin_inputs();

/// Makes a fin from tables of j and f. Each row uses the surface at the index `which`.
std::unique_ptr<Fin> make_measured_fin(FinSheet& sheet, std::vector<const SurfaceData*> surfaces,
                                       const Real& which);

/// Makes a fin from a surface whose j and f are formulas.
std::unique_ptr<Fin> make_formula_fin(FinSheet& sheet, const SurfaceData& surface,
                                      const SurfaceData::Formulas& formulas);

}  // namespace hxopt::plate_fin
