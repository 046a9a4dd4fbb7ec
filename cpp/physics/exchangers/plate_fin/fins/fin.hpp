// What the core needs to know of a fin, whatever its kind.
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
  Real fin_share;            ///< the share of that surface which is fin and not plate
  Real plate_share;          ///< the rest; written as 1 - fin_share, it would slow proofs
  Real metal_per_area;       ///< for each square metre of plate, m3/m2
  /// The thickness of a flat sheet that conducts as well along the flow, m. 0 for a broken fin.
  Real conducting_thickness = 0;
  /// The perimeter of a fin's section over twice its length along the flow. Strips have edges.
  Real edge_factor = 1;
  /// Only the offset strip fin has it: `surface_ratio` as the papers approximate it.
  Real literature_surface_ratio = 0;
};

/// tanh(x) / x, where x is m times the length of the fin. Against log x, the second derivative of
/// its logarithm lies in [-0.64, 0].
inline Real straight_fin_efficiency(const Real& x) {
  const auto formula = [](const Real& mL, const Real& /*unused*/) {
    return 2 * exprel(-2 * mL) / (1 + exp(-2 * mL));
  };
  return with_hint({.function = formula, .max_curvature = 0.64, .error = 1e-13}, x, 0);
}

/// For a fin that is heated from both plates. The coefficient is in W/(m2 K), and the metal's
/// conductivity in W/(m K).
inline Real fin_efficiency(const FinGeometry& fin, const Real& coefficient,
                           const Real& conductivity) {
  const Real m = sqrt(2 * coefficient * fin.edge_factor / (conductivity * fin.thickness));
  return straight_fin_efficiency(m * max(fin.height / 2 - fin.thickness, 1e-12));
}

/// The flow along a fin. Re is on the hydraulic diameter.
struct FinFlow {
  Real Re;
  Real Pr;
  Real length;  ///< of one pass, m
  Real gap;     ///< between two layers of this side: two plates and the other side's layer, m
};

struct FinFactors {
  Real j;  ///< Colburn's
  Real f;  ///< Fanning's
};

/// One side's flow, averaged over the area, for checking against a fin's ranges.
struct RatedFlow {
  std::string side;  ///< "hot" or "cold"
  FinFlow mean;
  Real least_Re;  ///< of those at the inlet and at the outlet
  Real most_Re;
  Real flowing;  ///< 1, or 0 if the stream stands still
  /// Each metre of `conducting_thickness` adds this to k A / (L m cp), in 1/m.
  Real conduction_per_thickness;
};

class Fin {
 public:
  virtual ~Fin() = default;

  [[nodiscard]] virtual FinGeometry geometry() const = 0;

  [[nodiscard]] virtual FinFactors correlate(const FinFlow& flow) const = 0;

  /// Sets the correlation's ranges as limits on the flow of a side.
  virtual void limit_flow(FinSheet& sheet, const RatedFlow& flow) const = 0;

  /// Writes the ratios that describe the fin, with the correlation's ranges as limits on them.
  virtual void write_shape(FinSheet& sheet) const = 0;
};

struct FinKind {
  std::string name;
  /// Those beyond the height, the thickness and the frequency, which every fin has. None may have a
  /// fallback: its cold twin would get it too, and no longer follow the hot side.
  std::vector<InputSpec> inputs;
  std::unique_ptr<Fin> (*read)(FinSheet& sheet);
};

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

/// The dimensions of a fin of any kind. Each has a twin with the prefix "cold_".
std::vector<InputSpec> fin_inputs();

/// In each row, the one of `surfaces` whose number is `which`.
std::unique_ptr<Fin> measured(FinSheet& sheet, std::vector<const SurfaceData*> surfaces,
                              const Real& which);

std::unique_ptr<Fin> fitted(FinSheet& sheet, const SurfaceData& surface,
                            const SurfaceData::Formulas& formulas);

}  // namespace hxopt::plate_fin
