// These correlations give the heat transfer and friction inside a smooth tube, one for each flow
// regime. All quantities are dimensionless.
//
// Flow is laminar below Re 2300, turbulent from 1e4, and transitional between. Nu jumps at both.
// Example: Re 7642.5, Pr 5.6949 and d/L 0.0039216 give Nu 58.50 and f 0.0339.
#pragma once

#include "model/sheet.hpp"
#include "physics/fluids/stream.hpp"

namespace hxopt::tube_flow {

constexpr double kLaminarEnd = 2300;
constexpr double kTurbulentStart = 1e4;

/// Darcy's f by Filonenko: (1.82 log10 Re - 1.64)^-2.
inline Real filonenko(const Real& Re) { return 1 / square(1.82 / log(10) * log(Re) - 1.64); }

/// Hausen's mean Nu for a laminar thermal entrance, with Gz = Re Pr d / L.
inline Real hausen(const Real& Gz) { return 3.66 + 0.0668 * Gz / (1 + 0.04 * pow(Gz, 2.0 / 3)); }

/// Gnielinski's Nu, with his correction for the entrance length.
inline Real gnielinski(const Real& Re, const Real& Pr, const Real& d_over_L) {
  const Real f = filonenko(Re);
  return f / 8 * (Re - 1000) * Pr / (1 + 12.7 * sqrt(f / 8) * (pow(Pr, 2.0 / 3) - 1)) *
         (1 + pow(d_over_L, 0.67));
}

/// Sieder and Tate's Nu without its viscosity correction (Tharakeshwar 2016, Eq. 4). It is meant
/// for liquids, and is 30% too high for air.
inline Real sieder_tate(const Real& Re, const Real& Pr) {
  return 0.027 * pow(Re, 0.8) * pow(Pr, 1.0 / 3);
}

struct NusseltAndFriction {
  Real nusselt;
  Real darcy;  ///< Darcy's friction factor
};

/// The Nu and f that each regime's correlation gives for one flow.
struct Regimes {
  NusseltAndFriction laminar;
  NusseltAndFriction transitional;
  NusseltAndFriction turbulent;
};

/// Evaluates the correlations of all three regimes. `darcy` gives f where the flow is not laminar.
///
/// The literature level uses Sieder and Tate for turbulent gases too, and corrects only that Nu for
/// the wall viscosity. The detailed level corrects every Nu and f, and uses Gnielinski for gases.
inline Regimes regime_correlations(const Stream& stream, const Real& Re, const Real& d_over_L,
                                   bool literature_level, Real (*darcy)(const Real& Re)) {
  // A solver may try a regime outside its range. The clamp keeps Re - 1000 positive there.
  const Real Re_clamped = max(Re, kLaminarEnd / 2), Pr = stream.prandtl,
             wall_correction = stream.viscosity_correction();
  Regimes all{.laminar = {hausen(Re * Pr * d_over_L), 64 / Re},
              .transitional = {gnielinski(Re_clamped, Pr, d_over_L), darcy(Re_clamped)},
              .turbulent = {sieder_tate(Re_clamped, Pr) * wall_correction, darcy(Re_clamped)}};
  if (!literature_level) {
    all.laminar = {all.laminar.nusselt * wall_correction,
                   all.laminar.darcy * stream.viscosity_correction(-0.25)};
    all.transitional = {all.transitional.nusselt * wall_correction,
                        all.transitional.darcy * stream.viscosity_correction(-0.14)};
    all.turbulent = {if_below(stream.liquid, 0.5, all.transitional.nusselt, all.turbulent.nusselt),
                     all.transitional.darcy};
  }
  return all;
}

/// Selects the regime by Re, for a stream with a single viscosity. Declares the jumps to the sheet.
inline NusseltAndFriction in_one_regime(Sheet& sheet, const Regimes& all, const Real& Re) {
  // `regime` stands in for Re in comparisons with the two edges.
  const Real regime = sheet.regime("tube_regime", Re, {kLaminarEnd, kTurbulentStart});
  const Real not_laminar =
      if_below(regime, kTurbulentStart, all.transitional.nusselt, all.turbulent.nusselt);
  return {if_below(regime, kLaminarEnd, all.laminar.nusselt, not_laminar),
          if_below(regime, kLaminarEnd, all.laminar.darcy, all.transitional.darcy)};
}

/// Averages over the regimes, for a zone in which the viscosity varies over `span`. Each regime
/// transfers the share of the zone's heat that lies within its range of Re, so the result is
/// continuous. `Re` is the Reynolds number at `viscosity`.
inline NusseltAndFriction across_regimes(const Regimes& all, const Real& Re, const Real& viscosity,
                                         const Stream::Span& span) {
  const Real width = span.high - span.low + 1e-9 * viscosity;
  // The share of the zone in which Re is above `edge`, if the viscosity is linear in the duty.
  const auto share_above = [&](double edge) {
    return min(max((Re * viscosity / edge - span.low) / width, 0), 1);
  };
  const Real not_laminar = share_above(kLaminarEnd), turbulent = share_above(kTurbulentStart);
  // A regime needs an area in proportion to its share of the heat over its Nu.
  const Real laminar_area = (1 - not_laminar) / all.laminar.nusselt;
  const Real other_area =
      (not_laminar - turbulent) / all.transitional.nusselt + turbulent / all.turbulent.nusselt;
  const Real Nu = 1 / (laminar_area + other_area);
  return {Nu, Nu * (laminar_area * all.laminar.darcy + other_area * all.transitional.darcy)};
}

}  // namespace hxopt::tube_flow
