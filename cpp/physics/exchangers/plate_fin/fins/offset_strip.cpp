// The rectangular offset strip fin.
//
// Source: Manglik and Bergles 1995, as printed in Yousefi 2012, Eqs. 5-8 and 13-15. The fits of j
// and f run from laminar to turbulent flow.
// alpha, delta and gamma are the ratios of dimensions that `write_shape` describes.
// Example: Re 577.35, alpha 0.49279, delta 0.032075, gamma 0.086678 give j 0.017206, f 0.066216.
#include "physics/common/measures.hpp"
#include "physics/exchangers/plate_fin/fins/channels.hpp"
#include "physics/rating/performance.hpp"

namespace hxopt::plate_fin {
namespace {

/// From `Channels` come s and h, a channel's clear width and height, t, the thickness of a fin, and
/// n, the fins per metre.
class OffsetStrip final : public Fin, Channels {
 public:
  explicit OffsetStrip(FinSheet& sheet) : Channels(sheet), l(sheet.dimension("strip_length")) {}

  [[nodiscard]] FinGeometry geometry() const override {
    // The wetted surface of one channel over one strip, edges included.
    const Real cell = 2 * ((s + h) * l + t * h) + t * s;
    const Real fins = 2 * h * (l + t) + t * s;  // the part of it that is not on the plates
    FinGeometry layer = Channels::geometry();
    layer.hydraulic_diameter = 4 * s * h * l / cell;
    layer.surface_ratio = n * cell / l;
    layer.fin_share = fins / cell;
    layer.plate_share = 2 * s * l / cell;
    layer.axial_conduction_thickness = 0;  // the cuts between strips stop conduction along the flow
    layer.edge_factor = 1 + delta();
    layer.literature_surface_ratio = 1 + 2 * n * h;
    return layer;
  }

  [[nodiscard]] FinFactors correlate(const FinFlow& flow) const override {
    // A power law in alpha, delta, gamma and Re, with the exponents in that order.
    const auto term = [&](double factor, double a, double d, double g, double r) {
      return factor * pow(alpha(), a) * pow(delta(), d) * pow(gamma(), g) * pow(flow.Re, r);
    };
    const auto join = [](const Real& laminar, const Real& turbulent) {
      return laminar * pow(1 + turbulent, 0.1);
    };
    return {.j = join(term(0.6522, -0.1541, 0.1499, -0.0678, -0.5403),
                      term(5.269e-5, 0.504, 0.456, -1.055, 1.340)),
            .f = join(term(9.6243, -0.1856, 0.3053, -0.2659, -0.7422),
                      term(7.669e-8, 0.920, 3.767, 0.236, 4.429))};
  }

  void write_flow_limits(FinSheet& sheet, const RatedFlow& flow) const override {
    const std::string& side = flow.side;
    sheet.limit({side + "_reynolds", 120, 1e4, kRange});
    sheet.limit({side + "_prandtl", 0.5, 15,
                 "the Manglik-Bergles correlation is fitted to air, and is not used beyond it",
                 Severity::Advisory});
    sheet.output_with_limit(
        {side + "_strips", 4, kInfinity, "the correlation is for a long row of strips",
         binding_if_detailed(sheet.exchanger_sheet())},
        "", flow.mean.length / l, "number of strips along the flow");
  }

  void write_shape(FinSheet& sheet) const override {
    const std::string& prefix = sheet.prefix();
    sheet.output_with_limit({prefix + "alpha", 0.134, 0.997, kRange}, "", alpha(),
                            "channel width over channel height");
    sheet.output_with_limit({prefix + "delta", 0.012, 0.048, kRange}, "", delta(),
                            "fin thickness over strip length");
    sheet.output_with_limit({prefix + "gamma", 0.041, 0.121, kRange}, "", gamma(),
                            "fin thickness over channel width");
  }

 private:
  static constexpr const char* kRange = "the range of the Manglik-Bergles correlation";

  [[nodiscard]] Real alpha() const { return s / h; }
  [[nodiscard]] Real delta() const { return t / l; }
  [[nodiscard]] Real gamma() const { return t / s; }

  Real l;  ///< length of a strip, m
};

}  // namespace

FinKind offset_strip() {
  return {.name = "offset-strip",
          .inputs = {{"strip_length", measure::small_length(/*max_plausible=*/0.5),
                      Domain::positive(), "length of one strip, along the flow"}},
          .read = read_as<OffsetStrip>};
}

}  // namespace hxopt::plate_fin
