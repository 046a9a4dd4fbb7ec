// The wavy fin, which is a plain fin whose walls follow a sine along the flow.
//
// Source: after Awad and Muzychka 2011, who join fully developed flow to a boundary layer that
// starts afresh at each wave. We start it at each half wave, which suits the measurements better.
// Its ranges are those of the three wavy surfaces of Kays and London, which are all equally steep.
// Example: a channel of 2 by 10 mm, waves of 9.5 by 2 mm and Pr 0.7 give j 0.02379507 and
// f 0.12977324 at Re 500.
#include <cmath>
#include <numbers>

#include "physics/common/measures.hpp"
#include "physics/exchangers/plate_fin/fins/channels.hpp"

namespace hxopt::plate_fin {
namespace {

/// Returns the arc length of a sine wave over its wavelength. That is the mean of
/// sqrt(1 + slope^2), an elliptic integral. Within the fin's range, the midpoint rule gives it to
/// 1e-10.
Real arc_ratio(const Real& steepness) {
  constexpr int kPoints = 4;
  Real sum = 0;
  for (int i = 0; i < kPoints; ++i) {
    const double slope = std::numbers::pi * std::cos(std::numbers::pi * (i + 0.5) / (2 * kPoints));
    sum = sum + sqrt(1 + square(slope * steepness));
  }
  return sum / kPoints;
}

/// From `Channels` comes s, the clear width of a channel.
class Wavy final : public Fin, Channels {
 public:
  explicit Wavy(FinSheet& sheet)
      : Channels(sheet),
        W(sheet.dimension("wave_length")),
        steepness(sheet.dimension("wave_height") / W),
        stretch(arc_ratio(steepness)) {}

  [[nodiscard]] FinGeometry geometry() const override { return Channels::geometry(stretch); }

  [[nodiscard]] FinFactors correlate(const FinFlow& flow) const override {
    const Real& Re = flow.Re;
    // Re Dh / L, where L is the developed length of half a wave.
    const Real entrance = Re * hydraulic_diameter() / (stretch * W / 2);
    const Real developed = laminar_nusselt() / pow(flow.Pr, 1.0 / 3);
    return {.j = blend(developed, 0.664 * pow(entrance, 0.5), 5) / Re,
            .f = sqrt(square(laminar_friction() * stretch) + 3.44 * 3.44 * entrance) / Re};
  }

  void write_flow_limits(FinSheet& sheet, const RatedFlow& flow) const override {
    sheet.limit({flow.side + "_reynolds", 400, 1e4, kRange});
    sheet.limit({flow.side + "_prandtl", 0.5, 15,
                 "the wavy-fin correlation has been compared with air alone", Severity::Advisory});
    sheet.output_with_limit(
        {flow.side + "_waves", 4, kInfinity, "the correlation is for a long row of waves"}, "",
        flow.mean.length / W, "number of waves along the flow");
  }

  void write_shape(FinSheet& sheet) const override {
    limit_shape(sheet, 0.12, 0.22, kRange);
    sheet.output_with_limit({sheet.prefix() + "wave_steepness", 0.2, 0.22, kRange}, "", steepness,
                            "height of a wave over its length");
    sheet.output_with_limit({sheet.prefix() + "wave_spacing", 0.13, 0.22, kRange}, "", s / W,
                            "channel width over the length of a wave");
  }

 private:
  static constexpr const char* kRange = "the range of the wavy-fin correlation";

  Real W;          ///< wavelength, m
  Real steepness;  ///< peak-to-peak height over the wavelength
  Real stretch;    ///< developed length of the fin over the length of the layer
};

}  // namespace

FinKind wavy() {
  const Domain positive = Domain::positive();
  return {
      .name = "wavy",
      .inputs = since_case_format(2, {{"wave_length", measure::small_length(/*max_plausible=*/0.5),
                                       positive, "length of one wave, along the flow"},
                                      {"wave_height", measure::small_length(/*max_plausible=*/0.1),
                                       positive, "height of a wave, from peak to peak"}}),
      .read = read_as<Wavy>};
}

}  // namespace hxopt::plate_fin
